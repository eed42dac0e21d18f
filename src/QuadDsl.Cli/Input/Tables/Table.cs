namespace QuadDsl.Cli.Input;

/// <summary>One file of numbers in columns, read once from start to end. Each format has a subclass.</summary>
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

    /// <summary>Reads this shard's next rows, and returns how many; 0 at the end. Every value is finite.</summary>
    /// <param name="columns">The columns to read; the same in every call.</param>
    /// <param name="cells">Receives the values, one row after another.</param>
    public abstract int Read(int[] columns, Span<double> cells);

    /// <summary>Whether a column holds words, such as labels or remarks, and so cannot be a variable.</summary>
    public abstract bool IsText(int column);

    /// <summary>The error for a cell in a row that the latest <see cref="Read"/> gave.</summary>
    public InvalidProblemException Fault(int row, int column, string cause)
    {
        string? columnName = Header?.ElementAtOrDefault(column);
        string label = string.IsNullOrEmpty(columnName) ? "" : $" ({Excerpt.Of(columnName)})";
        return new InvalidProblemException($"{Name}, {Place(row)}, column {column + 1}{label}: {cause}");
    }

    public abstract void Dispose();

    /// <summary>Where in the file a row of the latest <see cref="Read"/> is, such as "line 7".</summary>
    protected abstract string Place(int row);
}
