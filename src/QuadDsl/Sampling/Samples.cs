using System.Numerics.Tensors;
using QuadDsl.Kernels;
using QuadDsl.Spaces;

namespace QuadDsl.Sampling;

/// <summary>Points with the basis at them. One object serves trial after trial without allocating.</summary>
internal sealed class Samples(Problem problem)
{
    private readonly Matrix christoffel = new(0, 0);
    private readonly Matrix approximationWeight = new(0, 0);

    /// <summary>The weights, the two parts of L, and |L|/W.</summary>
    private readonly Matrix rows = new(0, 0);

    /// <summary>A row for each variable.</summary>
    public Matrix Points { get; init; } = new(0, 0);

    /// <summary>φ: a row for each function.</summary>
    public Matrix Values { get; init; } = new(0, 0);

    public int Count => Points.Columns;

    /// <summary>k at each point.</summary>
    public Span<double> Christoffel => christoffel.Row(0);

    /// <summary>1 / (M τ²): each point's weight in the least-squares problem.</summary>
    public Span<double> Weights => rows.Row(0);

    /// <summary>The real part of L, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> RepresenterReal => rows.Row(1);

    public Span<double> RepresenterImaginary => rows.Row(2);

    /// <summary>|L| / W, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> ReferenceDensity => rows.Row(3);

    /// <summary>W, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> ApproximationWeight => approximationWeight.Row(0);

    /// <summary>Computes φ and k at the points.</summary>
    public Samples Evaluate()
    {
        problem.Evaluate(Points, Values);
        return Summarise();
    }

    /// <summary>Computes k from φ.</summary>
    public Samples Summarise()
    {
        problem.Christoffel(Values, christoffel);
        rows.Reshape(4, Count);
        return this;
    }

    public Samples EvaluateRepresenter(Functional functional)
    {
        problem.ApproximationWeight(Points, Christoffel, approximationWeight);
        Products.ApplyTransposed(Values, functional.RepresenterReal, RepresenterReal);
        if (functional.RepresenterImaginary is { } imaginary)
        {
            Products.ApplyTransposed(Values, imaginary, RepresenterImaginary);
            TensorPrimitives.Hypot(RepresenterReal, RepresenterImaginary, ReferenceDensity);
        }
        else
        {
            RepresenterImaginary.Clear();
            TensorPrimitives.Abs(RepresenterReal, ReferenceDensity);
        }

        var weights = ApproximationWeight;
        for (int m = problem.Declaration.HasInducedWeight ? Count : 0; m < Count; m++)
        {
            if (!(weights[m] >= 0))
            {
                string text = problem.Declaration.Sources.Find(source => source.Key == "ApproximationWeight").Value;
                throw new InvalidProblemException($"The approximation weight {text} must be positive, but is {Text.Of(weights[m])} at {Text.Point(problem.Domain.Names, Points.GetColumn(m))}.");
            }
        }

        TensorPrimitives.Divide(ReferenceDensity, weights, ReferenceDensity);
        return this;
    }
}
