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
            return path == StandardInput ? terminal.Input() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file." : File.Exists(path) ? error.Message : "there is no such file.";
            throw new InvalidProblemException($"{path}: {cause}", error);
        }
    }

    public static string ReadText(string path, Terminal terminal)
    {
        using var input = new PeekStream(Open(path, terminal));
        using var reader = TextDecoding.Open(input, null);
        return reader.ReadToEnd();
    }
}
