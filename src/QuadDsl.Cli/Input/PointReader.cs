using System.Runtime.CompilerServices;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Input;

/// <summary>Streams weighted points from one file after another, in memory that does not grow with their number.</summary>
internal sealed class PointReader : IDisposable
{
    private static readonly TimeSpan SignalDelay = TimeSpan.FromMilliseconds(30);

    private readonly string[] paths;
    private readonly TableSettings settings;
    private readonly Shard shard;
    private readonly Terminal terminal;
    private readonly ColumnChoice firstChoice;
    private readonly List<string> notes = [];
    private Table table;
    private int[] columns = [];
    private double[] cells = [];
    private int file;
    private long earlierRows;

    /// <summary>Opens the first file, whose columns name the variables.</summary>
    public PointReader(string[] paths, TableSettings settings, Shard shard, Terminal terminal)
    {
        (this.paths, this.settings, this.shard, this.terminal) = (paths, settings, shard, terminal);

        // A misspelt last file should not wait for the others to be read.
        foreach (string missing in paths.Where(path => path != InputFile.StandardInput && !File.Exists(path)))
        {
            InputFile.Open(missing, terminal).Dispose();
        }

        table = Table.Open(paths[0], settings, shard, terminal);
        try
        {
            firstChoice = ColumnChoice.Of(table, settings);
            Use(firstChoice);
        }
        catch
        {
            table.Dispose();
            throw;
        }
        finally
        {
            PrintNotes();
        }
    }

    /// <summary>The name of each coordinate.</summary>
    public string[] Names => firstChoice.Names;

    public int Dimension => Names.Length;

    public bool HasWeights => firstChoice.Weights is not [];

    /// <summary>Whether a file opened so far has complex weights.</summary>
    public bool IsComplex { get; private set; }

    /// <summary>M: the rows of all files and all shards. Final once <see cref="Read"/> has returned 0.</summary>
    public long Rows => earlierRows + table.Rows;

    /// <summary>Reads a whole file, for a <c>Samples</c> measure.</summary>
    public static PointSet ReadAll(string path, TableSettings settings, Terminal terminal)
    {
        using var reader = new PointReader([path], settings, Shard.Whole, terminal);
        var block = new PointBlock(reader.Dimension, 4096);
        List<double> points = [], weights = [];
        while (reader.Read(block) > 0)
        {
            points.AddRange(block.Points.AsSpan(0, block.Count * reader.Dimension));
            weights.AddRange(block.Weights.AsSpan(0, reader.HasWeights ? block.Count : 0));
        }

        reader.PrintNotes();
        return points is [] ? throw new InvalidProblemException($"{InputFile.NameOf(path)} has no rows of numbers.") : new(reader.Dimension, points.ToArray(), weights.ToArray());
    }

    /// <summary>Fills a block with the next points, and returns how many. Only the last block is not full.</summary>
    public int Read(PointBlock block)
    {
        for (block.Count = 0; block.Count < block.Capacity;)
        {
            int count = HasWeights ? ReadWeighted(block) : table.Read(columns, block.Points.AsSpan(block.Count * Dimension));
            block.Count += count;
            if (count == 0 && !OpenNext())
            {
                // Ctrl+C ends the program that feeds us too, and the end of its output can overtake our signal.
                terminal.Cancellation.WaitHandle.WaitOne(block.Count == 0 && paths.Contains(InputFile.StandardInput) ? SignalDelay : TimeSpan.Zero);
                break;
            }
        }

        terminal.Cancellation.ThrowIfCancellationRequested();
        return block.Count;
    }

    /// <summary>Prints what has been skipped or assumed since the last call.</summary>
    public void PrintNotes()
    {
        TakeNotes();
        notes.ForEach(terminal.Note);
        notes.Clear();
    }

    public void Dispose() => table.Dispose();

    private void TakeNotes()
    {
        notes.AddRange(table.Notes.Select(note => $"{table.Name}: {note}"));
        table.Notes.Clear();
    }

    private bool OpenNext()
    {
        if (file == paths.Length - 1)
        {
            return false;
        }

        TakeNotes();
        earlierRows += table.Rows;
        table.Dispose();
        table = Table.Open(paths[++file], settings, shard, terminal);
        Use(firstChoice.In(table, settings, InputFile.NameOf(paths[0])));
        return true;
    }

    private void Use(ColumnChoice choice)
    {
        columns = [.. choice.Coordinates, .. choice.Weights];
        IsComplex |= choice.Weights is [_, _];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadWeighted(PointBlock block)
    {
        int width = columns.Length, dimension = Dimension;
        cells = cells.Length < block.Capacity * width ? new double[block.Capacity * width] : cells;
        int count = table.Read(columns, cells.AsSpan(0, (block.Capacity - block.Count) * width));
        for (int row = 0, to = block.Count; row < count; row++, to++)
        {
            for (int k = 0; k < dimension; k++)
            {
                block.Points[to * dimension + k] = cells[row * width + k];
            }

            double weight = block.Weights[to] = cells[row * width + dimension];
            block.ComplexWeights[to] = new(weight, width > dimension + 1 ? cells[row * width + dimension + 1] : 0);
            if (weight < 0 && !settings.IsSigned)
            {
                throw table.Fault(row, columns[dimension], $"the weight {weight} is negative, which only 'quaddsl prune --kind signed' takes.");
            }
        }

        return count;
    }
}
