using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Sweeps;

/// <summary>
/// Keeps each finished row: on standard output at once, or in FILE.partial until the whole of FILE can
/// be written. Both are plain tables, so a resumed sweep may also start from an earlier or a merged one.
/// </summary>
internal sealed class Journal(Destination destination, string header, Terminal terminal) : IDisposable
{
    /// <summary>Where rows go as they are finished. Null before <see cref="Start"/>, and for a device.</summary>
    private StreamWriter? writer;

    private FileStream? partialFile;

    /// <summary>The file of finished rows; null if the table goes to standard output or to a device.</summary>
    public string? PartialPath { get; } = PartialPathFor(destination.FilePath);

    /// <summary>The whole rows of an interrupted run, or else of the table.</summary>
    public List<string> Read()
    {
        if (PartialPath is null)
        {
            throw new InvalidProblemException("--resume needs --out FILE, beside which the finished cells are kept.");
        }

        string source = File.Exists(PartialPath) ? PartialPath : destination.FilePath!;
        if (!File.Exists(source))
        {
            return [];
        }

        // A row that was cut short has no line end, and is dropped.
        var lines = File.ReadAllText(source).Split('\n').SkipLast(1).Select(line => line.TrimEnd('\r')).ToList();
        if (lines.Count > 0 && lines[0] != header)
        {
            throw new InvalidProblemException($"--resume: {source} is not from this sweep, since its columns are others.");
        }

        // The tables of several shards, joined end to end, repeat their header.
        return lines.FindAll(line => line != header && line.Count(',') == header.Count(','));
    }

    /// <summary>Starts the table afresh, with the rows that are kept from before. Call it before <see cref="Add"/>.</summary>
    public void Start(IEnumerable<string> keptRows)
    {
        if (PartialPath is not null)
        {
            WriteTable(new Destination(PartialPath, terminal), keptRows);
            partialFile = new FileStream(PartialPath, FileMode.Append, FileAccess.Write, FileShare.Read);
            writer = Terminal.Writer(partialFile);
        }
        else if (destination.FilePath is null)
        {
            writer = Terminal.Writer(terminal.Output);
            writer.WriteLine(header);
        }
    }

    public void Add(string row)
    {
        writer?.WriteLine(row);
        writer?.Flush();
    }

    /// <summary>Writes the whole table, unless standard output has had it row by row, and removes the partial file.</summary>
    public void Finish(IEnumerable<string> rows)
    {
        bool isWritten = destination.FilePath is null && writer is not null;
        if (!isWritten)
        {
            WriteTable(destination, rows);
        }

        Dispose();
        if (PartialPath is not null)
        {
            File.Delete(PartialPath);
        }
    }

    public void Dispose()
    {
        writer?.Dispose();
        writer = null;
        partialFile?.Dispose();
        partialFile = null;
    }

    private static string? PartialPathFor(string? path) =>
        path is null || AtomicFile.IsDevice(Path.GetFullPath(path)) ? null : path + ".partial";

    private void WriteTable(Destination target, IEnumerable<string> rows) => target.WriteText(text =>
    {
        text.WriteLine(header);
        foreach (string row in rows)
        {
            text.WriteLine(row);
        }
    });
}
