using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Takes the nodes of a fixed rule one at a time, and evaluates them a patch at a time.</summary>
/// <param name="expressions">What to evaluate.</param>
/// <param name="origin">What the nodes are measured from.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class PatchWriter(ChartExpressions expressions, double[] origin, CancellationToken cancellation)
{
    private readonly PatchEvaluator evaluator = new(expressions);
    private readonly Matrix offsets = new(origin.Length, ReferenceRule.PatchSize);
    private readonly double[] weights = new double[ReferenceRule.PatchSize];
    private List<Patch> patches = [];
    private int filled;

    /// <summary>The relative error that is allowed in each value.</summary>
    public double Tolerance { get; init; } = PatchEvaluator.FineTolerance;

    public void Add(ReadOnlySpan<double> offset, double weight)
    {
        offsets.SetColumn(filled, offset);
        weights[filled++] = weight;
        if (filled == weights.Length)
        {
            Flush();
        }
    }

    /// <summary>The patches since the last call.</summary>
    public List<Patch> Finish()
    {
        if (filled > 0)
        {
            Flush();
        }

        var finished = patches;
        patches = [];
        return finished;
    }

    private void Flush()
    {
        cancellation.ThrowIfCancellationRequested();
        patches.Add(evaluator.Evaluate(origin, offsets, weights.AsSpan(0, filled), Tolerance));
        filled = 0;
    }
}
