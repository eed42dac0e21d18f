namespace QuadDsl.Searches;

/// <summary>
/// Merge and reduce: pruned blocks are merged, in their order, by pruning their union. A full level is pruned into the
/// next, so memory and the number of roundings that a weight meets grow only as log M. The levels together always
/// have the moments of the input so far.
/// </summary>
internal sealed class MergeTree(PruningSetup setup)
{
    /// <summary>The pruned blocks that a level holds: enough that merging is a small part of the work, and the tree is shallow.</summary>
    private const int BlocksPerLevel = 32;

    private readonly int levelCapacity = Math.Min(setup.BlockSize, BlocksPerLevel * setup.GroupCount);
    private readonly List<Block> levels = [];

    /// <summary>The monomial moments of the input so far.</summary>
    private readonly CompensatedMoments inputMoments = new(setup.Moments);

    // The workspace for pruning a full level.
    private readonly Block prunedLevel = new(setup);
    private readonly CompensatedMoments levelMoments = new(setup.Moments);

    /// <summary>The largest error that a step had in its own fitted basis, which no later step can measure.</summary>
    private double worstStepError;

    /// <summary>Whether normalising took a weight of the levels below the range of doubles.</summary>
    private bool hasLostWeights;

    /// <summary>If weights are to be normalised: their sum so far, and the unit of the levels and the moments.</summary>
    public WeightTotal Total { get; private set; }

    /// <summary>The calling thread's workspace.</summary>
    public BlockPruner Pruner { get; } = new(setup);

    /// <summary>Counts the weights of a block that is about to be added, and brings it and the tree to one unit.</summary>
    public void AddToTotal(WeightTotal added, Block pruned, CompensatedMoments moments)
    {
        ChangeTotal(Total.Plus(added));
        pruned.ScaleWeights(added.Unit - Total.Unit);
        moments.Scale(added.Unit - Total.Unit);
    }

    /// <summary>
    /// Brings the total into [1/2, 1), and returns the factor that takes it to 1. Weights that then underflow are gone
    /// before <see cref="Finish"/>, which verifies the rule without them.
    /// </summary>
    public double Normalise()
    {
        if (!Total.IsPositive)
        {
            throw PruningErrors.NoPositiveTotal();
        }

        int points = levels.Sum(level => level.Count);
        ChangeTotal(Total.InUnit(Total.Unit + Math.ILogB(Total.Value.Real) + 1));
        hasLostWeights = levels.Sum(level => level.Count) < points;
        return 1 / Total.Value.Real;
    }

    /// <summary>Adds a pruned block, with the moments of the input that it came from and its error in its fitted basis.</summary>
    public void Add(Block pruned, CompensatedMoments moments, double error)
    {
        inputMoments.Add(moments);
        worstStepError = Math.Max(worstStepError, error);
        Append(0, pruned);
        for (int level = 0; IsFull(levels[level]); level++)
        {
            double stepError = Pruner.Prune(levels[level], prunedLevel, levelMoments);
            worstStepError = Math.Max(worstStepError, stepError);
            levels[level].Clear();
            Append(level + 1, prunedLevel);
        }
    }

    /// <summary>The verified nodes. The moments that they are held to were summed from the input, and met no elimination.</summary>
    public (Block Kept, double Residual) Finish()
    {
        // The highest level holds the earliest points.
        var all = new Block(setup);
        for (int level = levels.Count - 1; level >= 0; level--)
        {
            all.Append(levels[level]);
        }

        var (kept, error) = Pruner.Finish(all, inputMoments);
        double residual = Math.Max(error, worstStepError);
        if (!(residual <= setup.Options.Tolerance))
        {
            throw hasLostWeights ? PruningErrors.InexactAfterUnderflow(residual) : PruningErrors.Inexact(residual, setup.Options.Tolerance);
        }

        return (kept, residual);
    }

    private void ChangeTotal(WeightTotal total)
    {
        int exponent = Total.Unit - total.Unit;
        foreach (var level in levels)
        {
            level.ScaleWeights(exponent);
        }

        inputMoments.Scale(exponent);
        Total = total;
    }

    /// <summary>Whether one more pruned block might not fit.</summary>
    private bool IsFull(Block level) => level.Count + setup.GroupCount > levelCapacity;

    private void Append(int level, Block pruned)
    {
        if (level == levels.Count)
        {
            levels.Add(new Block(setup));
        }

        // An input of one block never fills a level, so the room is taken only when a second comes.
        if (level > 0 || levels[level].Count > 0)
        {
            levels[level].Reserve(levelCapacity);
        }

        levels[level].Append(pruned);
    }
}
