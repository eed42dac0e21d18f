using System.Numerics;
using System.Runtime.CompilerServices;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Input;

/// <summary>Streams weighted points from one file after another, in memory that does not grow with their number.</summary>
internal sealed class PointReader : IDisposable
{
    /// <summary>The points that <see cref="ReadAll"/> reads at a time. The result is the same for any number.</summary>
    private const int BlockPoints = 4096;

    /// <summary>Long enough for a signal to reach its handler, and too short to notice at the end of a run.</summary>
    private static readonly TimeSpan SignalDelay = TimeSpan.FromMilliseconds(30);

    private readonly string[] paths;
    private readonly TableSettings settings;
    private readonly Shard shard;
    private readonly Terminal terminal;
    private readonly ColumnChoice firstChoice;
    private readonly List<string> notes = [];

    private int fileIndex;
    private Table table;

    /// <summary>The columns to read from the present file: the coordinates, then the weight.</summary>
    private int[] columns = [];

    /// <summary>Rows with weights, before those are parted from the coordinates.</summary>
    private double[] weightedRows = [];

    private long rowsOfEarlierFiles;

    /// <summary>Opens the first file, whose columns name the variables.</summary>
    public PointReader(string[] paths, TableSettings settings, Shard shard, Terminal terminal)
    {
        this.paths = paths;
        this.settings = settings;
        this.shard = shard;
        this.terminal = terminal;

        // A misspelt last file should not wait for the others to be read.
        foreach (string missing in paths.Where(path => path != InputFile.StandardInput && !File.Exists(path)))
        {
            InputFile.RequireReadable(missing, terminal);
        }

        table = TableFormats.Open(paths[0], settings, shard, terminal);
        try
        {
            firstChoice = ColumnSearch.Choose(table, settings);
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

    public bool HasWeights => firstChoice.HasWeights;

    /// <summary>Whether a file opened so far has complex weights.</summary>
    public bool IsComplex { get; private set; }

    /// <summary>M: the rows of all files and all shards. Final once <see cref="Read"/> has returned 0.</summary>
    public long Rows => rowsOfEarlierFiles + table.Rows;

    /// <summary>Reads a whole file, for a <c>Samples</c> measure.</summary>
    public static PointSet ReadAll(string path, TableSettings settings, Terminal terminal)
    {
        using var reader = new PointReader([path], settings, Shard.Whole, terminal);
        var block = new PointBlock(reader.Dimension, BlockPoints);
        List<double> points = [];
        List<double> weights = [];
        while (reader.Read(block) > 0)
        {
            points.AddRange(block.Points.AsSpan(0, block.Count * reader.Dimension));
            if (reader.HasWeights)
            {
                weights.AddRange(block.Weights.AsSpan(0, block.Count));
            }
        }

        reader.PrintNotes();
        if (points.Count == 0)
        {
            throw new InvalidProblemException($"{InputFile.NameOf(path)} has no rows of numbers.");
        }

        return new PointSet(reader.Dimension, points.ToArray(), weights.ToArray());
    }

    /// <summary>Fills a block with the next points, and returns how many. Only the last block is not full.</summary>
    public int Read(PointBlock block)
    {
        block.Count = 0;
        while (block.Count < block.Capacity)
        {
            int count = HasWeights ? AppendWeighted(block) : AppendUnweighted(block);
            block.Count += count;
            if (count == 0 && !TryOpenNext())
            {
                break;
            }
        }

        // Ctrl+C ends the program that feeds us too, and the end of its output can overtake our signal.
        if (block.Count == 0 && paths.Contains(InputFile.StandardInput))
        {
            terminal.Cancellation.WaitHandle.WaitOne(SignalDelay);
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

    private bool TryOpenNext()
    {
        if (fileIndex == paths.Length - 1)
        {
            return false;
        }

        TakeNotes();
        rowsOfEarlierFiles += table.Rows;
        table.Dispose();

        fileIndex++;
        table = TableFormats.Open(paths[fileIndex], settings, shard, terminal);
        var choice = ColumnSearch.Choose(table, settings);
        Use(choice.AlignedWith(firstChoice, table.Name, InputFile.NameOf(paths[0])));
        return true;
    }

    private void Use(ColumnChoice choice)
    {
        columns = [.. choice.Coordinates, .. choice.Weights];
        IsComplex |= choice.HasComplexWeights;
    }

    /// <summary>Writes rows after the block's last point, and returns how many.</summary>
    private int AppendUnweighted(PointBlock block) => table.Read(columns, block.Points.AsSpan(block.Count * Dimension));

    /// <inheritdoc cref="AppendUnweighted"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AppendWeighted(PointBlock block)
    {
        int width = columns.Length;
        int dimension = Dimension;
        bool hasImaginaryPart = width > dimension + 1;
        if (weightedRows.Length < block.Capacity * width)
        {
            weightedRows = new double[block.Capacity * width];
        }

        int room = block.Capacity - block.Count;
        int count = table.Read(columns, weightedRows.AsSpan(0, room * width));
        for (int row = 0; row < count; row++)
        {
            int rowStart = row * width;
            int point = block.Count + row;
            for (int k = 0; k < dimension; k++)
            {
                block.Points[(point * dimension) + k] = weightedRows[rowStart + k];
            }

            double weight = weightedRows[rowStart + dimension];
            if (weight < 0 && !settings.IsSigned)
            {
                throw NegativeWeight(row, weight);
            }

            double imaginary = hasImaginaryPart ? weightedRows[rowStart + dimension + 1] : 0;
            block.Weights[point] = weight;
            block.ComplexWeights[point] = new Complex(weight, imaginary);
        }

        return count;
    }

    private InvalidProblemException NegativeWeight(int row, double weight) =>
        table.Fault(row, columns[Dimension], $"the weight {weight} is negative, which only 'quaddsl prune --kind signed' takes.");
}
