using QuadDsl.Cli.Hosting;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Standard output, or a file that is replaced only once all of it is written.</summary>
internal sealed class Destination
{
    private readonly Terminal terminal;

    /// <summary>Refuses now what would fail after the work is done.</summary>
    public Destination(string? path, Terminal terminal, string flag = "--out")
    {
        (Path, this.terminal) = (path == "-" ? null : path, terminal);
        if (Path is not null && (System.IO.Path.GetFileName(Path) is "" || Directory.Exists(Path)))
        {
            throw new InvalidProblemException($"{flag} needs the name of a file, but '{Path}' is not one.");
        }

        if (Path is not null && new FileInfo(Path).Directory is { Exists: false } folder)
        {
            throw new InvalidProblemException($"{flag}: there is no folder {folder.FullName}.");
        }
    }

    /// <summary>The file; null for standard output.</summary>
    public string? Path { get; }

    public void Write(Action<Stream> write)
    {
        if (Path is null)
        {
            write(terminal.Output);
            terminal.Output.Flush();
            return;
        }

        try
        {
            AtomicFile.Write(Path, write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{Path} could not be written, and is left as it was. {error.Message}", error);
        }
    }

    public void WriteText(Action<TextWriter> write) => Write(stream =>
    {
        using var writer = Terminal.Writer(stream);
        write(writer);
    });
}
