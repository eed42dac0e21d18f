using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>The functions whose moments a pruning keeps.</summary>
internal interface IMoments
{
    /// <summary>The number of functions.</summary>
    int Rows { get; }

    /// <summary>Writes Σ w f and Σ |w f| for each function and each group. False if the second was not worth computing.</summary>
    bool Sum(Selection selection, Window sums, Window sizes);
}

/// <summary>What a pruning aims for.</summary>
/// <param name="Rank">A bound on the rank of the functions.</param>
/// <param name="RevealRank">Whether to go on to as many points as the numerical rank; otherwise about twice <paramref name="Rank"/> may be left.</param>
/// <param name="LowerTotal">Whether steps go the way in which Σ |w| falls, as far as accuracy allows.</param>
/// <param name="Cancellation">Stops the work.</param>
internal readonly record struct PruningGoal(int Rank, bool RevealRank, bool LowerTotal, CancellationToken Cancellation);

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
            Round(moments, selection, Groups(goal.Rank), goal with { RevealRank = false });
        }

        if (goal.RevealRank && selection.Count > 0)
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
        elimination.Reduce(sums, moments.Sum(selection, sums, sizes) ? sizes : sums, totals.PaddedRow(0), goal, multipliers);
        selection.Reweigh(multipliers);
    }
}
