using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Sweeps;

/// <summary>
/// Keeps each finished row: on standard output at once, or in FILE.partial until the whole of FILE can
/// be written. Both are plain tables, so a resumed sweep may also start from an earlier or a merged one.
/// </summary>
internal sealed class Journal(Destination destination, string header, Terminal terminal) : IDisposable
{
    private StreamWriter? writer;
    private FileStream? file;

    /// <summary>The file of finished rows; null if the table goes to standard output or to a device.</summary>
    public string? Path { get; } = destination.Path is { } path && !Rules.AtomicFile.IsDevice(System.IO.Path.GetFullPath(path)) ? path + ".partial" : null;

    /// <summary>The whole rows of the table and of an interrupted run. A row that was cut short has no line end, and is dropped.</summary>
    public List<string> Read()
    {
        if (Path is null)
        {
            throw new InvalidProblemException("--resume needs --out FILE, beside which the finished cells are kept.");
        }

        string source = File.Exists(Path) ? Path : destination.Path!;
        string[] lines = File.Exists(source) ? [.. File.ReadAllText(source).Split('\n').SkipLast(1).Select(line => line.TrimEnd('\r'))] : [];
        return lines is [] || lines[0] == header
            ? [.. lines.Where(line => line != header && line.Count(',') == header.Count(','))]
            : throw new InvalidProblemException($"--resume: {source} is not from this sweep, since its columns are others.");
    }

    /// <summary>Starts the table afresh, with the rows that are kept from before.</summary>
    public void Start(IEnumerable<string> kept)
    {
        if (Path is not null)
        {
            new Destination(Path, terminal).WriteText(text => Write(text, kept));
            writer = Terminal.Writer(file = new(Path, FileMode.Append, FileAccess.Write, FileShare.Read));
        }
    }

    public void Add(string row)
    {
        if (writer is null && destination.Path is null)
        {
            (writer = Terminal.Writer(terminal.Output)).WriteLine(header);
        }

        writer?.WriteLine(row);
        writer?.Flush();
    }

    public void Finish(IEnumerable<string> rows)
    {
        if (destination.Path is not null || writer is null)
        {
            destination.WriteText(text => Write(text, rows));
        }

        Dispose();
        if (Path is not null)
        {
            File.Delete(Path);
        }
    }

    public void Dispose()
    {
        writer?.Dispose();
        file?.Dispose();
        (writer, file) = (null, null);
    }

    private void Write(TextWriter text, IEnumerable<string> rows) => text.Write(string.Concat(rows.Prepend(header).Select(row => row + "\n")));
}
