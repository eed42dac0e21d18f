using System.Globalization;
using System.Text;
using QuadDsl.Cli.Tests.Input;

namespace QuadDsl.Cli.Tests.Commands;

public sealed class PruneTests : IDisposable
{
    private static readonly string[] Cubics = ["--basis", "polynomials(3)"];

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("x,y", 70_001)]
    [InlineData("x,y,weight", 5_000)]
    [InlineData("x,y", 3)]
    public void FewOfThePointsKeepTheMoments(string header, int count)
    {
        double[][] rows = Points(count, header.Split(',').Length);
        var outcome = session.Run(["prune", session.Write("points.csv", Csv(header, rows)), .. Cubics]);
        Assert.Equal(["x", "y", "weight"], outcome.Header);
        AssertPruned(rows, outcome);
    }

    [Fact]
    public void TheFormOfTheFileAndTheThreadsDoNotChangeTheRule()
    {
        double[][] rows = Points(40_000, 2);
        string whole = session.Write("a.csv", Csv("x1,x2", rows));
        string expected = session.Run(["prune", whole, "--threads", "1", .. Cubics]).Succeeded().Output;

        string withDecimalCommas = Csv("X1,X2", rows).Replace(',', ';').Replace('.', ',');
        session.Input = [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(withDecimalCommas)];
        Assert.Equal(expected, session.Run(["prune", "-", "--threads", "3", .. Cubics]).Output);
        Assert.Equal(expected, session.Run(["prune", session.Write("a.npy", Npy(rows)), .. Cubics]).Output);

        string start = session.Write("b.csv", Csv("x1,x2", rows[..77]));
        string rest = session.Write("c.npy", Npy(rows[77..]));
        Assert.Equal(expected, session.Run(["prune", start, rest, .. Cubics]).Output);
    }

    [Theory]
    [InlineData("points.csv", "csv", 1001, 3)]
    [InlineData("points.npy", "npy", 1001, 3)]
    [InlineData("points.npy", "csv", 2, 3)]
    [InlineData("points.csv", "npy", 2, 3)]
    public void ShardsOfUnequalSizeMergeToTheSameMoments(string name, string format, int count, int shards)
    {
        double[][] rows = Points(count, 2);
        bool isArray = name.EndsWith("npy", StringComparison.Ordinal);
        string file = isArray ? session.Write(name, Npy(rows)) : session.Write(name, Csv("x1,x2", rows));
        string part = session.PathOf($"part-{{shard}}.{format}");
        session.Variables["SLURM_NTASKS"] = $"{shards}";
        for (int index = 0; index < shards; index++)
        {
            session.Variables["SLURM_PROCID"] = $"{index}";
            string shard = index == 0 ? $"0/{shards}" : "auto";
            session.Run(["prune", file, "--shard", shard, "--out", part, .. Cubics]).Succeeded();
        }

        AssertPruned(rows, session.Run(["prune", .. Directory.GetFiles(session.Folder, "part-*"), .. Cubics]));
    }

    [Fact]
    public void FilesOnSeparateMachinesMergeGivenTheirTotal()
    {
        double[][] rows = Points(500, 2);
        string Part(double[][] own)
        {
            string file = session.Write("own.csv", Csv("x,y", own));
            return session.Run(["prune", file, "--total-rows", "500", .. Cubics]).Succeeded().Output;
        }

        session.Input = Encoding.UTF8.GetBytes(Part(rows[..30]) + Part(rows[30..]));
        AssertPruned(rows, session.Run(["prune", "-", .. Cubics]));
        session.Run(["prune", session.PathOf("own.csv"), "--total-rows", "100", .. Cubics])
            .Failed(2, "--total-rows is 100, but the files have 470");
    }

    [Theory]
    [InlineData("T,Depth (m)", "1, t * depth_m", "t,depth_m")]
    [InlineData("t,DEPTH", "1, T * Depth", "T,Depth")]
    [InlineData("N,a", "(N * a)^n for n in 0..1", "N,a")]
    [InlineData("in,f", "1, in2 * f", "in2,f")]
    [InlineData("E,gamma", "e^0, E * gamma", "E,gamma")]
    [InlineData("x1,x2", "1, product(x[k] for k in 1..2)", "x1,x2")]
    [InlineData("data,λ", "1, data * λ", "data,λ")]
    public void ColumnsAreVariables(string header, string basis, string variables)
    {
        var outcome = session.Run("prune", session.Write("a.csv", $"{header}\n1,2\n3,4\n5,6\n7,8\n"), "--basis", basis);
        Assert.Equal($"{variables},weight".Split(','), outcome.Header);
        Assert.Equal(25, outcome.Integrate(x => x[0] * x[1]), 1e-12);
    }

    [Fact]
    public void AClassMayDeclareTheSpace()
    {
        string space = session.Write("Space.cs", """
            [Measure("(x, y) ~ Samples(data)"), Basis("polynomials(p)")] partial class Cloud(PointSet data, int p);
            """);
        double[][] rows = Points(300, 2);
        string swapped = session.Write("a.csv", Csv("y,x", Array.ConvertAll(rows, row => new[] { row[1], row[0] })));
        AssertPruned(rows, session.Run("prune", swapped, space, "--set", "p=3"));
    }

    [Fact]
    public void SignedPruningTakesAnyWeights()
    {
        double[][] rows = Array.ConvertAll(Points(500, 3), row => new[] { row[0], row[1] - 0.3, row[2] - 0.6 });
        string real = session.Write("real.csv", Csv("x,weight", Array.ConvertAll(rows, row => row[..2])));
        string complex = session.Write("complex.csv", Csv("x,weight_re,weight_im", rows));
        session.Run(["prune", real, .. Cubics]).Failed(2, "is negative", "--kind signed");
        session.Run(["prune", complex, .. Cubics]).Failed(2, "are complex", "--kind signed");
        foreach (var (file, width) in new[] { (real, 2), (complex, 3) })
        {
            double[][] kept = session.Run(["prune", file, "--kind", "signed", .. Cubics]).Rows;
            Assert.InRange(kept.Length, 1, 4);
            Assert.Equal(width, kept[0].Length);
            for (int part = 1; part < width; part++)
            {
                Assert.Equal(rows.Sum(row => row[part] * Math.Pow(row[0], 3)), kept.Sum(row => row[part] * Math.Pow(row[0], 3)), 1e-10);
            }
        }
    }

    [Theory]
    [InlineData("x,y\n1,2\n3,4\n")]
    [InlineData("x,y\n1,2\n3")]
    public void InputThatAnInterruptionCutShortGivesNoRule(string text)
    {
        string path = session.Write("rule.csv", "old");
        session.Run(["prune", session.Write("a.csv", "x,y\n1,2\n"), .. Cubics]).Succeeded();
        session.Input = Encoding.UTF8.GetBytes(text);
        session.Cancellation = new CancellationToken(canceled: true);
        session.Run(["prune", "-", "--out", path, .. Cubics]).Failed(1, "Interrupted");
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void FilesThatDoNotMakeOnePointSetAreRefused()
    {
        string first = session.Write("a.csv", "x,y\n1,2\n");
        session.Run(["prune", first, session.Write("b.csv", "x,z\n1,2\n"), .. Cubics]).Failed(2, "b.csv has the variables x, z, but");
        session.Run(["prune", first, session.Write("c.csv", "x,y,weight\n1,2,3\n"), .. Cubics]).Failed(2, "Only one of");
        session.Run(["prune", first, session.PathOf("d.csv"), .. Cubics]).Failed(2, "d.csv: there is no such file");
        session.Run(["prune", session.Write("e.csv", "x,y\n"), .. Cubics]).Failed(2, "no rows");
        session.Run(["prune", first, "--columns", "x,q", .. Cubics]).Failed(2, "has no column 'q'");
        session.Run("prune", first, "--basis", "ln(x - 1)").Failed(2, "ln(x - 1)");
        session.Run(["prune", .. Cubics]).Failed(2, "Name a file");
    }

    private static double[][] Points(int count, int width)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, width).Select(_ => random.NextDouble()).ToArray())];
    }

    private static string Csv(string header, double[][] rows)
    {
        var lines = rows.Select(row => string.Join(',', row.Select(cell => cell.ToString("R", CultureInfo.InvariantCulture))));
        return string.Concat(lines.Prepend(header).Select(line => line + "\n"));
    }

    private static byte[] Npy(double[][] rows) =>
        NpyTests.Npy("<f8", $"{rows.Length}, {rows[0].Length}", [.. rows.SelectMany(row => row)]);

    /// <summary>The expected moments are summed in decimal, to 28 digits.</summary>
    private static void AssertPruned(double[][] rows, Outcome outcome)
    {
        Assert.InRange(outcome.Rows.Length, 1, 10);
        Assert.All(outcome.Rows, node => Assert.True(node[2] > 0 && Array.Exists(rows, row => row[0] == node[0] && row[1] == node[1])));
        foreach (var (i, j) in from i in Enumerable.Range(0, 4) from j in Enumerable.Range(0, 4 - i) select (i, j))
        {
            double Monomial(double[] x) => Math.Pow(x[0], i) * Math.Pow(x[1], j);
            double moment = (double)rows.Sum(row => (decimal)(Monomial(row) * (row is [_, _, var weight] ? weight : 1.0 / rows.Length)));
            Assert.Equal(moment, outcome.Integrate(Monomial), 1e-12 * moment);
        }
    }
}
