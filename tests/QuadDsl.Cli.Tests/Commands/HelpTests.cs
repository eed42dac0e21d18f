using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Tests.Commands;

public sealed class HelpTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void EveryCommandHasExamplesThatUseItsOwnFlags()
    {
        string overview = session.Run().Succeeded().Output;
        string examples = overview[overview.IndexOf("Examples:", StringComparison.Ordinal)..];
        string[] commands = [.. Regex.Matches(examples, @"(?m)^  quaddsl (\w+)").Select(match => match.Groups[1].Value)];
        Assert.Superset(new HashSet<string> { "rule", "emit" }, commands.ToHashSet());
        foreach (string command in commands)
        {
            string[] help = session.Run(command, "-h").Succeeded().Output.Split("Examples:");
            Assert.Contains($"quaddsl {command} ", help[1]);
            Assert.All(Regex.Matches(help[1], "--[a-z-]+"), flag => Assert.Contains($"  {flag.Value} ", help[0]));
        }
    }

    [Fact]
    public void AnUnknownCommandIsNamed() => session.Run("rul").Failed(2, "'rul'", "quaddsl --help");
}
