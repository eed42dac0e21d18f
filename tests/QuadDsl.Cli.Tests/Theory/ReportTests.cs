using System.Text.Json;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Tests.Theory;

public sealed class ReportTests : IDisposable
{
    private static readonly string[] Lines = ["--measure", "x ~ Normal(0, 1)", "--basis", "1, x"];

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void EvalGivesEveryFunction()
    {
        // k = 1 + x² and L = 1, so the even mixture has τ² = k/4 + 1/2.
        var json = Json(["eval", .. Lines, "--at", "-2", "--sampler", "mixture"]);
        (string Key, double Value)[] expected =
        [
            ("christoffel", 5), ("representer", 1), ("inducedDensity", 2.5), ("samplingDensity", 1.75), ("referenceWeight", 1 / 1.75),
            ("alignment", 1 / Math.Sqrt(5)), ("amplification", Math.Sqrt(5) / 1.75), ("referenceMagnitude", 1 / 1.75),
        ];
        Assert.All(expected, each => Assert.Equal(each.Value, json.GetProperty(each.Key).GetDouble(), 1e-9));
    }

    [Fact]
    public void EvalGivesAComplexRepresenter()
    {
        string[] space = ["--measure", "x ~ Uniform(0, 2 * pi)", "--basis", "1, exp(i * x)"];
        var representer = Json(["eval", .. space, "--functional", "integral(exp(-i * x) * f)", "--at", "1"]).GetProperty("representer");
        Assert.Equal(Math.Cos(1), representer.GetProperty("re").GetDouble(), 1e-12);
        Assert.Equal(Math.Sin(1), representer.GetProperty("im").GetDouble(), 1e-12);
    }

    [Fact]
    public void CheckLabelsEstimatesAndInfinities()
    {
        var json = Json(["check", .. Lines, "--format", "json", "--samples", "200"]);
        Assert.Equal("inf", json.GetProperty("christoffelSupremum").GetString());
        string?[] estimates = [.. json.GetProperty("estimates").EnumerateArray().Select(name => name.GetString())];
        Assert.Contains("referenceOrliczNorm", estimates);
        Assert.DoesNotContain("samplingParameter", estimates);

        var gramian = json.GetProperty("sampleSizes").GetProperty("gramian");
        Assert.Equal(Math.Ceiling(24 * Math.Log(40)), gramian.GetProperty("least").GetDouble());
        Assert.InRange(gramian.GetProperty("sufficed").GetDouble(), 2, 89);
        var rule = json.GetProperty("rule");
        Assert.InRange(rule.GetProperty("relativeError").GetDouble(), 0, rule.GetProperty("relativeErrorBound").GetDouble());
        Assert.Matches(@"Relative admissibility +holds\n +At worst", session.Run(["check", .. Lines]).Succeeded().Output);
    }

    [Fact]
    public void NearlyDependentFunctionsAreFlagged()
    {
        var outcome = session.Run("eval", "--measure", "x ~ Uniform(0, 1)", "--basis", "exp(n * x) for n in 0..9", "--at", "0.5");
        Assert.Contains("nearly dependent", outcome.Succeeded().Error);
    }

    [Theory]
    [InlineData("one finite number for each variable", "eval", "1, x^-0.2", "--at", "1,2")]
    [InlineData("not finite at x = 0", "eval", "1, x^-0.2", "--at", "0")]
    [InlineData("no finite integral", "eval", "1, x^-0.6", "--at", "0.5")]
    [InlineData("--xi must be a number above 0 and below 1", "check", "1, x^-0.2", "--xi", "1")]
    [InlineData("--order must be a number above 2", "check", "1, x^-0.2", "--order", "2")]
    [InlineData("negative", "check", "1, x^-0.2", "--sampler-density", "x - 0.5")]
    public void RefusesBadInput(string message, string command, string basis, params string[] flags) =>
        session.Run([command, "--measure", "x ~ Uniform(0, 1)", "--basis", basis, .. flags]).Failed(ExitCode.BadInput, message);

    private JsonElement Json(params string[] args) => JsonSerializer.Deserialize<JsonElement>(session.Run(args).Succeeded().Output);
}
