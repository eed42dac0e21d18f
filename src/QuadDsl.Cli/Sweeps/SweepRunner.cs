using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Sweeps;

/// <summary>Runs some cells of a sweep and writes their table, in such a way that an interrupted run can be resumed.</summary>
internal sealed class SweepRunner(Sweep sweep, List<SweepCell> cells, Terminal terminal)
{
    private const string Stage = "Sweeping";

    /// <summary>The row of each cell; null until it is finished.</summary>
    private readonly string?[] rows = new string?[cells.Count];

    /// <summary>The number of rows that are finished, those of an earlier run included.</summary>
    private int finished;

    public SweepResult[] Run(Destination destination, bool resume)
    {
        using var journal = new Journal(destination, SweepTable.Header(sweep.Axes), terminal);
        if (resume)
        {
            TakeEarlierRows(journal.Read());
        }

        int kept = finished;
        try
        {
            RunRemainingCells(journal);
        }
        catch when (finished > 0 && File.Exists(journal.PartialPath))
        {
            terminal.Note($"{finished} finished cells are in {journal.PartialPath}. Add --resume to go on from them.");
            throw;
        }

        journal.Finish(rows!);
        terminal.Note(kept > 0 ? $"{cells.Count} cells, of which {kept} were kept from an earlier run." : $"{cells.Count} cells.");
        WarnIfNIsNotTheDimension();
        return [.. cells.Zip(rows, (cell, row) => new SweepResult(cell, row!))];
    }

    private void TakeEarlierRows(List<string> earlier)
    {
        if (earlier.Count == 0)
        {
            return;
        }

        // Two cells have one key if their values of the parameter N give one dimension.
        var rowsByKey = earlier.GroupBy(SweepTable.KeyOf).ToDictionary(group => group.Key, group => new Queue<string>(group));
        List<SweepResult> taken = [];
        for (int i = 0; i < cells.Count; i++)
        {
            if (rowsByKey.TryGetValue(sweep.KeyOf(cells[i]), out var queue) && queue.TryDequeue(out string? row))
            {
                rows[i] = row;
                taken.Add(new SweepResult(cells[i], row));
            }
        }

        RequireSameSettings(taken);
        finished = taken.Count;
    }

    /// <summary>
    /// A row depends on nothing but its cell and the settings, so running the first of each
    /// sampler again shows whether the declaration, seed, θ and trials are the same.
    /// </summary>
    private void RequireSameSettings(List<SweepResult> taken)
    {
        var firstOfEachSampler = taken.DistinctBy(result => result.Cell.Sampler);
        if (taken.Count == 0 || firstOfEachSampler.Any(result => sweep.Run(result.Cell) != result.Row))
        {
            throw new InvalidProblemException(
                "--resume: the finished cells come from another declaration, seed, θ or number of trials. "
                + "Leave --resume out to start afresh.");
        }
    }

    private void RunRemainingCells(Journal journal)
    {
        using var progress = new ProgressBar(terminal, Stage);
        bool isJournalStarted = false;
        for (int i = 0; i < cells.Count; i++)
        {
            progress.Report(new QuadratureProgress(Stage, finished, cells.Count));
            if (rows[i] is not null)
            {
                continue;
            }

            string row = sweep.Run(cells[i]);
            finished++;

            // Only now, so that a sweep that fails at its first cell leaves no file behind.
            if (!isJournalStarted)
            {
                journal.Start(rows.OfType<string>());
                isJournalStarted = true;
            }

            rows[i] = row;
            journal.Add(row);
        }
    }

    private void WarnIfNIsNotTheDimension()
    {
        int axis = Array.FindIndex(sweep.Axes, each => each.IsDimension);
        if (axis < 0)
        {
            return;
        }

        if (cells.Find(cell => sweep.Dimension(cell) != cell.Parameters[axis]) is { } odd)
        {
            terminal.Warn(
                $"The column N is the dimension of the space, which is {sweep.Dimension(odd)} "
                + $"where the parameter N is {Text.Of(odd.Parameters[axis])}.");
        }
    }
}
