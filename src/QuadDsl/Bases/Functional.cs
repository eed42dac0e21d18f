using System.Numerics;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>The functional 𝓛 on the space: its moments on the declared and on the orthonormal basis, and its representer.</summary>
internal sealed class Functional
{
    private readonly Lazy<RepresenterSum> sum;

    private Functional(SpaceBasis space, Complex[] declared, double[] magnitudes, double error)
    {
        (Declared, Magnitudes, Error) = (declared, magnitudes, error);
        var (functions, basis) = (space.Declared.Functions, space.Orthonormal);
        double[] real = new double[space.Declared.Rows], imaginary = new double[real.Length], sizes = new double[real.Length];
        for (int n = 0; n < functions.Length; n++)
        {
            (real[functions[n].Real], sizes[functions[n].Real]) = (declared[n].Real, magnitudes[n]);
            if (functions[n].Imaginary >= 0)
            {
                (real[functions[n].Imaginary], sizes[functions[n].Imaginary]) = (declared[n].Imaginary, magnitudes[n]);
            }
            else
            {
                imaginary[functions[n].Real] = declared[n].Imaginary;
            }
        }

        // Real weights need Σ w Re b = Re 𝓛(b) and Σ w Im b = Im 𝓛(b), with dependent rows in agreement.
        double slack = double.MaxNumber(1e-9, 100 * error);
        int Contradicted(double[] rows, double[] moments) => Enumerable.Range(basis.Count, rows.Length - basis.Count).Select(place => (Place: place, Row: basis.Order[place]))
            .Where(entry => Math.Abs(Vectors.Dot(basis.Coordinates(entry.Place), moments) - rows[entry.Row]) > slack * sizes[entry.Row])
            .Select(entry => Array.IndexOf(functions, space.Declared.OfRow(entry.Row))).FirstOrDefault(-1);
        double[] first = basis.Transform(real), second = basis.Transform(imaginary);
        int contradicted = Contradicted(real, first);
        Rows = real;
        Real = contradicted < 0 && imaginary.Select((value, row) => Math.Abs(value) <= 1e-14 * sizes[row]).All(small => small) ? first : null;
        if (space.ComplexFrame is { } frame)
        {
            var moments = frame.Transform(declared);
            contradicted = Enumerable.Range(0, functions.Length).FirstOrDefault(n => (frame.Predict(n, moments) - declared[n]).Magnitude > slack * magnitudes[n], -1);
            var extended = frame.Extend(moments);
            (first, second) = (Array.ConvertAll(extended, z => z.Real), Array.ConvertAll(extended, z => z.Imaginary));
            Orthonormal = space.IsClosed ? extended : moments;
        }
        else
        {
            contradicted = Math.Max(contradicted, Contradicted(imaginary, second));
            Orthonormal = [.. first.Zip(second, (re, im) => new Complex(re, im))];
        }

        if (contradicted >= 0)
        {
            throw new InvalidProblemException(
                $"On the domain, {space.Name(contradicted)} is a combination of the other functions, but its moment is not that combination of theirs.");
        }

        IsRealPreserving = space.IsClosed && Real is not null;
        (RepresenterReal, RepresenterImaginary) = IsRealPreserving ? (Real!, null) : (first, Array.ConvertAll(second, value => -value));
        Norm = Orthonormal.Aggregate(0.0, (length, moment) => double.Hypot(length, moment.Magnitude));
        sum = new(() => new(space, this));
    }

    /// <summary>𝓛 of each declared function.</summary>
    public Complex[] Declared { get; }

    /// <summary>The size against which the error in each is measured.</summary>
    public double[] Magnitudes { get; }

    /// <summary>The estimated error of the moments, relative to their magnitudes; NaN if the caller gave them.</summary>
    public double Error { get; }

    /// <summary>What a rule with real weights must give on each declared row.</summary>
    public double[] Rows { get; }

    /// <summary>What a rule with real weights must give on each φ; null if no such rule can be exact.</summary>
    public double[]? Real { get; }

    /// <summary>ℓ: the moments on ψ, or on φ if V is closed under conjugation.</summary>
    public Complex[] Orthonormal { get; }

    /// <summary>‖𝓛‖ = ‖ℓ‖.</summary>
    public double Norm { get; }

    /// <summary>Whether V is closed under conjugation and 𝓛 is real on its real functions.</summary>
    public bool IsRealPreserving { get; }

    /// <summary>The coefficients on φ of the real part of the representer L = Σ conj(ℓ) ψ.</summary>
    public double[] RepresenterReal { get; }

    /// <summary>Those of its imaginary part; null if it is real.</summary>
    public double[]? RepresenterImaginary { get; }

    /// <summary>The representer on the declared rows.</summary>
    public RepresenterSum Sum => sum.Value;

    /// <summary>Whether the caller gave the moments, so that the declared functional says nothing.</summary>
    public bool IsGiven => double.IsNaN(Error);

    /// <summary>Whether every moment is zero to within its rounding error.</summary>
    public bool IsZero => Declared.Zip(Magnitudes).All(pair => pair.First.Magnitude <= 2e-15 * pair.Second);

    public static Functional Of(SpaceBasis space, RowMoments moments)
    {
        var functions = space.Declared.Functions;
        Complex Value(DeclaredFunction f) => moments.Values[f.Real] + (f.Imaginary < 0 ? 0 : Complex.ImaginaryOne * moments.Values[f.Imaginary]);
        var magnitudes = Array.ConvertAll(functions, f => double.Hypot(moments.Magnitudes[f.Real], f.Imaginary < 0 ? 0 : moments.Magnitudes[f.Imaginary]));
        return Array.FindIndex(magnitudes, magnitude => !double.IsFinite(magnitude)) is >= 0 and var n
            ? throw new InvalidProblemException($"The moment of {space.Name(n)} overflows.")
            : new(space, Array.ConvertAll(functions, Value), magnitudes, moments.Error);
    }

    public static Functional Given(SpaceBasis space, Complex[] moments)
    {
        var functions = space.Declared.Functions;
        if (moments.Length != functions.Length)
        {
            throw new InvalidProblemException($"There are {moments.Length} moments for {functions.Length} basis functions.");
        }

        if (Array.FindIndex(moments, moment => !Complex.IsFinite(moment)) is >= 0 and var bad)
        {
            throw new InvalidProblemException($"The moment of {space.Name(bad)} is not finite.");
        }

        var lengths = Array.ConvertAll(functions, f => double.Hypot(space.Orthonormal.Lengths[f.Real], f.Imaginary < 0 ? 0 : space.Orthonormal.Lengths[f.Imaginary]));
        double typical = Enumerable.Range(0, moments.Length).Max(n => lengths[n] > 0 ? moments[n].Magnitude / lengths[n] : 0) / Math.Sqrt(moments.Length);
        return new(space, moments, [.. moments.Select((moment, n) => Math.Max(moment.Magnitude, typical * lengths[n]))], double.NaN);
    }
}
