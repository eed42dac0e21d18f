using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Input;

/// <summary>One file of numbers in columns, read once from start to end.</summary>
/// <param name="name">The file's name in messages.</param>
internal abstract class Table(string name) : IDisposable
{
    public string Name => name;

    /// <summary>The file's own names for its columns; null if it has none.</summary>
    public abstract string[]? Header { get; }

    public abstract int Width { get; }

    /// <summary>The number of leading columns that hold no data: a margin, or the row labels of pandas or R.</summary>
    public virtual int Margin => 0;

    /// <summary>The rows in the file, those of other shards included. Final once <see cref="Read"/> has returned 0.</summary>
    public abstract long Rows { get; }

    /// <summary>What was skipped or assumed, a sentence each.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Opens a file, or standard input, by what it holds and not by its name.</summary>
    public static Table Open(string path, TableSettings settings, Shard shard, Terminal terminal)
    {
        string name = InputFile.NameOf(path);
        var input = new PeekStream(InputFile.Open(path, terminal));
        try
        {
            return input.Start switch
            {
                var start when start.StartsWith(NpyHeader.Magic) => new NpyTable(name, input, shard),
                [0x1f, 0x8b, ..] => throw new InvalidProblemException($"{name} is compressed. Pipe it through zcat, and give - as the file."),
                [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] =>
                    throw new InvalidProblemException($"{name} is a workbook or an archive. Save the points as CSV, or as one .npy array."),
                _ => new TextTable(name, input, settings, shard),
            };
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>Reads this shard's next rows, and returns how many; 0 at the end. Every value is finite.</summary>
    /// <param name="columns">The columns to read; the same in every call.</param>
    /// <param name="cells">Receives the values, one row after another.</param>
    public abstract int Read(int[] columns, Span<double> cells);

    /// <summary>Whether a column holds words, such as labels or remarks, and so cannot be a variable.</summary>
    public abstract bool IsText(int column);

    /// <summary>The error for a cell in a row that the latest <see cref="Read"/> gave.</summary>
    public InvalidProblemException Fault(int row, int column, string cause) =>
        new($"{Name}, {Place(row)}, column {column + 1}{(column < Header?.Length && Header[column] != "" ? $" ({Excerpt(Header[column])})" : "")}: {cause}");

    public abstract void Dispose();

    /// <summary>A file's text, made short and safe for a terminal.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        string.Concat(text[..Math.Min(text.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c)) + (text.Length > 40 ? "…" : "");

    protected abstract string Place(int row);
}
