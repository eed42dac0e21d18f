using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Searches;
using QuadDsl.Solvers;

namespace QuadDsl.Analysis;

/// <summary>
/// One run of the procedure of Bělík, Narayan and Turnage: draws M samples from ρ, fits the least-squares weights w, and
/// measures them against their limit ω/M. With real weights, one object serves trial after trial without allocating.
/// </summary>
internal sealed class Trial(SpaceBasis basis, Functional functional, SampleSource source)
{
    // Added to |ω|/M, so that 0/0 is 0 without a branch. It is lost in any value that is not about to underflow.
    private const double Floor = 1e-300;

    // So large a relative error was divided by little more than the floor: ω is zero there, and the weight is not.
    private const double LargestRelativeError = 1e-50 / Floor;

    private const int ScratchRows = 4;

    private readonly LeastSquaresFit fit = new();
    private readonly Matrix shiftedGramian = new(0, 0);
    private readonly Matrix weights = new(0, 0);
    private readonly Matrix scratch = new(0, 0);

    public Samples Samples { get; } = new(basis);

    /// <summary>G; for complex weights its real form, which has the same eigenvalues.</summary>
    public Matrix Gramian => fit.Gramian;

    /// <summary>The weights, then their imaginary parts if they have any.</summary>
    public Span<double> Weights => weights.Row(0);

    /// <summary>
    /// Each trial has a stream of its own, so that its samples depend on nothing else that is run. Trial 0 has that of a plain search.
    /// </summary>
    public static RandomStream Stream(long seed, int count, int index) => new(seed, index == 0 ? 0 : ((long)count << 32) | (uint)index);

    /// <param name="count">M.</param>
    /// <param name="random">The trial's stream.</param>
    /// <param name="deviation">The bound on ‖G − I‖ to test.</param>
    /// <param name="refinements">The steps that remove what the normal equations lose to rounding.</param>
    public TrialOutcome Run(int count, RandomStream random, double deviation, int refinements = 0)
    {
        source.Draw(count, ref random, Samples, withRepresenter: true);
        if (count < basis.Dimension || !TryFit(refinements))
        {
            return TrialOutcome.Singular;
        }

        return Measure(IsGramianWithin(deviation));
    }

    private bool TryFit(int refinements)
    {
        if (functional.IsRealPreserving)
        {
            return TrySolve(Samples.Values, Samples.Weights, functional.Real, refinements);
        }

        // The two parts of a complex weight are two unknowns with one sample weight.
        var equations = MomentEquations.Of(basis, functional, Samples.Values);
        return TrySolve(equations.Matrix, [.. Samples.Weights, .. Samples.Weights], equations.Target, refinements);
    }

    private bool TrySolve(Matrix values, ReadOnlySpan<double> sampleWeights, ReadOnlySpan<double> moments, int refinements)
    {
        if (!fit.TryFactor(values, sampleWeights))
        {
            return false;
        }

        weights.Reshape(1, sampleWeights.Length);
        fit.Solve(moments, Weights, refinements);
        return true;
    }

    private TrialOutcome Measure(bool isConcentrated)
    {
        int count = Samples.Count;
        scratch.Reshape(ScratchRows, count);
        var sizes = scratch.Row(0);
        var limits = scratch.Row(1);
        var errors = scratch.Row(2);
        var spare = scratch.Row(3);
        CompareWithLimits(sizes, limits, errors, spare);
        double sum = Vectors.SumOfSizes(sizes);
        if (!double.IsFinite(sum))
        {
            return TrialOutcome.Singular;
        }

        TensorPrimitives.Divide(sizes, Samples.ApproximationWeight, spare);
        return new TrialOutcome(
            isConcentrated,
            IsPositive: functional.IsRealPreserving && Vectors.Range(Weights).Least >= 0,
            Sum: sum,
            WeightedSum: Vectors.SumOfSizes(spare),
            RelativeError: LargestRatio(errors, limits),
            AbsoluteError: count * Vectors.Largest(errors),
            LargestWeight: count * Vectors.Largest(sizes));
    }

    /// <summary>Writes |w|, |ω|/M, and w − ω/M or its modulus.</summary>
    private void CompareWithLimits(Span<double> sizes, Span<double> limits, Span<double> errors, Span<double> spare)
    {
        // A sample's own weight is 1/(M τ²), so ω/M is that times conj L.
        var real = Weights[..Samples.Count];
        TensorPrimitives.Multiply(Samples.RepresenterReal, Samples.Weights, limits);
        TensorPrimitives.Subtract(real, limits, errors);
        if (functional.IsRealPreserving)
        {
            TensorPrimitives.Abs(real, sizes);
            TensorPrimitives.Abs(limits, limits);
            return;
        }

        var imaginary = Weights[Samples.Count..];
        TensorPrimitives.Hypot(real, imaginary, sizes);
        TensorPrimitives.Multiply(Samples.RepresenterImaginary, Samples.Weights, spare);
        TensorPrimitives.Hypot(limits, spare, limits);
        TensorPrimitives.Add(imaginary, spare, spare);
        TensorPrimitives.Hypot(errors, spare, errors);
    }

    /// <summary>max |error| / limit. It overwrites the limits.</summary>
    private static double LargestRatio(ReadOnlySpan<double> errors, Span<double> limits)
    {
        TensorPrimitives.Add(limits, Floor, limits);
        TensorPrimitives.Divide(errors, limits, limits);
        double largest = Vectors.Largest(limits);
        return largest > LargestRelativeError ? double.PositiveInfinity : largest;
    }

    /// <summary>‖G − I‖ &lt; δ just if G − (1 − δ) I and (1 + δ) I − G are both positive definite, which two factorisations tell.</summary>
    private bool IsGramianWithin(double deviation)
    {
        // The diagonal lies between the extreme eigenvalues, and is far cheaper to test.
        for (int n = 0; n < Gramian.Rows; n++)
        {
            if (Math.Abs(Gramian[n, n] - 1) > deviation)
            {
                return false;
            }
        }

        return IsDefinite(sign: 1, shift: deviation - 1) && IsDefinite(sign: -1, shift: deviation + 1);
    }

    /// <summary>Whether sign · G + shift · I is positive definite.</summary>
    private bool IsDefinite(double sign, double shift)
    {
        shiftedGramian.Reshape(Gramian.Rows, Gramian.Rows);
        TensorPrimitives.Multiply(Gramian.Data, sign, shiftedGramian.Data);
        for (int n = 0; n < shiftedGramian.Rows; n++)
        {
            shiftedGramian[n, n] += shift;
        }

        return Cholesky.TryFactor(shiftedGramian);
    }
}
