using System.Runtime.ExceptionServices;

namespace QuadDsl.Searches;

/// <summary>
/// A ring of blocks that are filled by the caller, pruned on any thread and merged in order. The caller
/// prunes too whenever the ring is full, so a busy thread pool slows the work but cannot stop it.
/// </summary>
internal sealed class BlockQueue(PruningSpace space, MergeTree tree) : IThreadPoolWorkItem
{
    private readonly object gate = new();
    private readonly Slot?[] slots = new Slot[space.Options.Threads == 1 ? 1 : (2 * Math.Min(space.Options.Threads, 2 * Environment.ProcessorCount)) + 1];
    private readonly Stack<BlockPruner> idle = [];

    /// <summary>Counts of blocks: merged ≤ started ≤ submitted.</summary>
    private long submitted, started, merged;
    private long pointsMerged;
    private int helpers;

    public Block Filling => (slots[submitted % slots.Length] ??= new(space)).Input;

    /// <summary>Hands on the block being filled, and returns when another is free.</summary>
    public void Submit()
    {
        lock (gate)
        {
            submitted++;
            if (helpers < (slots.Length / 2) - 1)
            {
                helpers++;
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
            submitted += Filling.Count > 0 ? 1 : 0;
        }

        MergeUntil(submitted);
        Array.ForEach(slots, slot => slot?.Input.Release());
    }

    /// <summary>A helper: prunes blocks until none waits.</summary>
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
                    helpers--;
                    return;
                }

                slot = slots[started++ % slots.Length]!;
                idle.TryPop(out pruner);
            }

            Prune(slot, ref pruner);
            lock (gate)
            {
                if (pruner is not null)
                {
                    idle.Push(pruner);
                }
            }
        }
    }

    private void MergeUntil(long count)
    {
        var pruner = tree.Pruner;
        while (merged < count)
        {
            Slot oldest = slots[merged % slots.Length]!;
            Slot? waiting;
            lock (gate)
            {
                while (!oldest.IsDone && started == submitted)
                {
                    Monitor.Wait(gate);
                }

                waiting = oldest.IsDone ? null : slots[started++ % slots.Length];
            }

            if (waiting is not null)
            {
                Prune(waiting, ref pruner);
                continue;
            }

            oldest.Failure?.Throw();
            tree.Add(oldest.Output, oldest.Moments, oldest.Error);
            space.Options.Progress?.Report(new("Pruning", pointsMerged += oldest.Points, 0));
            oldest.Input.Clear();
            oldest.IsDone = false;
            merged++;
        }
    }

    /// <summary>A failure waits for its block's turn, so the same one is reported at any thread count.</summary>
    private void Prune(Slot slot, ref BlockPruner? pruner)
    {
        try
        {
            space.Options.Cancellation.ThrowIfCancellationRequested();
            slot.Points = slot.Input.Count;
            BlockTable.Validate(space, slot.Input);
            slot.Input.RemoveZeroWeights();
            slot.Error = (pruner ??= new(space)).Prune(slot.Input, slot.Output, slot.Moments);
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

    private sealed class Slot(PruningSpace space)
    {
        public Block Input { get; } = new(space);

        public Block Output { get; } = new(space);

        public MomentLedger Moments { get; } = new(space.Moments);

        public int Points { get; set; }

        public double Error { get; set; }

        public bool IsDone { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
