using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Pruning by tree, or recombination (Litterer and Lyons, 2012). A round deals the points into 2N groups, and eliminates
/// among the groups' sums as if they were points. At most N groups keep a weight, so half of the points go, and every
/// moment stays. The cost is O(MN + N³ log(M/N)). An instance is a reusable workspace.
/// </summary>
internal sealed class Recombination
{
    /// <summary>Enough groups to make a small space's rounds worth their overhead.</summary>
    private const int FewestGroups = 64;

    /// <summary>Thinning keeps N of four times the usual 2N groups: the work of three rounds.</summary>
    private const int ThinningFactor = 4;

    /// <summary>With fewer points in a group, pruning the means would cost more than the evaluations that it saves.</summary>
    private const int FewestPointsPerMean = 16;

    private readonly SteinitzElimination elimination = new();

    // The workspace of a round.
    private readonly Matrix sums = new(0, 0);
    private readonly Matrix sizes = new(0, 0);
    private readonly Matrix perGroup = new(0, 0);

    // The workspace of thinning, which runs rounds of its own.
    private readonly Matrix means = new(0, 0);
    private readonly Matrix perMean = new(0, 0);
    private readonly WeightedSupport meanSupport = new();
    private readonly TableMoments meanMoments;

    public Recombination() => meanMoments = new TableMoments(means);

    /// <summary>The number of groups in a round: twice the rank, in whole vectors.</summary>
    public static int GroupCount(int rank) => Lanes.Padded(Math.Max(2 * rank, FewestGroups));

    /// <summary>Prunes a support in place. No weight changes its sign.</summary>
    public void Prune(IGroupMoments moments, WeightedSupport support, in PruningGoal goal)
    {
        int groups = GroupCount(goal.RankBound);
        while (support.Count > groups)
        {
            Round(moments, support, groups, goal with { Depth = PruningDepth.Groups });
        }

        // In the last round, each point is a group of its own.
        if (goal.Depth != PruningDepth.Groups && support.Count > 0)
        {
            Round(moments, support, support.Count, goal);
        }
    }

    /// <summary>
    /// Takes a long support to about an eighth with one evaluation of the functions, not nearly two: the
    /// means of four times as many groups are pruned as if they were points. Cancellation within a group
    /// goes unseen, so the caller must check the result.
    /// </summary>
    public void Thin(IGroupMoments moments, WeightedSupport support, in PruningGoal goal)
    {
        int groups = ThinningFactor * GroupCount(goal.RankBound);
        if (support.Count < FewestPointsPerMean * groups)
        {
            return;
        }

        perMean.Reshape(2, groups);
        Span<double> totals = perMean.Row(0);
        Span<double> inverseTotals = perMean.Row(1);
        support.SumWeights(sums: inverseTotals, sizes: totals);
        for (int group = 0; group < groups; group++)
        {
            inverseTotals[group] = 1 / Math.Max(totals[group], Vectors.SafeMinimum);
        }

        FormMeans(moments, support, inverseTotals);
        PruneMeans(totals, goal with { Depth = PruningDepth.Groups });

        // A group's weights are multiplied by its new total over its old one.
        Span<double> multipliers = totals;
        multipliers.Clear();
        for (int member = 0; member < meanSupport.Count; member++)
        {
            int group = meanSupport.Column(member);
            multipliers[group] = meanSupport.TrueWeight(member) * inverseTotals[group];
        }

        support.Reweigh(multipliers);
    }

    private void FormMeans(IGroupMoments moments, WeightedSupport support, ReadOnlySpan<double> inverseTotals)
    {
        means.Reshape(moments.Rows, inverseTotals.Length);
        moments.Sum(support, means, sizes: default);
        for (int row = 0; row < means.Rows; row++)
        {
            Vectors.Multiply(means.Row(row), inverseTotals);
        }
    }

    private void PruneMeans(ReadOnlySpan<double> totals, in PruningGoal goal)
    {
        meanSupport.Load(totals);
        Prune(meanMoments, meanSupport, goal);
        Round(meanMoments, meanSupport, meanSupport.Count, goal);
    }

    private void Round(IGroupMoments moments, WeightedSupport support, int groups, in PruningGoal goal)
    {
        sums.Reshape(moments.Rows, groups);
        sizes.Reshape(moments.Rows, groups);
        perGroup.Reshape(2, groups);
        Span<double> shares = perGroup.Row(0);
        Span<double> multipliers = perGroup.Row(1);

        // Only the sizes are wanted; the signed sums go where the elimination overwrites them.
        support.SumWeights(sums: multipliers, sizes: shares);
        Vectors.Scale(shares, 1 / Vectors.SumOfSizes(shares));
        moments.Sum(support, sums, sizes);
        elimination.Reduce(sums, sizes, perGroup.PaddedRow(0), goal, multipliers);
        support.Reweigh(multipliers);
    }
}
