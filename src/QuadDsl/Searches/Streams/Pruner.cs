using System.Numerics;
using System.Runtime.InteropServices;
using QuadDsl.Searches;
using static System.FormattableString;

namespace QuadDsl;

/// <summary>
/// Prunes a stream of weighted points to at most N of them that have the same N moments. The input is
/// read once, in memory that does not grow with it. The result depends neither on the number of threads
/// nor on how the input is cut into calls. Call an instance from one thread at a time.
/// </summary>
/// <remarks>Points are checked as they are pruned, so a bad row may be reported by a later call than the one that added it.</remarks>
public sealed class Pruner
{
    private readonly PruningSpace space;
    private readonly MergeTree tree;
    private readonly BlockQueue queue;
    private bool? isWeighted;
    private bool isClosed;

    /// <summary>Keeps the moments of a declared basis. The declared measure and functional play no part.</summary>
    /// <param name="space">The variables and the basis.</param>
    /// <param name="kind">The kind of weights. With real weights, a complex function counts as two.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public Pruner(ISpace space, PruningKind kind = PruningKind.Positive, QuadratureOptions? options = null)
        : this(new PruningSpace((space ?? throw new ArgumentNullException(nameof(space))).Space, kind, options ?? new()))
    {
    }

    /// <summary>Keeps the weighted sum of plain rows, each of which holds the values of the functions at one point.</summary>
    /// <param name="functions">N: the length of a row.</param>
    /// <param name="kind">The kind of weights.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public Pruner(int functions, PruningKind kind = PruningKind.Positive, QuadratureOptions? options = null)
        : this(new PruningSpace(functions, kind, options ?? new()))
    {
    }

    private Pruner(PruningSpace space)
    {
        (this.space, tree) = (space, new(space));
        queue = new(space, tree);
    }

    /// <summary>M: the number of points added so far.</summary>
    public long Count { get; private set; }

    /// <summary>The numbers in a point, or in a real row.</summary>
    internal int Width => space.HasComplexRows ? space.Width / 2 : space.Width;

    /// <summary>Adds points or rows, one after another, with a weight each. Give weights in every call or in none.</summary>
    public void Add(ReadOnlySpan<double> points, ReadOnlySpan<double> weights = default) => Add(points, Width, weights, 1);

    /// <summary>Adds points or real rows with complex weights. The kind must be <see cref="PruningKind.Complex"/>.</summary>
    public void Add(ReadOnlySpan<double> points, ReadOnlySpan<Complex> weights) => Add(points, Width, MemoryMarshal.Cast<Complex, double>(weights), 2);

    /// <summary>Adds complex plain rows. The kind must be <see cref="PruningKind.Complex"/>.</summary>
    public void Add(ReadOnlySpan<Complex> rows, ReadOnlySpan<Complex> weights = default)
    {
        if (!space.HasComplexRows)
        {
            throw new InvalidProblemException("Complex rows need a pruner for plain rows, of the kind Complex.");
        }

        Add(MemoryMarshal.Cast<Complex, double>(rows), space.Width, MemoryMarshal.Cast<Complex, double>(weights), 2);
    }

    /// <summary>Prunes what is left, verifies the rule against the moments of the input, and closes the pruner.</summary>
    /// <param name="defaultWeight">
    /// The weight of a point that was added without one: 1/M by default. For one shard of a larger set,
    /// give 1 over the size of the whole, so that the shards' rules merge by pruning their union.
    /// </param>
    /// <exception cref="InvalidProblemException">There are no points, or a row is not valid.</exception>
    /// <exception cref="NoRuleException">The rule does not meet the tolerance.</exception>
    public PrunedRule Finish(double? defaultWeight = null)
    {
        RequireOpen();
        if (Count == 0 || defaultWeight is not (null or (> 0 and <= double.MaxValue)))
        {
            throw new InvalidProblemException(Count == 0 ? "There are no points to prune."
                : Invariant($"The default weight must be positive and finite, but is {defaultWeight}."));
        }

        isClosed = true;
        queue.Drain();
        var kept = tree.Finish(out double residual);
        return space.Describe(kept, isWeighted == true ? 1 : defaultWeight ?? (1.0 / Count), Count, residual);
    }

    private void Add(ReadOnlySpan<double> points, int width, ReadOnlySpan<double> weights, int parts)
    {
        RequireOpen();
        int count = points.Length / width;
        string? fault = points.Length % width != 0 ? Invariant($"{points.Length} numbers do not make whole rows of {width}.")
            : !weights.IsEmpty && weights.Length != count * parts ? Invariant($"There are {count} points but {weights.Length / parts} weights.")
            : parts == 2 && space.Kind != PruningKind.Complex ? "Complex weights need a pruner of the kind Complex."
            : count > 0 && isWeighted == weights.IsEmpty ? "Some points have weights and others have none. Give weights for all or for none."
            : null;
        if (fault is not null)
        {
            throw new InvalidProblemException(fault);
        }

        // If a block fails, the pruner stays closed: a result without that block would be wrong.
        (isWeighted, isClosed) = (count > 0 ? !weights.IsEmpty : isWeighted, true);
        for (int done = 0, taken; done < count; done += taken, Count += taken)
        {
            var block = queue.Filling;
            taken = Math.Min(count - done, space.BlockSize - block.Count);
            block.Append(Count, taken, points.Slice(done * width, taken * width), weights.IsEmpty ? [] : weights.Slice(done * parts, taken * parts));
            if (block.Count == space.BlockSize)
            {
                queue.Submit();
            }
        }

        isClosed = false;
    }

    private void RequireOpen()
    {
        if (isClosed)
        {
            throw new InvalidOperationException("This pruner has finished or failed. Make a new one.");
        }
    }
}
