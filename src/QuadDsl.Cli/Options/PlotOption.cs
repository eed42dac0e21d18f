using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Options;

/// <summary><c>--plot</c>. It knows nothing of ScottPlot, which so is loaded only when a picture is drawn.</summary>
internal sealed class PlotOption(Command command, string subject)
{
    private readonly Option<string> option = command.AddFlag("--plot", "FILE", $"Draw {subject}, to a .png or .svg file.");

    /// <summary>Where the picture goes; null if none is wanted. Call it before computing.</summary>
    public Destination? Read(ParseResult parsed, Terminal terminal, Shard? shard = null)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return null;
        }

        if (Path.GetExtension(path).ToLowerInvariant() is not (".png" or ".svg"))
        {
            throw new InvalidProblemException($"--plot needs a file that ends in .png or .svg, but was given '{path}'.");
        }

        return new Destination(shard?.FileFor(path) ?? path, terminal, option.Name);
    }
}
