using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Options;

/// <summary><c>--threads</c> and <c>--out</c>, which every command that computes takes.</summary>
internal sealed class CommonOptions
{
    private const int MostThreads = 4096;

    private readonly NumberOption threads;
    private readonly Option<string> output;

    public CommonOptions(Command command, string formats = "")
    {
        threads = new(command, "--threads", "COUNT", "The most threads to use; the result is the same for any. Default: one for each processor.");
        command.Add(output = new("--out") { Description = $"Write to this file instead of standard output. {formats}".Trim(), HelpName = "FILE" });
    }

    /// <summary>The engine's settings, with the thread count and Ctrl+C.</summary>
    public QuadratureOptions Engine(ParseResult parsed, Terminal terminal) =>
        new() { Threads = (int)(threads.Whole(parsed, 1, MostThreads) ?? Environment.ProcessorCount), Cancellation = terminal.Cancellation };

    /// <summary>Where the result goes. Call it before computing: it refuses a place that cannot be written.</summary>
    public Destination Destination(ParseResult parsed, Terminal terminal, Shard? shard = null) =>
        new(parsed.GetValue(output) is { } path ? shard?.FileFor(path) ?? path : null, terminal);
}
