using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Tests.Commands;

public sealed class NormalizeTests : IDisposable
{
    private static readonly string[] Quadratics = ["--basis", "polynomials(2)"];

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    /// <summary>The mass is 2 e⁻¹⁰⁰⁰⁰, and the mean 4/3.</summary>
    [Theory]
    [InlineData("--normalize")]
    [InlineData("--normalise")]
    public void AMassOutsideTheDoublesIsDividedOutAndKept(string flag)
    {
        string file = session.PathOf("rule.json");
        var outcome = session.Run(
            ["rule", "--measure", "x ~ Lebesgue(0, 2)", "--density", "x * exp(-10000)", flag, "--out", file, .. Quadratics]);
        Assert.Contains("; mass 1; mass before normalising 2.27096773", outcome.Succeeded().Error);
        Assert.Contains("e-4343.", outcome.Error);

        var rule = QuadratureRule.Load(file);
        Assert.Equal(4.0 / 3, rule.Integrate(x => x), 1e-12);
        Assert.Equal(Math.Log(2) - 10000, rule.Evidence.LogMass, 1e-11);
        Assert.Contains(KeyValuePair.Create("Normalize", ""), rule.Source.Attributes);
    }

    [Fact]
    public void TheFlagReachesGeneratedCodeAndExportedRules()
    {
        string[] flags = ["--measure", "x ~ Lebesgue(0, 2)", "--normalize", .. Quadratics];
        Assert.Contains("declaration.Normalize();", session.Run(["emit", .. flags]).Succeeded().Output);
        session.Run(["rule", .. flags, "--out", session.PathOf("rule.h")]).Succeeded();
        Assert.Contains("//   [Normalize]\n", File.ReadAllText(session.PathOf("rule.h")));
    }

    [Theory]
    [InlineData("rule")]
    [InlineData("prune")]
    [InlineData("check")]
    [InlineData("eval")]
    [InlineData("sweep")]
    [InlineData("emit")]
    public void EveryCommandWithADeclarationListsTheFlag(string command) =>
        Assert.Contains("--normalize", session.Run(command, "--help").Succeeded().Output);

    [Theory]
    [InlineData("2", "6", 2.0794415416798357, "8.")]
    [InlineData("5e307", "1.5e308", 709.889355822726, "2e+308.")]
    [InlineData("5e-324", "1.5e-323", -743.0537775602613, "1.9762625834e-323.")]
    public void PrunedWeightsSumToOne(string first, string second, double logMass, string mass)
    {
        string points = session.Write("points.csv", $"x,weight\n1,{first}\n5,{second}\n9,0\n");
        string file = session.PathOf("rule.json");
        var outcome = session.Run(["prune", "--normalize", points, "--out", file, .. Quadratics]).Succeeded();
        Assert.Contains($"; mass 1; mass before normalising {mass}", outcome.Error);

        var rule = QuadratureRule.Load(file);
        Assert.Equal(0.25, rule.Weights[0], 1e-15);
        Assert.Equal(0.75, rule.Weights[1], 1e-15);
        Assert.Equal(logMass, rule.Evidence.LogMass, 1e-12);
        Assert.Equal(MomentErrorKind.Bound, rule.Evidence.MomentErrorKind);
    }

    [Fact]
    public void PointsWithoutWeightsHaveMassOneAlready()
    {
        string points = session.Write("points.csv", "x\n" + string.Join('\n', Enumerable.Range(1, 49)));
        var outcome = session.Run(["prune", points, "--normalize", .. Quadratics]);
        Assert.Equal(25, outcome.Integrate(x => x[0]), 1e-12);
        Assert.Contains("; mass 1; mass before normalising 1.", outcome.Error);
    }

    [Theory]
    [InlineData("1,0\n2,0\n")]
    [InlineData("1,1\n2,-3\n")]
    [InlineData("1,0.1\n2,0.2\n3,-0.3\n")]
    public void WeightsWithoutAPositiveSumAreRefused(string rows) =>
        session.Run(["prune", session.Write("points.csv", "x,weight\n" + rows), "--kind", "signed", "--normalize", .. Quadratics])
            .Failed(2, "cannot be normalised");

    [Theory]
    [InlineData("--shard", "0/2")]
    [InlineData("--total-rows", "10")]
    public void APartOfThePointsIsNotNormalised(string flag, string value) =>
        session.Run(["prune", session.Write("points.csv", "x\n1\n2\n3\n"), flag, value, "--normalize", .. Quadratics])
            .Failed(2, "Normalise only when you prune their union");

    [Theory]
    [InlineData(0, "1")]
    [InlineData(-9708.838186346085, "3.2e-4217")]
    [InlineData(2302.585092994045, "1e+1000")]
    [InlineData(-1e20, "exp(-1e+20)")]
    public void AMassIsSpeltFromItsLogarithm(double logarithm, string text) => Assert.Equal(text, MassText.FromLogarithm(logarithm));
}
