using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>The functions whose moments a pruning keeps.</summary>
internal interface IMoments
{
    /// <summary>The number of functions.</summary>
    int Rows { get; }

    /// <summary>Writes Σ w f and Σ |w f| for each function and each group.</summary>
    void Sum(Selection selection, Window sums, Window sizes);
}

/// <summary>How few points a pruning leaves.</summary>
internal enum PruningDepth
{
    /// <summary>About twice the bound on the rank: enough for a part that will be pruned again.</summary>
    Groups,

    /// <summary>The bound on the rank.</summary>
    Bound,

    /// <summary>The numerical rank.</summary>
    Rank,
}

/// <summary>What a pruning aims for.</summary>
/// <param name="Rank">A bound on the rank of the functions.</param>
/// <param name="Depth">How far to go.</param>
/// <param name="LowerTotal">Whether steps go the way in which Σ |w| falls, as far as accuracy allows.</param>
/// <param name="Cancellation">Stops the work.</param>
internal readonly record struct PruningGoal(int Rank, PruningDepth Depth, bool LowerTotal, CancellationToken Cancellation);

/// <summary>
/// Pruning by tree (Litterer and Lyons, 2012): an elimination among the sums of 2N groups drops half
/// of the points, so the cost is O(MN + N³ log(M/N)). An instance is a reusable workspace.
/// </summary>
internal sealed class Recombination
{
    private readonly Elimination elimination = new();
    private readonly Matrix sums = new(0, 0), sizes = new(0, 0), totals = new(0, 0);

    /// <summary>The number of groups: whole vectors, and enough of them to make a small space's rounds worth their overhead.</summary>
    public static int Groups(int rank) => Lanes.Padded(Math.Max(2 * rank, 64));

    /// <summary>Prunes a selection in place. No weight changes its sign.</summary>
    public void Prune(IMoments moments, Selection selection, in PruningGoal goal)
    {
        while (selection.Count > Groups(goal.Rank))
        {
            Round(moments, selection, Groups(goal.Rank), goal with { Depth = PruningDepth.Groups });
        }

        if (goal.Depth != PruningDepth.Groups && selection.Count > 0)
        {
            Round(moments, selection, selection.Count, goal);
        }
    }

    private void Round(IMoments moments, Selection selection, int groups, in PruningGoal goal)
    {
        sums.Reshape(moments.Rows, groups);
        sizes.Reshape(moments.Rows, groups);
        totals.Reshape(2, groups);
        Span<double> shares = totals.Row(0), multipliers = totals.Row(1);
        selection.Sum([], multipliers, shares);
        Vectors.Scale(shares, 1 / Vectors.SumOfSizes(shares));
        moments.Sum(selection, sums, sizes);
        elimination.Reduce(sums, sizes, totals.PaddedRow(0), goal, multipliers);
        selection.Reweigh(multipliers);
    }
}
