using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>
/// An orthonormal basis ψ = U φ of a complex space V, where the real φ span V and its conjugate.
/// V is closed under conjugation just if U is square.
/// </summary>
internal sealed class ComplexFrame
{
    // The coordinates come from one factorisation already, so dependence shows at a higher level than there.
    private const double Dependent = 3e-13;

    private readonly List<Complex[]> rows = [];

    /// <summary>The declared functions that the ψ come from, in turn.</summary>
    private readonly List<int> sources = [];

    /// <summary>Each declared function's coefficients on ψ.</summary>
    private readonly List<Complex>[] coefficients;

    /// <summary>Pivoted Gram–Schmidt on the declared functions' coordinates.</summary>
    public ComplexFrame(DeclaredBasis declared, OrthonormalBasis basis)
    {
        var place = new int[basis.Order.Length];
        for (int i = 0; i < place.Length; i++)
        {
            place[basis.Order[i]] = i;
        }

        var left = Array.ConvertAll(declared.Functions, function => basis.Coordinates(place[function.Real])
            .Zip(function.Imaginary < 0 ? new double[basis.Count] : basis.Coordinates(place[function.Imaginary]), (re, im) => new Complex(re, im)).ToArray());
        var lengths = Array.ConvertAll(left, Length);
        coefficients = Array.ConvertAll(left, _ => new List<Complex>());
        double Share(int n) => lengths[n] > 0 ? Length(left[n]) / lengths[n] : 0;
        while (rows.Count < basis.Count && Enumerable.Range(0, left.Length).MaxBy(Share) is var next && Share(next) > Dependent)
        {
            for (int k = 0; k < rows.Count; k++)
            {
                coefficients[next][k] += Remove(left[next], rows[k]);
            }

            double length = Length(left[next]);
            sources.Add(next);
            rows.Add(Array.ConvertAll(left[next], entry => entry / length));
            for (int n = 0; n < left.Length; n++)
            {
                coefficients[n].Add(Remove(left[n], rows[^1]));
            }
        }

        Parts = new Matrix(2 * Count, basis.Count);
        for (int k = 0; k < Count; k++)
        {
            for (int p = 0; p < basis.Count; p++)
            {
                (Parts[k, p], Parts[Count + k, p]) = (rows[k][p].Real, rows[k][p].Imaginary);
            }
        }
    }

    /// <summary>N: the complex dimension of V.</summary>
    public int Count => rows.Count;

    /// <summary>The real part of U above its imaginary part.</summary>
    public Matrix Parts { get; }

    /// <summary>A functional's values on ψ, from those on the declared functions.</summary>
    public Complex[] Transform(IReadOnlyList<Complex> declared)
    {
        var result = new Complex[Count];
        for (int k = 0; k < Count; k++)
        {
            result[k] = (declared[sources[k]] - Predict(sources[k], result)) / coefficients[sources[k]][k];
        }

        return result;
    }

    /// <summary>The value on a declared function of the functional with these values on ψ.</summary>
    public Complex Predict(int function, Complex[] moments) => coefficients[function].Zip(moments, (c, moment) => c * moment).Aggregate(Complex.Add);

    /// <summary>U* ℓ: the values on φ of the functional that has the values ℓ on ψ and is zero on the rest.</summary>
    public Complex[] Extend(Complex[] moments) =>
        [.. Enumerable.Range(0, Parts.Columns).Select(p => rows.Zip(moments, (row, moment) => Complex.Conjugate(row[p]) * moment).Aggregate(Complex.Add))];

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
}
