using System.Numerics;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>The functional 𝓛 on the space: its moments on the declared and on the orthonormal basis, and its representer.</summary>
internal sealed class Functional
{
    // These are shares of a moment's magnitude. Below the first, the moment is the rounding error of its own sum.
    // Below the second, so is its imaginary part, which has been through complex arithmetic too.
    private const double NegligibleMoment = 2e-15;
    private const double NegligibleImaginaryPart = 1e-14;

    // A dependent function's moment must follow from the others'. The coefficients of that combination magnify errors,
    // so only a mismatch far above both rounding and the moments' own error is a contradiction.
    private const double LeastContradiction = 1e-9;
    private const double ErrorMargin = 100;

    private readonly Lazy<RepresenterSum> sum;

    private Functional(SpaceBasis space, Complex[] declared, double[] magnitudes, double error)
    {
        Declared = declared;
        Magnitudes = magnitudes;
        Error = error;

        var byRow = SplitByRow(space.Declared);
        Rows = byRow.Real;
        var real = space.Orthonormal.Transform(byRow.Real);
        int contradicted = FindContradiction(space, byRow.Real, real, byRow.Magnitudes);
        Real = contradicted < 0 && byRow.IsReal ? real : null;

        // Where V is complex, such a contradiction only rules out real weights. Its own test is on ψ.
        Complex[] onPhi;
        if (space.ComplexFrame is { } frame)
        {
            var onPsi = frame.Transform(declared);
            RefuseContradiction(space, FindContradiction(frame, onPsi));
            onPhi = frame.Extend(onPsi);
            Orthonormal = space.IsClosed ? onPhi : onPsi;
        }
        else
        {
            var imaginary = space.Orthonormal.Transform(byRow.Imaginary);
            RefuseContradiction(space, Math.Max(contradicted, FindContradiction(space, byRow.Imaginary, imaginary, byRow.Magnitudes)));
            onPhi = [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
            Orthonormal = onPhi;
        }

        Norm = Orthonormal.Aggregate(0.0, (length, moment) => double.Hypot(length, moment.Magnitude));
        IsRealPreserving = space.IsClosed && Real is not null;
        RepresenterReal = IsRealPreserving ? real : Array.ConvertAll(onPhi, moment => moment.Real);
        RepresenterImaginary = IsRealPreserving ? null : Array.ConvertAll(onPhi, moment => -moment.Imaginary);
        sum = new Lazy<RepresenterSum>(() => new RepresenterSum(space, this));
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
    public bool IsZero => Enumerable.Range(0, Declared.Length).All(n => Declared[n].Magnitude <= NegligibleMoment * Magnitudes[n]);

    private double ContradictionTolerance => double.MaxNumber(LeastContradiction, ErrorMargin * Error);

    /// <summary>The functional with the moments that were computed for each row.</summary>
    public static Functional Of(SpaceBasis space, RowMoments moments)
    {
        var functions = space.Declared.Functions;
        var magnitudes = Array.ConvertAll(functions, function => function.Size(moments.Magnitudes));
        int overflowed = Array.FindIndex(magnitudes, magnitude => !double.IsFinite(magnitude));
        if (overflowed >= 0)
        {
            throw new InvalidProblemException($"The moment of {space.Name(overflowed)} overflows.");
        }

        return new Functional(space, Array.ConvertAll(functions, Moment), magnitudes, moments.Error);

        Complex Moment(DeclaredFunction function)
        {
            var ofImaginaryPart = function.IsComplex ? Complex.ImaginaryOne * moments.Values[function.Imaginary] : Complex.Zero;
            return moments.Values[function.Real] + ofImaginaryPart;
        }
    }

    /// <summary>The functional with the caller's own moments, one for each declared function.</summary>
    public static Functional Given(SpaceBasis space, Complex[] moments)
    {
        var functions = space.Declared.Functions;
        if (moments.Length != functions.Length)
        {
            throw new InvalidProblemException($"There are {moments.Length} moments for {functions.Length} basis functions.");
        }

        int notFinite = Array.FindIndex(moments, moment => !Complex.IsFinite(moment));
        if (notFinite >= 0)
        {
            throw new InvalidProblemException($"The moment of {space.Name(notFinite)} is not finite.");
        }

        // A moment of zero has no size of its own. It gets that of the largest, spread over all the functions.
        var lengths = Array.ConvertAll(functions, function => function.Size(space.Orthonormal.Lengths));
        double largest = Enumerable.Range(0, moments.Length).Max(n => lengths[n] > 0 ? moments[n].Magnitude / lengths[n] : 0);
        double typical = largest / Math.Sqrt(moments.Length);
        double[] magnitudes = [.. moments.Select((moment, n) => Math.Max(moment.Magnitude, typical * lengths[n]))];
        return new Functional(space, moments, magnitudes, error: double.NaN);
    }

    private static void RefuseContradiction(SpaceBasis space, int function)
    {
        if (function >= 0)
        {
            throw new InvalidProblemException(
                $"On the domain, {space.Name(function)} is a combination of the other functions, "
                + "but its moment is not that combination of theirs.");
        }
    }

    /// <summary>Real weights w must give Σ w Re b = Re 𝓛(b) and Σ w Im b = Im 𝓛(b), for each declared function b.</summary>
    private RowTargets SplitByRow(DeclaredBasis basis)
    {
        var byRow = new RowTargets(new double[basis.Rows], new double[basis.Rows], new double[basis.Rows]);
        foreach (var (n, function) in basis.Functions.Index())
        {
            byRow.Real[function.Real] = Declared[n].Real;
            byRow.Magnitudes[function.Real] = Magnitudes[n];
            if (function.IsComplex)
            {
                byRow.Real[function.Imaginary] = Declared[n].Imaginary;
                byRow.Magnitudes[function.Imaginary] = Magnitudes[n];
            }
            else
            {
                byRow.Imaginary[function.Real] = Declared[n].Imaginary;
            }
        }

        return byRow;
    }

    /// <summary>The function of the first dependent row whose value does not follow from those on φ; −1 if there is none.</summary>
    private int FindContradiction(SpaceBasis space, double[] onRows, double[] onPhi, double[] rowMagnitudes)
    {
        var basis = space.Orthonormal;
        foreach (int row in basis.DependentRows)
        {
            double predicted = Vectors.Dot(basis.CoordinatesOfRow(row), onPhi);
            if (Math.Abs(predicted - onRows[row]) > ContradictionTolerance * rowMagnitudes[row])
            {
                return Array.IndexOf(space.Declared.Functions, space.Declared.OfRow(row));
            }
        }

        return -1;
    }

    /// <summary>The first function whose moment does not follow from those on ψ; −1 if there is none.</summary>
    private int FindContradiction(ComplexFrame frame, Complex[] onPsi)
    {
        for (int n = 0; n < Declared.Length; n++)
        {
            if ((frame.Predict(n, onPsi) - Declared[n]).Magnitude > ContradictionTolerance * Magnitudes[n])
            {
                return n;
            }
        }

        return -1;
    }

    /// <summary>What the real and the imaginary parts of a rule's weights must give on each row, and the size of that.</summary>
    private sealed record RowTargets(double[] Real, double[] Imaginary, double[] Magnitudes)
    {
        /// <summary>Whether every real function has a real moment.</summary>
        public bool IsReal =>
            Enumerable.Range(0, Imaginary.Length).All(row => Math.Abs(Imaginary[row]) <= NegligibleImaginaryPart * Magnitudes[row]);
    }
}
