using QuadDsl.Cli.Hosting;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Standard output, or a file that is replaced only once all of it is written.</summary>
internal sealed class Destination
{
    private const string StandardOutput = "-";

    private readonly Terminal terminal;

    /// <summary>Refuses now what would fail after the work is done.</summary>
    public Destination(string? path, Terminal terminal, string flag = "--out")
    {
        this.terminal = terminal;
        if (path is not (null or StandardOutput))
        {
            RequireFileInFolder(path, flag);
            FilePath = path;
        }
    }

    /// <summary>Null for standard output.</summary>
    public string? FilePath { get; }

    /// <summary>The file's extension in small letters, with its point; empty if there is none.</summary>
    public string Extension => Path.GetExtension(FilePath ?? "").ToLowerInvariant();

    public void Write(Action<Stream> write)
    {
        if (FilePath is null)
        {
            write(terminal.Output);
            terminal.Output.Flush();
            return;
        }

        try
        {
            AtomicFile.Write(FilePath, write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{FilePath} could not be written, and is left as it was. {error.Message}", error);
        }
    }

    public void WriteText(Action<TextWriter> write) => Write(stream =>
    {
        using var writer = Terminal.Writer(stream);
        write(writer);
    });

    private static void RequireFileInFolder(string path, string flag)
    {
        if (Path.GetFileName(path) is "" || Directory.Exists(path))
        {
            throw new InvalidProblemException($"{flag} needs the name of a file, but '{path}' is not one.");
        }

        if (new FileInfo(path).Directory is { Exists: false } folder)
        {
            throw new InvalidProblemException($"{flag}: there is no folder {folder.FullName}.");
        }
    }
}
