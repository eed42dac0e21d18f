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
    // The path of a point: a BlockQueue gathers the input into blocks, a BlockPruner takes each to about 2N points,
    // a MergeTree prunes their union to N and verifies it, and PrunedRuleBuilder makes the rule.
    private readonly PruningSetup setup;
    private readonly MergeTree tree;
    private readonly BlockQueue queue;

    /// <summary>Whether points come with weights; null until the first has come.</summary>
    private bool? isWeighted;
    private bool isClosed;

    /// <summary>Keeps the moments of a declared basis. The declared measure and functional play no part.</summary>
    /// <param name="space">The variables and the basis. With <see cref="NormalizeAttribute"/>, weights are divided by their sum.</param>
    /// <param name="kind">The kind of weights. With real weights, a complex function counts as two.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public Pruner(ISpace space, PruningKind kind = PruningKind.Positive, QuadratureOptions? options = null)
        : this(PruningSetup.ForSpace(Unwrap(space), kind, options ?? new QuadratureOptions()))
    {
    }

    /// <summary>Keeps the weighted sum of plain rows, each of which holds the values of the functions at one point.</summary>
    /// <param name="functions">N: the length of a row.</param>
    /// <param name="kind">The kind of weights.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public Pruner(int functions, PruningKind kind = PruningKind.Positive, QuadratureOptions? options = null)
        : this(PruningSetup.ForPlainRows(functions, kind, options ?? new QuadratureOptions()))
    {
    }

    private Pruner(PruningSetup setup)
    {
        this.setup = setup;
        tree = new MergeTree(setup);
        queue = new BlockQueue(setup, tree);
    }

    /// <summary>M: the number of points added so far.</summary>
    public long Count { get; private set; }

    /// <summary>The numbers in a point, or in a real row.</summary>
    internal int Width => setup.HasComplexRows ? setup.Width / 2 : setup.Width;

    /// <summary>Adds points or rows, one after another, with a weight each. Give weights in every call or in none.</summary>
    public void Add(ReadOnlySpan<double> points, ReadOnlySpan<double> weights = default) => Add(points, Width, weights, weightParts: 1);

    /// <summary>Adds points or real rows with complex weights. The kind must be <see cref="PruningKind.Complex"/>.</summary>
    public void Add(ReadOnlySpan<double> points, ReadOnlySpan<Complex> weights) =>
        Add(points, Width, MemoryMarshal.Cast<Complex, double>(weights), weightParts: 2);

    /// <summary>Adds complex plain rows. The kind must be <see cref="PruningKind.Complex"/>.</summary>
    public void Add(ReadOnlySpan<Complex> rows, ReadOnlySpan<Complex> weights = default)
    {
        if (!setup.HasComplexRows)
        {
            throw new InvalidProblemException("Complex rows need a pruner for plain rows, of the kind Complex.");
        }

        Add(MemoryMarshal.Cast<Complex, double>(rows), setup.Width, MemoryMarshal.Cast<Complex, double>(weights), weightParts: 2);
    }

    /// <summary>Prunes what is left, verifies the rule against the moments of the input, and closes the pruner.</summary>
    /// <param name="defaultWeight">
    /// The weight of a point that was added without one: 1/M by default. For one shard of a larger set,
    /// give 1 over the size of the whole, so that the shards' rules merge by pruning their union.
    /// </param>
    /// <exception cref="InvalidProblemException">
    /// There are no points, a row is not valid, or weights that are to be normalised have no positive sum.
    /// </exception>
    /// <exception cref="NoRuleException">The rule does not meet the tolerance.</exception>
    public PrunedRule Finish(double? defaultWeight = null)
    {
        RequireOpen();
        if (Count == 0)
        {
            throw new InvalidProblemException("There are no points to prune.");
        }

        if (defaultWeight is double given && !(given > 0 && double.IsFinite(given)))
        {
            throw new InvalidProblemException(Invariant($"The default weight must be positive and finite, but is {given}."));
        }

        isClosed = true;
        queue.Drain();

        // Points without weights were pruned with the weight 1.
        double scale = isWeighted == true ? 1 : defaultWeight ?? (1.0 / Count);
        double logMass = double.NaN;
        if (setup.IsNormalised)
        {
            double normalisingFactor = tree.Normalise();
            bool sumsToOne = isWeighted == false && scale == 1.0 / Count;
            logMass = sumsToOne ? 0 : tree.Total.Log + Math.Log(scale);
            scale = normalisingFactor;
        }

        var (kept, residual) = tree.Finish();
        return PrunedRuleBuilder.Build(setup, kept, scale, Count, residual, logMass);
    }

    private static Space Unwrap(ISpace space)
    {
        ArgumentNullException.ThrowIfNull(space);
        return space.Space;
    }

    /// <summary>Adds points of <paramref name="width"/> doubles, with no weights or <paramref name="weightParts"/> doubles each.</summary>
    private void Add(ReadOnlySpan<double> points, int width, ReadOnlySpan<double> weights, int weightParts)
    {
        RequireOpen();
        RequireConsistent(points.Length, width, weights.Length, weightParts);
        int count = points.Length / width;
        if (count > 0)
        {
            isWeighted = !weights.IsEmpty;
        }

        // If a block fails, the pruner stays closed: a result without that block would be wrong.
        isClosed = true;
        int done = 0;
        while (done < count)
        {
            var block = queue.Filling;
            int taken = Math.Min(count - done, setup.BlockSize - block.Count);
            ReadOnlySpan<double> takenPoints = points.Slice(done * width, taken * width);
            ReadOnlySpan<double> takenWeights = weights.IsEmpty ? [] : weights.Slice(done * weightParts, taken * weightParts);
            block.AppendInput(Count, taken, takenPoints, takenWeights);
            if (block.Count == setup.BlockSize)
            {
                queue.Submit();
            }

            done += taken;
            Count += taken;
        }

        isClosed = false;
    }

    private void RequireConsistent(int pointsLength, int width, int weightsLength, int weightParts)
    {
        if (pointsLength % width != 0)
        {
            throw new InvalidProblemException(Invariant($"{pointsLength} numbers do not make whole rows of {width}."));
        }

        int count = pointsLength / width;
        bool hasWeights = weightsLength > 0;
        if (hasWeights && weightsLength != count * weightParts)
        {
            throw new InvalidProblemException(Invariant($"There are {count} points but {weightsLength / weightParts} weights."));
        }

        if (weightParts == 2 && !setup.HasComplexWeights)
        {
            throw new InvalidProblemException("Complex weights need a pruner of the kind Complex.");
        }

        if (count > 0 && isWeighted is bool hadWeights && hadWeights != hasWeights)
        {
            throw new InvalidProblemException("Some points have weights and others have none. Give weights for all or for none.");
        }
    }

    private void RequireOpen()
    {
        if (isClosed)
        {
            throw new InvalidOperationException("This pruner has finished or failed. Make a new one.");
        }
    }
}
