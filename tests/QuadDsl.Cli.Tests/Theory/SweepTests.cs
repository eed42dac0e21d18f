using System.Globalization;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Tests.Theory;

public sealed class SweepTests : IDisposable
{
    private static readonly string[] Paper =
    [
        "--measure", "x ~ Normal(0, 1)",
        "--let", "psi = |x + 1/2|^0.49 * |x - 1/2|^0.49",
        "--basis", "1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24",
        "--basis", "hermite(n, x) for n in 1..N-3",
        "--functional", "integral(psi * f)",
        "--approximation-weight", "induced",
    ];

    private static readonly string[] Small =
    [
        "sweep", "--measure", "x ~ Uniform(0, 1)", "--basis", "polynomials(p)",
        "--over", "p=1..5:2", "--alpha", "1.1..1.3:0.1", "--sampler", "standard,induced", "--trials", "100",
    ];

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    // Rows of the data that Bělík, Narayan and Turnage published. The factors cover the noise of 1000 trials on each side.
    [Theory]
    [InlineData("standard,8,5.5,92,0,0.796062,5.45471,4.82924,24.2912,0.068,0")]
    [InlineData("induced,4,2.5,14,0.281,0.764182,2.45032,0.774379,4.30658,0.444,0")]
    [InlineData("induced,12,10.0,299,0.95,0.761914,66.8357,0.608077,3.62655,0.08,0")]
    [InlineData("induced,60,2.5,615,0.001,0.762255,5.1657e+21,3.30996,12.3568,0,0")]
    [InlineData("mixture,8,5.5,92,0.491,0.761992,2.91982,0.562895,2.54528,0.283,0")]
    [InlineData("mixture,40,2.5,369,0,0.761802,4.11588e+12,0.974626,3.91856,0,0")]
    public void AgreesWithThePublishedData(string row)
    {
        string[] theirs = row.Split(',');
        var outcome = session.Run(["sweep", .. Paper, "--over", $"N={theirs[1]}", "--alpha", theirs[2], "--sampler", theirs[0]]);
        string[] ours = Lines(outcome)[1].Split(',');
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        Assert.Equal((theirs[0], theirs[1], theirs[3], theirs[10]), (ours[0], ours[1], ours[3], ours[10]));
        Assert.All([4, 9], column => Assert.Equal(Number(theirs[column]), Number(ours[column]), 0.1));
        (int Column, double Factor)[] quantiles = [(5, 1.02), (6, 1.5), (7, 1.4), (8, 1.6)];
        foreach (var (column, factor) in quantiles)
        {
            Assert.InRange(Number(ours[column]) / Number(theirs[column]), 1 / factor, factor);
        }
    }

    [Fact]
    public void RowsDependNeitherOnThreadsNorOnShards()
    {
        string[] whole = Lines(session.Run([.. Small, "--threads", "1"]));
        Assert.EndsWith("positive,singular,p", whole[0]);
        Assert.Equal(["1.1", "1.2", "1.3"], whole[1..4].Select(row => row.Split(',')[2]));
        Assert.StartsWith("induced,6,1.3,14,", whole[^1]);
        Assert.Equal(whole, Lines(session.Run([.. Small, "--threads", "3"])));

        var parts = Enumerable.Range(0, 4).Select(shard => session.Run([.. Small, "--shard", $"{shard}/4"]).Succeeded().Output);
        string merged = session.Write("all.csv", string.Concat(parts));
        Assert.Contains("18 were kept", session.Run([.. Small, "--out", merged, "--resume"]).Succeeded().Error);
        Assert.Equal(whole, File.ReadAllLines(merged));
    }

    [Fact]
    public void ResumesAfterAFailureOrACutRow()
    {
        string table = session.Write("table.csv", "old");
        string partial = table + ".partial";
        var failingAtThirdSpace = Small.Select(word => word == "p=1..5:2" ? "p=1,3,-1" : word);
        session.Run([.. failingAtThirdSpace, "--out", table]).Failed(ExitCode.BadInput, "6 finished cells", "--resume");
        Assert.Equal("old", File.ReadAllText(table));

        File.WriteAllText(partial, File.ReadAllText(partial)[..^5]);
        session.Run([.. Small, "--out", table, "--resume", "--seed", "2"]).Failed(ExitCode.BadInput, "another declaration, seed");
        Assert.Contains("5 were kept", session.Run([.. Small, "--out", table, "--resume"]).Succeeded().Error);
        Assert.Equal(Lines(session.Run(Small)), File.ReadAllLines(table));
        Assert.False(File.Exists(partial));
    }

    [Theory]
    [InlineData("ascending ranges", "--over", "p=5..1")]
    [InlineData("NAME=LIST", "--over", "4,8")]
    [InlineData("must be positive", "--set", "p=2", "--alpha", "0")]
    [InlineData("limit", "--set", "p=2", "--alpha", "1e9")]
    [InlineData("needs --out", "--set", "p=2", "--resume")]
    [InlineData(".png or .svg", "--set", "p=2", "--plot", "a.pdf")]
    public void RefusesBadInput(string message, params string[] flags) =>
        session.Run([.. Small[..5], .. flags]).Failed(ExitCode.BadInput, message);

    private static string[] Lines(Outcome outcome) => outcome.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
