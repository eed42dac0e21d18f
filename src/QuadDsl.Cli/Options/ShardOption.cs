using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Options;

/// <summary><c>--shard</c>.</summary>
internal sealed class ShardOption(Command command)
{
    private readonly Option<string> option = command.AddFlag(
        "--shard",
        "I/N|auto",
        $"Do share I of N, counted from 0; auto takes both from Open MPI or Slurm. {Shard.Placeholder} in --out stands for I.");

    public Shard Read(ParseResult parsed, Terminal terminal) => Shard.Parse(parsed.GetValue(option), terminal.Variable);
}
