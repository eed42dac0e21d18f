using System.Runtime.ExceptionServices;

namespace QuadDsl.Searches;

/// <summary>
/// A ring of blocks that are filled by the caller, pruned on any thread and merged in order. The caller
/// prunes too whenever the ring is full, so a busy thread pool slows the work but cannot stop it.
/// </summary>
internal sealed class BlockQueue : IThreadPoolWorkItem
{
    /// <summary>Each thread costs the memory of its blocks, and more than this many cannot be kept busy.</summary>
    private const int MostThreadsPerProcessor = 2;

    /// <summary>One block to prune, and one that waits for its turn to be pruned or merged.</summary>
    private const int SlotsPerThread = 2;

    private readonly PruningSetup setup;
    private readonly MergeTree tree;
    private readonly Slot?[] slots;

    /// <summary>The threads that may prune beside the caller.</summary>
    private readonly int mostWorkers;

    /// <summary>Guards the four fields after it, and whether a slot is done.</summary>
    private readonly object gate = new();
    private readonly Stack<BlockPruner> idlePruners = [];
    private int workers;

    // Counts of blocks: merged ≤ started ≤ submitted.
    private long submitted;
    private long started;
    private long merged;
    private long pointsMerged;

    public BlockQueue(PruningSetup setup, MergeTree tree)
    {
        this.setup = setup;
        this.tree = tree;
        int threads = Math.Min(setup.Options.Threads, MostThreadsPerProcessor * Environment.ProcessorCount);
        mostWorkers = threads - 1;

        // One more slot is being filled.
        slots = new Slot[threads == 1 ? 1 : (SlotsPerThread * threads) + 1];
    }

    /// <summary>The block that takes the next points.</summary>
    public Block Filling
    {
        get
        {
            ref Slot? slot = ref slots[submitted % slots.Length];
            slot ??= new Slot(setup);
            return slot.Input;
        }
    }

    /// <summary>Hands on the block being filled, and returns when another is free.</summary>
    public void Submit()
    {
        lock (gate)
        {
            submitted++;
            if (workers < mostWorkers)
            {
                workers++;
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        MergeUntil(submitted - slots.Length + 1);
    }

    /// <summary>Prunes and merges all that was added.</summary>
    public void Drain()
    {
        lock (gate)
        {
            if (Filling.Count > 0)
            {
                submitted++;
            }
        }

        MergeUntil(submitted);
        foreach (var slot in slots)
        {
            slot?.Input.Release();
        }
    }

    /// <summary>A worker: prunes blocks until none waits.</summary>
    public void Execute()
    {
        while (true)
        {
            Slot slot;
            BlockPruner? pruner;
            lock (gate)
            {
                if (started == submitted)
                {
                    workers--;
                    return;
                }

                slot = StartNext();
                idlePruners.TryPop(out pruner);
            }

            Prune(slot, ref pruner);
            lock (gate)
            {
                if (pruner is not null)
                {
                    idlePruners.Push(pruner);
                }
            }
        }
    }

    /// <summary>Claims the oldest block that no thread has started. The caller holds the lock.</summary>
    private Slot StartNext()
    {
        Slot slot = slots[started % slots.Length]!;
        started++;
        return slot;
    }

    private void MergeUntil(long count)
    {
        while (merged < count)
        {
            Slot oldest = slots[merged % slots.Length]!;
            PruneUntilDone(oldest);
            Merge(oldest);
            merged++;
        }
    }

    /// <summary>Prunes waiting blocks on this thread until a slot is done, and sleeps only if none waits.</summary>
    private void PruneUntilDone(Slot awaited)
    {
        BlockPruner? pruner = tree.Pruner;
        while (true)
        {
            Slot waiting;
            lock (gate)
            {
                while (!awaited.IsDone && started == submitted)
                {
                    Monitor.Wait(gate);
                }

                if (awaited.IsDone)
                {
                    return;
                }

                waiting = StartNext();
            }

            Prune(waiting, ref pruner);
        }
    }

    private void Merge(Slot slot)
    {
        slot.Failure?.Throw();
        if (setup.IsNormalised)
        {
            tree.AddToTotal(slot.Total, slot.Output, slot.Moments);
        }

        tree.Add(slot.Output, slot.Moments, slot.Error);
        pointsMerged += slot.Points;
        setup.Options.Progress?.Report(new QuadratureProgress("Pruning", pointsMerged, Total: 0));
        slot.Input.Clear();
        slot.IsDone = false;
    }

    /// <summary>
    /// Prunes a block, with a new workspace if there is none. A failure, even to make that, waits for its block's turn,
    /// so the same one is reported at any thread count.
    /// </summary>
    private void Prune(Slot slot, ref BlockPruner? pruner)
    {
        try
        {
            setup.Options.Cancellation.ThrowIfCancellationRequested();
            slot.Points = slot.Input.Count;
            BlockChecks.RequireValidInput(setup, slot.Input);
            slot.Input.RemoveZeroWeights();
            if (setup.IsNormalised)
            {
                slot.Total = WeightTotal.ConvertAndSum(slot.Input);
            }

            pruner ??= new BlockPruner(setup);
            slot.Error = pruner.Prune(slot.Input, slot.Output, slot.Moments);
        }
        catch (Exception error)
        {
            slot.Failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            slot.IsDone = true;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>A block of input, and what pruning it gave.</summary>
    private sealed class Slot(PruningSetup setup)
    {
        public Block Input { get; } = new(setup);

        public Block Output { get; } = new(setup);

        public CompensatedMoments Moments { get; } = new(setup.Moments);

        /// <summary>The points of the input, with those of weight zero.</summary>
        public int Points { get; set; }

        /// <summary>If weights are to be normalised: their sum, and the unit of the output and the moments.</summary>
        public WeightTotal Total { get; set; }

        public double Error { get; set; }

        public bool IsDone { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
