using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Options;

/// <summary><c>--threads</c> and <c>--out</c>, which every command that computes takes.</summary>
internal sealed class CommonOptions
{
    /// <summary>A larger count is far more likely to be a typing mistake than a machine.</summary>
    private const int MostThreads = 4096;

    private readonly NumberOption threads;
    private readonly Option<string> output;

    /// <summary>Adds the flags to a command, with a sentence on its <paramref name="formats"/> if it has several.</summary>
    public CommonOptions(Command command, string formats = "")
    {
        threads = new NumberOption(
            command, "--threads", "COUNT", "The most threads to use; the result is the same for any. Default: one for each processor.");
        output = AddOutput(command, formats);
    }

    public static Option<string> AddOutput(Command command, string formats = "") =>
        command.AddFlag("--out", "FILE", $"Write to this file instead of standard output. {formats}".TrimEnd());

    /// <summary>The engine's settings, with the thread count and Ctrl+C.</summary>
    public QuadratureOptions ReadEngineOptions(ParseResult parsed, Terminal terminal) => new()
    {
        Threads = threads.ReadInt(parsed, 1, MostThreads) ?? Environment.ProcessorCount,
        Cancellation = terminal.Cancellation,
    };

    /// <summary>Where the result goes. Call it before computing: it refuses a place that cannot be written.</summary>
    public Destination ReadDestination(ParseResult parsed, Terminal terminal, Shard? shard = null)
    {
        string? path = parsed.GetValue(output);
        if (path is not null && shard is not null)
        {
            path = shard.FileFor(path);
        }

        return new Destination(path, terminal);
    }
}
