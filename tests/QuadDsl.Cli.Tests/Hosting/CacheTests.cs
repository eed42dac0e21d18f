using QuadDsl.Cli.Compiling;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Tests.Commands;

namespace QuadDsl.Cli.Tests.Hosting;

public sealed class CacheTests : IDisposable
{
    private readonly Session session = new();

    public CacheTests() => session.Variables[CacheFolder.Variable] = session.PathOf("cache");

    private string[] Entries => Directory.GetFiles(session.PathOf("cache"));

    public void Dispose() => session.Dispose();

    [Fact]
    public void ANewValueNeedsNoCompiling()
    {
        session.Run(RuleTests.Cubic).Succeeded();
        var longAgo = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(Entries.Single(), longAgo);
        Assert.Equal(5, session.Run([.. RuleTests.Line, "--set", "b=5", "--set", "p=7"]).Integrate(_ => 1), 1e-12);
        Assert.Equal(longAgo, File.GetLastWriteTimeUtc(Entries.Single()));
    }

    [Fact]
    public void ADamagedEntryIsReplaced()
    {
        var first = session.Run(RuleTests.Cubic).Succeeded();
        byte[] good = File.ReadAllBytes(Entries.Single());
        byte[] flipped = [.. good];
        flipped[good.Length / 2] ^= 1;
        foreach (byte[] damaged in new[] { [], good[..^100], flipped })
        {
            File.WriteAllBytes(Entries.Single(), damaged);
            Assert.Equal(first, session.Run(RuleTests.Cubic));
            Assert.Equal(good, File.ReadAllBytes(Entries.Single()));
        }
    }

    [Fact]
    public void AnotherBuildUsesNoOldEntryEvenUnderItsName()
    {
        Source[] sources = [new("A.cs", "class A;", [])];
        var terminal = session.Terminal(Stream.Null, TextWriter.Null);
        new AssemblyCache(terminal, "old").GetOrCompile(sources);
        string old = Entries.Single();
        new AssemblyCache(terminal, "new").GetOrCompile(sources);
        string upgraded = Entries.Single(entry => entry != old);
        byte[] expected = File.ReadAllBytes(upgraded);
        File.Copy(old, upgraded, overwrite: true);
        new AssemblyCache(terminal, "new").GetOrCompile(sources);
        Assert.Equal(expected, File.ReadAllBytes(upgraded));
    }

    [Fact]
    public async Task ParallelRunsAgree()
    {
        Task<Outcome> StartRun() => Task.Factory.StartNew(() => session.Run(RuleTests.Cubic), TaskCreationOptions.LongRunning);

        var outcomes = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => StartRun()));
        Assert.Single(outcomes.Distinct()).Succeeded();
        Assert.Single(Entries);
    }

    /// <summary>A file in the place of the home folder, since permissions would not stop root.</summary>
    [Fact]
    public void AHomeThatCannotBeWrittenOnlyCostsTime()
    {
        session.Variables.Clear();
        string rule = session.Run(RuleTests.Cubic).Succeeded().Output;
        session.Variables["HOME"] = session.Variables["LOCALAPPDATA"] = session.Write("home", "");
        var outcome = session.Run(RuleTests.Cubic).Succeeded();
        Assert.Equal(rule, outcome.Output);
        Assert.Contains(CacheFolder.Variable, outcome.Error);
    }
}
