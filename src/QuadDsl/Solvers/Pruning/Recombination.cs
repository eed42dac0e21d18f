using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>The functions whose moments a pruning keeps.</summary>
internal interface IMoments
{
    /// <summary>The number of functions.</summary>
    int Rows { get; }

    /// <summary>Writes Σ w f and Σ |w f| for each function and each group; the second is not needed if it has no rows.</summary>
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
    private readonly Matrix sums = new(0, 0), sizes = new(0, 0), totals = new(0, 0), means = new(0, 0), meanTotals = new(0, 0);
    private readonly Selection chosen = new();
    private TableMoments? meanMoments;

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

    /// <summary>
    /// Takes a long selection to about an eighth with one evaluation of the functions, not nearly two: the
    /// means of four times as many groups are pruned as if they were points. Cancellation within a group
    /// goes unseen, so the caller must check the result.
    /// </summary>
    public void Thin(IMoments moments, Selection selection, in PruningGoal goal)
    {
        int groups = 4 * Groups(goal.Rank);
        if (selection.Count < 16 * groups)
        {
            return;
        }

        means.Reshape(moments.Rows, groups);
        meanTotals.Reshape(2, groups);
        Span<double> weights = meanTotals.Row(0), factors = meanTotals.Row(1);
        selection.Sum([], factors, weights);
        moments.Sum(selection, means, default);
        for (int group = 0; group < groups; group++)
        {
            factors[group] = 1 / Math.Max(weights[group], 1e-305);
        }

        for (int row = 0; row < means.Rows; row++)
        {
            Vectors.Multiply(means.Row(row), factors);
        }

        chosen.Load(weights);
        Prune(meanMoments ??= new(means), chosen, goal with { Depth = PruningDepth.Groups });
        Round(meanMoments, chosen, chosen.Count, goal with { Depth = PruningDepth.Groups });
        weights.Clear();
        for (int i = 0; i < chosen.Count; i++)
        {
            weights[chosen.Column(i)] = Math.ScaleB(chosen.Weights[i], chosen.Exponent) * factors[chosen.Column(i)];
        }

        selection.Reweigh(weights);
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
