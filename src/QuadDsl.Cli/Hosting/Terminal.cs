using System.Text;

namespace QuadDsl.Cli.Hosting;

/// <summary>All that a command knows of its process, so that tests can run commands side by side in theirs.</summary>
/// <param name="Input">Opens standard input.</param>
/// <param name="Output">Standard output, which carries results alone.</param>
/// <param name="Error">Standard error: summaries, warnings and progress.</param>
/// <param name="Variable">Looks up an environment variable.</param>
internal sealed record Terminal(Func<Stream> Input, Stream Output, TextWriter Error, Func<string, string?> Variable)
{
    /// <summary>Large enough that a long rule takes few system calls, since standard output has no buffer of its own.</summary>
    private const int WriterBufferCharacters = 1 << 14;

    /// <summary>Whether a person is watching standard error.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Set by Ctrl+C.</summary>
    public CancellationToken Cancellation { get; init; }

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        if (!interactive)
        {
            // Or .NET would send a keypad code to standard output whenever that is a terminal, as mpirun makes it.
            Environment.SetEnvironmentVariable("TERM", null);
        }

        return new Terminal(Console.OpenStandardInput, Console.OpenStandardOutput(), Console.Error, Environment.GetEnvironmentVariable)
        {
            IsInteractive = interactive,
            Cancellation = cancellation,
        };
    }

    /// <summary>Writes UTF-8 with line feeds on every platform, and leaves the stream open.</summary>
    public static StreamWriter Writer(Stream stream)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new StreamWriter(stream, encoding, WriterBufferCharacters, leaveOpen: true) { NewLine = "\n" };
    }

    public void Warn(string message) => Error.WriteLine($"quaddsl: warning: {message}");

    public void Note(string message) => Error.WriteLine($"quaddsl: {message}");
}
