using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Options;

/// <summary><c>--plot</c>. It knows nothing of ScottPlot, which so is loaded only when a picture is drawn.</summary>
internal sealed class PlotOption
{
    private readonly Option<string> option;

    public PlotOption(Command command, string subject) =>
        command.Add(option = new("--plot") { Description = $"Draw {subject}, to a .png or .svg file.", HelpName = "FILE" });

    /// <summary>Where the picture goes; null if none is wanted. Call it before computing.</summary>
    public Destination? Read(ParseResult parsed, Terminal terminal, Shard? shard = null) => parsed.GetValue(option) is not { } path ? null
        : Path.GetExtension(path).ToLowerInvariant() is ".png" or ".svg" ? new(shard?.FileFor(path) ?? path, terminal, option.Name)
        : throw new InvalidProblemException($"--plot needs a file that ends in .png or .svg, but was given '{path}'.");
}
