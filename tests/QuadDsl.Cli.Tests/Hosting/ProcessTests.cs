using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Tests.Commands;

namespace QuadDsl.Cli.Tests.Hosting;

public sealed class ProcessTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public async Task TheVersionIsThePackages()
    {
        using var process = session.Start("--version");
        Assert.StartsWith(typeof(ISpace).Assembly.GetName().Version!.ToString(3), (await Outcome.Of(process)).Succeeded().Output);
    }

    [Fact]
    public async Task PipedOutputIsPlainInAnyLocale()
    {
        var expected = session.Run(RuleTests.Cubic).Succeeded();
        session.Variables["LC_ALL"] = "de_DE.UTF-8";
        session.Variables["TERM"] = "xterm-256color";
        using var process = session.Start(RuleTests.Cubic);
        var outcome = await Outcome.Of(process);
        Assert.Equal(expected, outcome with { Error = outcome.Error.ReplaceLineEndings("\n") });
        Assert.DoesNotContain('\e', outcome.Output + outcome.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ProgressIsShownOnlyToAPerson(bool interactive)
    {
        using var error = new StringWriter();
        using (var bar = new ProgressBar(session.Terminal(Stream.Null, error) with { IsInteractive = interactive }, "Starting"))
        {
            bar.Report(new QuadratureProgress("Rows [a]", 5, 10));
            for (int waits = interactive ? 600 : 10; waits > 0 && error.GetStringBuilder().Length == 0; waits--)
            {
                await Task.Delay(100);
            }
        }

        Assert.Equal(interactive, error.ToString().Contains("Rows [a] 5/10", StringComparison.Ordinal));
        Assert.Equal(interactive, error.ToString() != "");
    }

    /// <summary>SIGTERM shares its handler with Ctrl+C, whose signal a background job ignores.</summary>
    [UnixFact]
    public async Task ASignalEndsARunThatIsWaitingForInput()
    {
        string path = session.Write("rule.csv", "old");
        session.Input = "x\n1\n"u8.ToArray();
        string[] command = ["rule", "--measure", "x ~ Samples('-')", "--basis", "1"];
        session.Run(command).Succeeded();
        using var process = session.Start([.. command, "--out", path]);

        // More than a pipe holds, so the tool is reading by the time this returns.
        await process.StandardInput.WriteAsync(string.Concat(Enumerable.Repeat("0.5\n", 200_000)));
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        (await Outcome.Of(process)).Failed(1, "Interrupted");
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void ACachedRunLoadsNeitherTheCompilerNorTheProgressBar()
    {
        string expected = session.Run(RuleTests.Cubic).Succeeded().Output;
        var context = new FreshContext();
        var tool = context.LoadFromAssemblyName(typeof(Tool).Assembly.GetName());
        using var output = new MemoryStream();
        var terminalType = tool.GetType(typeof(Terminal).FullName!)!;
        Func<string, string?> environment = session.Variables.GetValueOrDefault;
        object terminal = Activator.CreateInstance(terminalType, () => Stream.Null, output, TextWriter.Null, environment)!;
        tool.GetType(typeof(Tool).FullName!)!.GetMethod(nameof(Tool.Run))!.Invoke(null, [RuleTests.Cubic, terminal]);

        Assert.Equal(expected, System.Text.Encoding.UTF8.GetString(output.ToArray()));
        string[] loaded = [.. context.Assemblies.Select(assembly => assembly.GetName().Name!)];
        Assert.Contains("QuadDsl.Engine", loaded);
        Assert.All(loaded, name => Assert.DoesNotMatch("CodeAnalysis|Basic.Reference|Spectre|ScottPlot", name));
    }

    /// <summary>Loads the tool and what it needs afresh, apart from what other tests have loaded.</summary>
    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            string path = Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
