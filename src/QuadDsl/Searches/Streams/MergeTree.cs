using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Merges pruned blocks, in their order, by pruning their union. A full level is pruned into the next,
/// so memory and the number of roundings that a weight meets grow only as log M.
/// </summary>
internal sealed class MergeTree(PruningSpace space)
{
    private readonly int capacity = Math.Min(space.BlockSize, 32 * Recombination.Groups(space.Moments));
    private readonly List<Block> levels = [];
    private readonly Block merged = new(space);
    private readonly MomentLedger total = new(space.Moments), mergedMoments = new(space.Moments);
    private double worstStep;

    /// <summary>The calling thread's workspace.</summary>
    public BlockPruner Pruner { get; } = new(space);

    /// <summary>Adds a pruned block, with the moments of the input that it came from and its error in its fitted basis.</summary>
    public void Add(Block pruned, MomentLedger moments, double error)
    {
        total.Add(moments);
        worstStep = Math.Max(worstStep, error);
        for (int level = 0; ; level++, pruned = merged)
        {
            if (level == levels.Count)
            {
                levels.Add(new(space));
            }

            // An input of one block never fills a level.
            levels[level].Reserve(level > 0 || levels[level].Count > 0 ? capacity : 0);
            levels[level].Append(pruned);
            if (levels[level].Count + Recombination.Groups(space.Moments) <= capacity)
            {
                return;
            }

            worstStep = Math.Max(worstStep, Pruner.Prune(levels[level], merged, mergedMoments));
            levels[level].Clear();
        }
    }

    /// <summary>The verified rule. The moments that it is held to were summed from the input, and never passed through an elimination.</summary>
    public Block Finish(out double residual)
    {
        var all = new Block(space);
        for (int level = levels.Count - 1; level >= 0; level--)
        {
            all.Append(levels[level]);
        }

        var kept = Pruner.Finish(all, total, out residual);
        residual = Math.Max(residual, worstStep);
        return residual <= space.Options.Tolerance ? kept : throw PruningErrors.Inexact(residual, space.Options.Tolerance);
    }
}
