using System.Globalization;
using static QuadDsl.Cli.Tests.Output.RandomRules;

namespace QuadDsl.Cli.Tests.Output;

public sealed class SavedRuleTests
{
    private static readonly string VersionOne = Path.Combine(AppContext.BaseDirectory, "Data", "version-1.json");

    /// <summary>This file must load in every later version. Never edit it.</summary>
    [Fact]
    public void AVersionOneFileLoads()
    {
        var rule = QuadratureRule.Load(VersionOne);
        AssertSameBits([-1, 1.0 / 3, -0.0, 4.0 / 3, 1, 1.0 / 3], Cells(rule));
        Assert.Equal(["x"], rule.Variables.ToArray());
        Assert.Equal([new("Measure", "x ~ Lebesgue(-1, 1)"), new("Basis", "polynomials(p)")], rule.Source.Attributes.ToArray());
        Assert.Equal([new("p", 3)], rule.Source.Parameters.ToArray());
        Assert.Equal(["A warning."], rule.Evidence.Warnings.ToArray());
        var evidence = new RuleEvidence
        {
            Kind = RuleKind.Positive,
            Route = RuleRoute.NonnegativeSolve,
            Dimension = 4,
            Residual = 1.1e-16,
            ConditionNumber = 2,
            Seed = 7,
            Samples = 24,
        };
        Assert.Equal(evidence, rule.Evidence with { Warnings = [] });
    }

    /// <summary>The first release's tool wrote this file. Never edit it.</summary>
    [Fact]
    public void AFileOfTheFirstReleaseLoadsWhole()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Data", "first-release.json");
        var rule = QuadratureRule.Load(path);
        Assert.Equal(81.0 / 4, rule.Integrate(x => x * x), 1e-12);
        Assert.Equal(MomentErrorKind.Unknown, rule.Evidence.MomentErrorKind);
        Assert.Equal(double.NaN, rule.Evidence.LogMass);

        string[] added = ["    \"momentErrorKind\": \"unknown\",", "    \"logMass\": null,"];
        Assert.Equal(File.ReadAllLines(path), rule.ToJson().TrimEnd().Split('\n').Where(line => !added.Contains(line)));
    }

    [Theory]
    [InlineData("rule.json")]
    [InlineData("rule.CSV")]
    public void LoadGivesBackEveryBitInAnyCulture(string name)
    {
        using var session = new Session();
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };
        Check(count: 30, check: rule =>
        {
            rule.Save(session.PathOf(name));
            var loaded = QuadratureRule.Load(session.PathOf(name));
            AssertSameBits(Cells(rule), Cells(loaded));
            Assert.Equal(rule.Variables.ToArray(), loaded.Variables.ToArray());
        });
    }

    [Fact]
    public void JsonKeepsEveryPartOfTheEvidence()
    {
        var evidence = new RuleEvidence();
        var writable = typeof(RuleEvidence).GetProperties().Where(property => property.CanWrite);
        foreach (var property in writable.Where(property => property.Name != nameof(RuleEvidence.Warnings)))
        {
            var type = property.PropertyType;
            object value = type.IsEnum ? Enum.ToObject(type, 2) : Convert.ChangeType(property.Name.Length, type, null);
            property.SetValue(evidence, value);
        }

        var extreme = evidence with { Seed = long.MinValue, Residual = double.NaN, ConditionNumber = double.PositiveInfinity };
        foreach (var each in new[] { evidence, extreme })
        {
            string json = new QuadratureRule(["x"], [1], [2], null, each, RuleSource.None).ToJson();
            Assert.Equal(each, QuadratureRule.FromJson(json).Evidence with { Warnings = each.Warnings });
        }
    }

    [Fact]
    public void AWholeNumberMayHaveAPoint()
    {
        string json = File.ReadAllText(VersionOne).Replace("\"seed\": 7", "\"seed\": 7.0", StringComparison.Ordinal);
        Assert.Equal(7, QuadratureRule.FromJson(json).Evidence.Seed);
    }

    [Fact]
    public void TextStaysText()
    {
        string[] names = ["=cmd()", "'-a", AwkwardText, "'b"];
        var rule = Of(names, [1, 2, 3, 4], [5]);
        Assert.StartsWith("'=cmd(),", rule.ToCsv());
        Assert.Equal(names, QuadratureRule.FromCsv(rule.ToCsv()).Variables.ToArray());
        var loaded = QuadratureRule.FromJson(rule.ToJson());
        Assert.Equal(names, loaded.Variables.ToArray());
        Assert.Equal(rule.Source.Attributes.ToArray(), loaded.Source.Attributes.ToArray());
        Assert.Equal(rule.Source.Parameters.ToArray(), loaded.Source.Parameters.ToArray());
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2 of the format, and this QuadDsl reads up to version 1")]
    [InlineData("quaddsl-rule", "other", "not a saved rule")]
    [InlineData("1.3333333333333333,", "", "$.nodes has 3 entries, but must have 2")]
    [InlineData("-0.0", "0, 0", "$.nodes[1] has 2 entries, but must have 1")]
    [InlineData("1.3333333333333333", "null", "$.weights[1] must be a number")]
    [InlineData("1.3333333333333333", "1e999", "$.weights[1] must be a finite number")]
    [InlineData("\"seed\": 7,", "", "$.evidence has no \"seed\"")]
    [InlineData("\"positive\"", "\"7\"", "$.evidence.kind must be one of positive")]
    [InlineData("\"version\": 1,", "\"version\": 1", "Line 4, column 3: this is not valid JSON")]
    public void BrokenJsonIsRefusedWithThePlace(string from, string to, string message)
    {
        string text = File.ReadAllText(VersionOne).Replace(from, to, StringComparison.Ordinal);
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => QuadratureRule.FromJson(text)).Message);
    }

    [Theory]
    [InlineData("", "Line 1 must name the variables")]
    [InlineData("x,y\n1,2\n", "Line 1 must name the variables")]
    [InlineData("x,weight\r\n1,2\r\n3\r\n", "Line 3 has 1 cells, but the header has 2")]
    [InlineData("x,weight\n1,NaN\n", "Line 2, column 2 (weight): 'NaN' is not a finite number")]
    public void BrokenCsvIsRefusedWithThePlace(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => QuadratureRule.FromCsv(text)).Message);
}
