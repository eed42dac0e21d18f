using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Input;

/// <summary>Opens what the user names as input. A file that cannot be opened is bad input.</summary>
internal static class InputFile
{
    public const string StandardInput = "-";

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    public static Stream Open(string path, Terminal terminal)
    {
        try
        {
            if (path == StandardInput)
            {
                return terminal.Input();
            }

            // The readers have buffers of their own.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidProblemException($"{path}: {Cause(path, error)}", error);
        }
    }

    /// <summary>Refuses a file that <see cref="Open"/> would refuse, without reading it.</summary>
    public static void RequireReadable(string path, Terminal terminal) => Open(path, terminal).Dispose();

    public static string ReadText(string path, Terminal terminal)
    {
        using var input = new PeekStream(Open(path, terminal));
        using var reader = TextDecoding.Open(input, encodingName: null);
        return reader.ReadToEnd();
    }

    private static string Cause(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "this is a folder, not a file.";
        }

        return File.Exists(path) ? error.Message : "there is no such file.";
    }
}
