using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Searches;
using QuadDsl.Solvers;
using QuadDsl.Spaces;

namespace QuadDsl.Analysis;

/// <summary>The figures of one least-squares rule. All are infinite if its Gramian is singular.</summary>
/// <param name="IsConcentrated">Whether ‖G − I‖ is within the deviation asked about.</param>
/// <param name="IsPositive">Whether the weights are real and none is negative.</param>
/// <param name="Sum">Σ |w|.</param>
/// <param name="WeightedSum">Σ |w| / W.</param>
/// <param name="RelativeError">max |M w − ω| / |ω|.</param>
/// <param name="AbsoluteError">max |M w − ω|.</param>
/// <param name="LargestWeight">max |M w|.</param>
internal readonly record struct TrialOutcome(bool IsConcentrated, bool IsPositive, double Sum, double WeightedSum, double RelativeError, double AbsoluteError, double LargestWeight)
{
    public static TrialOutcome Singular { get; } =
        new(false, false, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public bool IsSingular => double.IsInfinity(Sum);
}

/// <summary>Draws samples, fits the paper's weights and measures them. With real weights, one object serves trial after trial without allocating.</summary>
internal sealed class Trial(Problem problem, Functional functional, SampleSource source)
{
    /// <summary>Added to |ω|/M, so that 0/0 is 0.</summary>
    private const double Floor = 1e-300;

    private readonly LeastSquaresFit fit = new();
    private readonly Matrix shifted = new(0, 0), weights = new(0, 0), rows = new(0, 0);

    public Samples Samples { get; } = new(problem.Basis);

    /// <summary>G; for complex weights its real form, which has the same eigenvalues.</summary>
    public Matrix Gramian => fit.Gramian;

    /// <summary>The weights, then their imaginary parts if they have any.</summary>
    public Span<double> Weights => weights.Row(0);

    /// <summary>Each trial has a stream of its own, so that its samples depend on nothing else that is run.</summary>
    public static RandomStream Stream(long seed, int count, int index) => new(seed, index == 0 ? 0 : ((long)count << 32) | (uint)index);

    /// <param name="count">M.</param>
    /// <param name="random">The trial's stream.</param>
    /// <param name="deviation">The bound on ‖G − I‖ to test.</param>
    /// <param name="refinements">The steps that remove what the normal equations lose to rounding.</param>
    public TrialOutcome Run(int count, RandomStream random, double deviation, int refinements = 0)
    {
        source.Draw(count, ref random, Samples, withRepresenter: true);
        bool isReal = functional.IsRealPreserving;
        var equations = isReal ? null : MomentEquations.Of(problem.Basis, functional, Samples.Values);
        if (count < problem.Basis.Dimension || !fit.TryFactor(equations?.Matrix ?? Samples.Values, isReal ? Samples.Weights : [.. Samples.Weights, .. Samples.Weights]))
        {
            return TrialOutcome.Singular;
        }

        weights.Reshape(1, isReal ? count : 2 * count);
        fit.Solve(equations?.Target ?? functional.Real, Weights, refinements);
        return Measure(count, isReal, IsWithin(deviation));
    }

    private TrialOutcome Measure(int count, bool isReal, bool isConcentrated)
    {
        rows.Reshape(4, count);
        Span<double> size = rows.Row(0), reference = rows.Row(1), error = rows.Row(2), other = rows.Row(3), real = Weights[..count];
        TensorPrimitives.Multiply(Samples.RepresenterReal, Samples.Weights, reference);
        TensorPrimitives.Subtract(real, reference, error);
        if (isReal)
        {
            TensorPrimitives.Abs(real, size);
            TensorPrimitives.Abs(reference, reference);
        }
        else
        {
            TensorPrimitives.Hypot(real, Weights[count..], size);
            TensorPrimitives.Multiply(Samples.RepresenterImaginary, Samples.Weights, other);
            TensorPrimitives.Hypot(reference, other, reference);
            TensorPrimitives.Add(Weights[count..], other, other);
            TensorPrimitives.Hypot(error, other, error);
        }

        TensorPrimitives.Divide(size, Samples.ApproximationWeight, other);
        TensorPrimitives.Add(reference, Floor, reference);
        TensorPrimitives.Divide(error, reference, reference);
        double sum = Vectors.SumOfSizes(size), relative = Vectors.Largest(reference);
        return !double.IsFinite(sum) ? TrialOutcome.Singular : new(
            isConcentrated,
            isReal && Vectors.Range(real).Least >= 0,
            sum,
            Vectors.SumOfSizes(other),
            relative > 1e-50 / Floor ? double.PositiveInfinity : relative,
            count * Vectors.Largest(error),
            count * Vectors.Largest(size));
    }

    /// <summary>‖G − I‖ &lt; δ just if G − (1 − δ) I and (1 + δ) I − G are both positive definite, which two factorisations tell.</summary>
    private bool IsWithin(double deviation)
    {
        for (int n = 0; n < Gramian.Rows; n++)
        {
            if (Math.Abs(Gramian[n, n] - 1) > deviation)
            {
                return false;
            }
        }

        return IsDefinite(1, deviation - 1) && IsDefinite(-1, deviation + 1);
    }

    private bool IsDefinite(double sign, double shift)
    {
        shifted.Reshape(Gramian.Rows, Gramian.Rows);
        TensorPrimitives.Multiply(Gramian.Data, sign, shifted.Data);
        for (int n = 0; n < shifted.Rows; n++)
        {
            shifted[n, n] += shift;
        }

        return Cholesky.TryFactor(shifted);
    }
}
