using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Sampling;

/// <summary>Points with the basis at them. One object serves trial after trial without allocating.</summary>
internal sealed class Samples(SpaceBasis basis)
{
    // The rows of the table of results.
    private const int WeightRow = 0;
    private const int RealRow = 1;
    private const int ImaginaryRow = 2;
    private const int DensityRow = 3;
    private const int ResultRows = 4;

    private readonly Matrix christoffel = new(0, 0);
    private readonly Matrix approximationWeight = new(0, 0);
    private readonly Matrix results = new(0, 0);

    /// <summary>The functional whose L is among the results already.</summary>
    private Functional? represented;

    /// <summary>A row for each variable.</summary>
    public Matrix Points { get; init; } = new(0, 0);

    /// <summary>φ: a row for each function.</summary>
    public Matrix Values { get; init; } = new(0, 0);

    public int Count => Points.Columns;

    /// <summary>k at each point.</summary>
    public Span<double> Christoffel => christoffel.Row(0);

    /// <summary>1 / (M τ²): each point's weight in the least-squares basis.</summary>
    public Span<double> Weights => results.Row(WeightRow);

    /// <summary>The real part of L, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> RepresenterReal => results.Row(RealRow);

    public Span<double> RepresenterImaginary => results.Row(ImaginaryRow);

    /// <summary>|L| / W, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> ReferenceDensity => results.Row(DensityRow);

    /// <summary>W, after <see cref="EvaluateRepresenter"/>.</summary>
    public Span<double> ApproximationWeight => approximationWeight.Row(0);

    /// <summary>Computes φ and k at the points; and L too, in the same pass and to more digits, if the functional is given.</summary>
    public Samples Evaluate(Functional? functional = null)
    {
        Values.Reshape(basis.Count, Count);
        christoffel.Reshape(1, Count);
        results.Reshape(ResultRows, Count);
        Tiles.ForEach(Count, new Work(this, basis, functional));
        represented = functional;
        Values.ClearPadding();
        return this;
    }

    /// <summary>Computes k from φ.</summary>
    public Samples Summarise()
    {
        basis.Christoffel(Values, christoffel);
        results.Reshape(ResultRows, Count);
        represented = null;
        return this;
    }

    /// <summary>Computes W from k.</summary>
    public Samples EvaluateApproximationWeight()
    {
        basis.ApproximationWeight.Evaluate(Points, Christoffel, approximationWeight);
        return this;
    }

    /// <summary>Computes L, W and |L|/W from φ and k.</summary>
    public Samples EvaluateRepresenter(Functional functional)
    {
        EvaluateApproximationWeight();
        if (represented != functional)
        {
            Products.ApplyTransposed(Values, functional.RepresenterReal, RepresenterReal);
            Products.ApplyTransposed(Values, functional.RepresenterImaginary ?? new double[Values.Rows], RepresenterImaginary);
        }

        if (functional.RepresenterImaginary is null)
        {
            TensorPrimitives.Abs(RepresenterReal, ReferenceDensity);
        }
        else
        {
            TensorPrimitives.Hypot(RepresenterReal, RepresenterImaginary, ReferenceDensity);
        }

        TensorPrimitives.Divide(ReferenceDensity, ApproximationWeight, ReferenceDensity);
        return this;
    }

    /// <summary>Takes each tile from the points to k and L while it is in the cache.</summary>
    private readonly struct Work(Samples samples, SpaceBasis basis, Functional? functional) : ITileWork
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            var values = samples.Values.View<T>(start, count);
            var scratch = Scratch<T>.ForThread(basis.ScratchRows, values.Columns);
            var spare = scratch.Take(1)[0];
            var declared = basis.Evaluate(samples.Points.View<T>(start, count), values, scratch);
            basis.Christoffel(values, samples.christoffel.View<T>(start, count)[0], spare);
            if (functional is null)
            {
                return;
            }

            var results = samples.results.View<T>(start, count);
            if (functional.Sum.IsSparse)
            {
                functional.Sum.Evaluate(declared, part: 0, results[RealRow]);
                functional.Sum.Evaluate(declared, part: 1, results[ImaginaryRow]);
            }
            else
            {
                // A real L has no imaginary coefficients, and an empty combination is zero.
                SpaceBasis.Combination(values, functional.RepresenterReal, results[RealRow]);
                SpaceBasis.Combination(values, functional.RepresenterImaginary, results[ImaginaryRow]);
            }
        }
    }
}
