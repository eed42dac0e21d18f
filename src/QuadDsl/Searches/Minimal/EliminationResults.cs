namespace QuadDsl.Searches;

/// <summary>
/// The smallest rule of each run, as threads report them. The best is that of the earliest run to reach the estimate, or else
/// the smallest with ties to the earliest, so it does not depend on the thread count.
/// </summary>
/// <param name="start">The rule that stands if no run does better.</param>
/// <param name="runs">The number of runs.</param>
/// <param name="estimate">The count that is good enough.</param>
/// <param name="dimension">N, for reports.</param>
/// <param name="progress">Receives the reports.</param>
internal sealed class EliminationResults(
    QuadratureRule start, int runs, int estimate, int dimension, IProgress<QuadratureProgress>? progress)
{
    private readonly Lock gate = new();
    private readonly QuadratureRule?[] smallest = new QuadratureRule?[runs];
    private int earliestAtEstimate = int.MaxValue;
    private int leastCount = start.Count;
    private int finished;

    /// <summary>The message of an unexpected error in some run.</summary>
    public string? Fault { get; set; }

    /// <summary>Whether an earlier run has reached the estimate, so that this one cannot be the best.</summary>
    public bool IsNeedless(int run) => run > Volatile.Read(ref earliestAtEstimate);

    public void Record(int run, QuadratureRule rule)
    {
        lock (gate)
        {
            smallest[run] = rule;
            leastCount = Math.Min(leastCount, rule.Count);
            if (rule.Count <= estimate)
            {
                earliestAtEstimate = Math.Min(earliestAtEstimate, run);
            }

            Report();
        }
    }

    public void RecordFinished()
    {
        lock (gate)
        {
            finished++;
            Report();
        }
    }

    /// <summary>The result, once every run has ended.</summary>
    public QuadratureRule Best() => earliestAtEstimate < smallest.Length
        ? smallest[earliestAtEstimate]!
        : smallest.Prepend(start).OfType<QuadratureRule>().MinBy(rule => rule.Count)!;

    private void Report() => progress?.Report(new QuadratureProgress(
        $"Down to {leastCount} nodes (N = {dimension}, estimate {start.EstimatedLeastCount})", finished, smallest.Length));
}
