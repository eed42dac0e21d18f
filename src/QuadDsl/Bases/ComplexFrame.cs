using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>
/// An orthonormal basis ψ = U φ of a complex space V, where the real φ span V and its conjugate. V is closed under
/// conjugation just if U is square. The rows of U come from pivoted Gram–Schmidt on the declared functions' coordinates on φ.
/// </summary>
internal sealed class ComplexFrame
{
    // A function that is left with less of its length than this is dropped as dependent. The coordinates
    // come from one factorisation already, so dependence shows at ten times the level that it does there.
    private const double Dependent = 3e-13;

    /// <summary>The rows of U.</summary>
    private readonly List<Complex[]> rows = [];

    /// <summary>The declared functions that the ψ come from, in turn.</summary>
    private readonly List<int> sources = [];

    /// <summary>Each declared function's coefficients on ψ.</summary>
    private readonly List<Complex>[] coefficients;

    public ComplexFrame(DeclaredBasis declared, OrthonormalBasis basis)
    {
        var residuals = Array.ConvertAll(declared.Functions, function => Coordinates(function, basis));
        var lengths = Array.ConvertAll(residuals, Length);
        coefficients = Array.ConvertAll(residuals, _ => new List<Complex>());
        while (Count < basis.Count)
        {
            int pivot = Enumerable.Range(0, residuals.Length).MaxBy(ShareLeft);
            if (!(ShareLeft(pivot) > Dependent))
            {
                break;
            }

            AddRow(pivot, residuals);
        }

        Parts = SplitIntoParts(basis.Count);

        double ShareLeft(int function) => lengths[function] > 0 ? Length(residuals[function]) / lengths[function] : 0;
    }

    /// <summary>N: the complex dimension of V.</summary>
    public int Count => rows.Count;

    /// <summary>The real part of U above its imaginary part.</summary>
    public Matrix Parts { get; }

    /// <summary>A functional's values on ψ, from those on the declared functions, by forward substitution.</summary>
    public Complex[] Transform(IReadOnlyList<Complex> declared)
    {
        var result = new Complex[Count];
        for (int k = 0; k < Count; k++)
        {
            int source = sources[k];
            result[k] = (declared[source] - Predict(source, result)) / coefficients[source][k];
        }

        return result;
    }

    /// <summary>The value on a declared function of the functional with these values on ψ.</summary>
    public Complex Predict(int function, Complex[] moments) =>
        coefficients[function].Zip(moments, (coefficient, moment) => coefficient * moment).Aggregate(Complex.Add);

    /// <summary>U* ℓ: the values on φ of the functional that has the values ℓ on ψ and is zero on the rest.</summary>
    public Complex[] Extend(Complex[] moments)
    {
        Complex Entry(int column) => rows.Zip(moments, (row, moment) => Complex.Conjugate(row[column]) * moment).Aggregate(Complex.Add);

        return [.. Enumerable.Range(0, Parts.Columns).Select(Entry)];
    }

    /// <summary>A declared function's coefficients on φ.</summary>
    private static Complex[] Coordinates(DeclaredFunction function, OrthonormalBasis basis)
    {
        var real = basis.CoordinatesOfRow(function.Real);
        var imaginary = function.IsComplex ? basis.CoordinatesOfRow(function.Imaginary) : new double[basis.Count];
        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }

    private static double Length(Complex[] vector) => vector.Aggregate(0.0, (length, entry) => double.Hypot(length, entry.Magnitude));

    /// <summary>Takes a unit vector's part out of a vector, and returns it.</summary>
    private static Complex Remove(Complex[] vector, Complex[] unit)
    {
        Complex part = 0;
        for (int p = 0; p < unit.Length; p++)
        {
            part += Complex.Conjugate(unit[p]) * vector[p];
        }

        for (int p = 0; p < unit.Length; p++)
        {
            vector[p] -= part * unit[p];
        }

        return part;
    }

    /// <summary>Makes what is left of one function the next ψ, and takes that out of them all.</summary>
    private void AddRow(int pivot, Complex[][] residuals)
    {
        // A second pass restores the orthogonality that cancellation has cost.
        for (int k = 0; k < rows.Count; k++)
        {
            coefficients[pivot][k] += Remove(residuals[pivot], rows[k]);
        }

        double length = Length(residuals[pivot]);
        var row = Array.ConvertAll(residuals[pivot], entry => entry / length);
        sources.Add(pivot);
        rows.Add(row);
        for (int n = 0; n < residuals.Length; n++)
        {
            coefficients[n].Add(Remove(residuals[n], row));
        }
    }

    private Matrix SplitIntoParts(int columns)
    {
        var parts = new Matrix(2 * Count, columns);
        for (int k = 0; k < Count; k++)
        {
            for (int p = 0; p < columns; p++)
            {
                parts[k, p] = rows[k][p].Real;
                parts[Count + k, p] = rows[k][p].Imaginary;
            }
        }

        return parts;
    }
}
