using System.Text;

namespace QuadDsl.Cli.Tests.Commands;

public sealed class RuleTests : IDisposable
{
    internal static readonly string[] Line = ["rule", "--measure", "x ~ Lebesgue(0, b)", "--basis", "polynomials(p)"];
    internal static readonly string[] Cubic = [.. Line, "--set", "b=2", "--set", "p=3"];

    private const string Square = "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0), (1 1, 1 1.5, 1.5 1.5, 1.5 1, 1 1))";
    private const string SquareJson =
        """{"type": "Polygon", "coordinates": [[[0,0],[2,0],[2,2],[0,2],[0,0]], [[1,1],[1,1.5],[1.5,1.5],[1.5,1],[1,1]]]}""";

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("2", 2.0)]
    [InlineData("0.75", 0.75)]
    [InlineData("1/3", 1.0 / 3)]
    [InlineData("1e10", 1e10)]
    public void AParameterMayBeAnyNumber(string text, double b)
    {
        var outcome = session.Run([.. Line, "--set", $"b={text}", "--set", "p=3"]);
        Assert.Equal(["x", "weight"], outcome.Header);
        Assert.Equal(1, outcome.Integrate(x => Math.Pow(x[0], 3)) / (Math.Pow(b, 4) / 4), 1e-12);
    }

    [Fact]
    public void TheSummaryGivesTheEvidence()
    {
        string summary = session.Run("rule", "--measure", "x ~ Lebesgue(0, 1)", "--basis", "1, x, 2*x + 1").Succeeded().Error;
        Assert.Matches(@"^quaddsl: [12] nodes?, N = 2, by [a-z ]+.*; residual \S+, moment error \S+", summary);
        Assert.Contains("Dropped 1 of the 3 declared functions", summary);
    }

    [Theory]
    [InlineData("polynomials(2)", "integral(f)", "; mass 3.")]
    [InlineData("x^n for n in 0..2", "integral(f)", "; mass 3.")]
    [InlineData("polynomials(2)", "integral(x * f)", "; sum of weights 4.5.")]
    [InlineData("x, 1 - x", "integral(f)", "; sum of weights 3.")]
    public void TheSummaryNamesTheSumOfTheWeightsTruly(string basis, string functional, string words)
    {
        var outcome = session.Run("rule", "--measure", "x ~ Lebesgue(0, 3)", "--basis", basis, "--functional", functional);
        Assert.Contains(words + "\n", outcome.Succeeded().Error);
    }

    [Theory]
    [InlineData("(x, y) ~ Simplex()", "polynomials(3)", "bound", "(a bound)")]
    [InlineData("x ~ Uniform(0, 1)", "1, ln(x)", "estimate", "(an estimate)")]
    public void TheEvidenceSaysWhetherTheErrorIsABound(string measure, string basis, string kind, string words)
    {
        string file = session.PathOf("rule.json");
        Assert.Contains(words, session.Run("rule", "--measure", measure, "--basis", basis, "--out", file).Succeeded().Error);
        Assert.Contains($"\"momentErrorKind\": \"{kind}\"", File.ReadAllText(file));
        Assert.Contains("\"logMass\": null", File.ReadAllText(file));
    }

    [Fact]
    public void TheSeedAloneDecidesTheRule()
    {
        string Rule(string seed, string threads) => session.Run([.. Cubic, "--seed", seed, "--threads", threads]).Succeeded().Output;
        Assert.Equal(Rule("-5", "1"), Rule("-5", "3"));
        Assert.NotEqual(Rule("-5", "1"), Rule("6", "1"));
    }

    [Fact]
    public void AValueMayStartWithAMinusOrAnAt()
    {
        string[] space = ["--measure", "x ~ Lebesgue(0, 1)", "--let", "h = x", "--basis", "-h"];
        var outcome = session.Run(["rule", .. space, "--functional", "-integral(f)", "--kind", "signed"]);
        Assert.Equal(-0.5, outcome.Integrate(x => x[0]), 1e-13);
        session.Run("rule", "--measure", "x ~ Lebesgue(0, 1)", "--basis", "@x").Failed(2, "--basis: error QD", "  @x\n  ^");
    }

    [Fact]
    public void JsonHoldsTheDeclarationAndTheSeed()
    {
        Assert.Equal("", session.Run([.. Cubic, "--seed", "9", "--out", session.PathOf("rule.json")]).Succeeded().Output);
        var rule = QuadratureRule.Load(session.PathOf("rule.json"));
        Assert.Equal(9, rule.Evidence.Seed);
        Assert.Contains(new("Basis", "polynomials(p)"), rule.Source.Attributes);
        Assert.Contains(new("p", 3), rule.Source.Parameters);
        Assert.Equal(session.Run([.. Cubic, "--seed", "9"]).Output, rule.ToCsv());
    }

    [Theory]
    [InlineData("old.csv")]
    [InlineData("old.json")]
    [InlineData("old.npy")]
    public void ANestedRuleKeepsTheOldNodes(string name)
    {
        session.Run([.. Cubic, "--out", session.PathOf(name)]).Succeeded();
        var nested = session.Run([.. Line, "--set", "b=2", "--set", "p=7", "--keep", session.PathOf(name)]);
        Assert.Subset(nested.Rows.Select(row => row[0]).ToHashSet(), session.Run(Cubic).Rows.Select(row => row[0]).ToHashSet());
        Assert.All(nested.Rows, row => Assert.True(row[1] > 0));
        Assert.Equal(32, nested.Integrate(x => Math.Pow(x[0], 7)), 1e-10);
    }

    [Fact]
    public void NodesThatCannotBeKeptAreRefused()
    {
        session.Run([.. Cubic, "--keep", session.Write("far.csv", "x\n1\n5\n")]).Failed(2, "outside the domain");
        session.Run([.. Cubic, "--keep", session.PathOf("gone.json")]).Failed(2, "no such file");
        session.Run([.. Cubic, "--keep", session.PathOf("far.csv"), "--kind", "signed"]).Failed(2, "another --kind");
    }

    [Fact]
    public void AMinimalRuleIsSetBesideItsEstimate()
    {
        var outcome = session.Run([.. Cubic, "--kind", "minimal", "--effort", "1"]).Succeeded();
        Assert.StartsWith("quaddsl: 2 nodes, N = 4, N/(d+1) = 2 rounded up", outcome.Error);
    }

    [Fact]
    public void AFailedOrInterruptedRunLeavesTheFile()
    {
        string path = session.Write("rule.csv", "old");
        session.Run([.. Line, "--set", "b=2", "--set", "p=-1", "--out", path]).Failed(2);
        session.Cancellation = new CancellationToken(canceled: true);
        session.Run([.. Cubic, "--out", path]).Failed(1, "Interrupted");
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--kind", "best", "--kind must be one of positive, intermediate, signed")]
    [InlineData("--sampler", "3", "--sampler must be one of")]
    [InlineData("--theta", "0,5", "--theta must be a number above 0 and at most 1")]
    [InlineData("--samples", "1e9", "the limit of 10000000")]
    [InlineData("--threads", "0", "--threads must be a whole number from 1")]
    [InlineData("--seed", "1.5", "--seed must be a whole number")]
    [InlineData("--set", "q", "--set takes NAME=VALUE")]
    [InlineData("--set", "p=4", "The parameter p is given twice")]
    [InlineData("--set", "q=two", "The parameter q must be a number")]
    [InlineData("--out", "rule.xlsx", "there is no format for .xlsx")]
    [InlineData("--out", "no/such/rule.csv", "there is no folder")]
    [InlineData("--sed", "1", "Unknown flag '--sed'")]
    [InlineData("--seed=1", "stray", "Unexpected argument 'stray'")]
    [InlineData("--seed=1", "--basis", "--basis needs a value")]
    public void ABadFlagIsNamed(string flag, string value, string message) => session.Run([.. Cubic, flag, value]).Failed(2, message);

    [Fact]
    public void AMissingPartIsNamed()
    {
        session.Run("rule", "--basis", "1").Failed(2, "There is no measure");
        session.Run("rule", "--measure", "x ~ Normal(0, 1)").Failed(2, "There is no basis");
        session.Run("rule", session.PathOf("Gone.cs")).Failed(2, "Gone.cs: there is no such file");
    }

    [Theory]
    [InlineData("Samples(data)", true)]
    [InlineData("Samples('{0}')", false)]
    public void SamplesComeFromAFileByColumnName(string law, bool isParameter)
    {
        string path = session.Write("my points (1).csv", "id;Y;X;mass\na;1;0,5;1\nb;2;1,5;2\nc;4;2,5;3\nd;8;3,5;4\ne;9;0;0,5\n");
        string measure = $"(x, y) ~ {law.Replace("{0}", path)}";
        string[] settings = isParameter ? ["--set", $"data={path}"] : [];
        var outcome = session.Run(["rule", "--measure", measure, "--basis", "polynomials(1)", "--weight", "mass", .. settings]);
        Assert.InRange(outcome.Rows.Length, 1, 3);
        Assert.Equal(25, outcome.Integrate(x => x[0]), 1e-11);
        Assert.Equal(53.5, outcome.Integrate(x => x[1]), 1e-11);
    }

    [Fact]
    public void SamplesMustHaveTheDeclaredVariables()
    {
        session.Input = Encoding.UTF8.GetBytes("1,2,3\n");
        session.Run("rule", "--measure", "(x, y) ~ Samples('-')", "--basis", "polynomials(1)")
            .Failed(2, "x1, x2, x3 do not match the variables x, y", "--columns");
    }

    [Theory]
    [InlineData("a.wkt", Square)]
    [InlineData(
        "a.wkt",
        "\ufeffPOLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))\r\npolygon ((0 0.5, 2 0.5, 2 1, 1 1, 1 1.5, 1.5 1.5, 1.5 1, 0 1, 0 0.5)) x",
        "not valid")]
    [InlineData("a.wkt", "POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))\r\npolygon ((0 0, 1 0, 1 1.5, 1.5 1.5, 1.5 1, 2 1, 2 2, 0 2, 0 0))\r\n")]
    [InlineData("a.geojson", SquareJson)]
    [InlineData(
        "a.json",
        $$"""{"features": [{"type": "Feature", "properties": {"id": 1}, "geometry": {{SquareJson}} }], "type": "FeatureCollection"}""")]
    [InlineData("a.geojson", """{"type": "Point", "coordinates": [1, 2]}""", "a Point has no area")]
    [InlineData("a.geojson", """{"type": "Polygon", "coordinates": [[[0,0],[1,""", "not valid GeoJSON")]
    [InlineData("a.wkt", "POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))", "Self-intersection near (0.5, 0.5)")]
    [InlineData("a.wkt", "", "there is no polygon")]
    public void APolygonComesFromAFile(string name, string text, string? fault = null)
    {
        var outcome = session.Run("rule", "--measure", $"(x, y) ~ Polygon('{session.Write(name, text)}')", "--basis", "polynomials(2)");
        if (fault is null)
        {
            Assert.Equal(4 - 0.25 * 1.25, outcome.Integrate(x => x[0]), 1e-12);
        }
        else
        {
            outcome.Failed(2, name, fault);
        }
    }

    [Fact]
    public void APolygonMayBeSetAsText()
    {
        var outcome = session.Run("rule", "--measure", "(x, y) ~ Polygon(shape)", "--basis", "polynomials(2)", "--set", $"shape={Square}");
        Assert.Equal(3.75, outcome.Integrate(_ => 1), 1e-12);
    }
}
