using System.Text.Json;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Tests.Theory;

/// <summary>
/// Verdicts worked out from the definitions. A case gives + or - for a nonnegative pair, and then for the standard,
/// induced and mixture samplers a letter each for relative admissibility, absolute admissibility and
/// concentration: h(olds), f(ails) or u(ndecided). "none" is a sampler that does not exist.
/// </summary>
public sealed class VerdictTests
{
    private const string Square = "x ~ Uniform(-1, 1); y ~ Uniform(-1, 1)";

    private static readonly string[] Conditions = ["relativeAdmissibility", "absoluteAdmissibility", "referenceWeightConcentration"];

    // Under a density δ^(b−1), a pole of order a is admissible just if 4a < b.
    [Theory]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "polynomials(5)")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(0, 1)", "x^n for n in 0..9")]
    [InlineData("+ ffh hhh hhh", "x ~ Uniform(0, 1)", "1, x^-0.24")]
    [InlineData("+ ffh fhh fhh", "x ~ Uniform(0, 1)", "1, x^-0.25")]
    [InlineData("+ ffh hhh hhh", "x ~ Uniform(0, 1/2)", "1, x^-0.25 / ln(x)")]
    [InlineData("+ ffh hhh hhh", "x ~ Uniform(0, 1)", "polynomials(3), ln(x) * polynomials(2), bessely(0, x)")]
    [InlineData("+ ffh hhh hhh", "x ~ Beta(2, 1)", "1, x^-0.4")]
    [InlineData("+ ffh fhh fhh", "x ~ Beta(1, 0.5)", "1, (1 - x)^-0.2")]
    [InlineData("+ ffh fhh fhh", "x ~ Uniform(0, 2)", "1, |x^2 - 2|^-0.3")]
    [InlineData("+ ffh fhh fhh", "x ~ Uniform(0.5, 1)", "1, sin(pi * x)^-0.25")]
    [InlineData("+ ffh fhh fhh", "x ~ Uniform(0, 1)", "1, (1 - cos(x))^-0.15")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(0, 1)", "1, sin(x) / x, x * ln(x), x^x")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "1, |x|^-0.3", "1", "--where", "|x| > 0.1")]
    public void Poles(string expected, string measure, string basis, string weight = "1", params string[] more) =>
        Check(expected, measure, basis, weight, more);

    // Under a density δ^(b−1), a zero of order a is admissible just if 2a < b.
    [Theory]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "1, |x|^0.4", "|x|^0.4")]
    [InlineData("+ fhh fhh fhh", "x ~ Uniform(-1, 1)", "1, sqrt(|x|)", "sqrt(|x|)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(2)", "x")]
    [InlineData("+ fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(2)", "1 + x")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "polynomials(2)", "1.001 + x")]
    [InlineData("+ fhh fhh fhh", "x ~ Uniform(-1, 1)", "1, x, x^2", "x^2 - 0.6*x + 0.09")]
    [InlineData("+ hhh hhh hhh", "x ~ Beta(3, 1)", "polynomials(1)", "x")]
    [InlineData("+ fhh fhh fhh", "x ~ Beta(2, 1)", "polynomials(1)", "x")]
    [InlineData("- hhh hhh hhh", "x ~ Uniform(-1, 1)", "polynomials(1)", "x", "--density", "x^2")]
    [InlineData("+ fhh fhh fhh", "x ~ Uniform(-1, 1)", "1, if(x > 0, 1, 0)", "if(x > 0, 1, 0)")]
    [InlineData("- ffh fhh fhh", "x ~ Normal(0, 1)", "polynomials(1)", "50 - x")]
    [InlineData("+ hhh hhf hhh", "x ~ Uniform(0, 1)", "x, x^2", "x")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(0, 1)", "x, x^2", "x", "--approximation-weight", "induced")]
    public void Zeros(string expected, string measure, string basis, string weight, params string[] more) =>
        Check(expected, measure, basis, weight, more);

    // L is then a projection: of exp(x), nearly exp(x); of x³ on the lines, 3x/5;
    // of 1 on x and x², 4x − 10x²/3; of |x| on 1 and x², 3/16 + 15x²/16.
    [Theory]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "polynomials(14)", "exp(x)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(1)", "x^3")]
    [InlineData("+ hhh hhf hhh", "x ~ Uniform(0, 1)", "x, x^2", "1")]
    [InlineData("+ ffh hhh hhh", "x ~ Normal(0, 1)", "polynomials(2)", "|x|")]
    [InlineData("- fff fhh fhh", "x ~ Normal(0, 1)", "polynomials(3)", "exp(x)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(30)", "f(0.3)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(1000000, 1000001)", "polynomials(3)", "f(1000000.3)")]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(-1, 1)", "polynomials(1)", "f(0.3)")]
    [InlineData("+ fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(1)", "f(1/3)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(-1, 1)", "polynomials(3)", "diff(f, x)(0)")]
    public void WeightsOutsideTheSpace(string expected, string measure, string basis, string weight) =>
        Check(expected, measure, basis, weight);

    // With ν degrees of freedom, polynomials of degree p are admissible just if 4p < ν.
    [Theory]
    [InlineData("+ ffh hhh hhh", "x ~ Normal(1000, 0.01)", "polynomials(6)")]
    [InlineData("+ ffh hhh hhh", "x ~ Normal(0, 1)", "polynomials(2)", "1 + x^2")]
    [InlineData("+ fff hhh hhh", "x ~ Normal(0, 1)", "polynomials(4)", "1 + x^4")]
    [InlineData("+ hhh hhh hhh", "x ~ Normal(0, 1)", "1, sin(x), cos(x), tanh(x)", "2 + sin(x)")]
    [InlineData("+ ffh hhh hhh", "x ~ Normal(0, 1)", "1, |sin(x)|, floor(x)")]
    [InlineData("+ uhh uhh uhh", "x ~ Normal(0, 1)", "1, |sin(x)|^0.3", "|sin(x)|^0.3")]
    [InlineData("+ ffh hhh hhh", "x ~ Gamma(3, 1)", "polynomials(2)", "x")]
    [InlineData("+ fff fhh fhh", "x ~ Gamma(3, 1)", "polynomials(2)", "x^2")]
    [InlineData("+ fff hhh hhh", "x ~ LogNormal(0, 0.5)", "polynomials(2)", "x")]
    [InlineData("+ fff hhh hhh", "x ~ Weibull(0.7, 1)", "polynomials(2)", "1 + x")]
    [InlineData("+ ffh hhh hhh", "x ~ StudentT(0, 1, 5)", "polynomials(1)")]
    [InlineData("+ ffh fhh fhh", "x ~ StudentT(0, 1, 4)", "polynomials(1)")]
    [InlineData("+ ffh hhh hhh", "x ~ Exponential(1)", "1, exp(0.2 * x)")]
    [InlineData("+ ffh fhh fhh", "x ~ Exponential(1)", "1, exp(0.25 * x)")]
    [InlineData("+ fff hhf hhh", "x ~ Normal(0, 1)", "polynomials(2)", "1", "--approximation-weight", "exp(-x^2 / 4)")]
    [InlineData("+ none hhf hhh", "x ~ Lebesgue(-inf, inf)", "exp(-x^2 / 2) * polynomials(3)")]
    [InlineData("+ none hff hhh", "x ~ Lebesgue(0, inf)", "exp(-x)")]
    [InlineData("+ none hff none", "x ~ Lebesgue(1, inf)", "1 / x", "1 / x")]
    public void Tails(string expected, string measure, string basis, string weight = "1", params string[] more) =>
        Check(expected, measure, basis, weight, more);

    [Theory]
    [InlineData("+ hhh hhh hhh", "x ~ Uniform(0, 2 * pi)", "exp(i * n * x) for n in -2..2")]
    [InlineData("- hhh hhh hhh", "x ~ Uniform(0, 2 * pi)", "exp(i * n * x) for n in 0..2")]
    [InlineData("- hhh hhh hhh", "x ~ Uniform(0, 2 * pi)", "exp(i * n * x) for n in -2..2", "exp(i * x)")]
    [InlineData("- fhh fhh fhh", "x ~ Uniform(0, 2 * pi)", "exp(i * n * x) for n in 0..2", "f(1)")]
    [InlineData("+ ffh hhh hhh", "x ~ Poisson(3)", "polynomials(3)")]
    [InlineData("+ fhh fhh fhh", "x ~ Binomial(0.5, 6)", "polynomials(2)", "x")]
    [InlineData("- hhh hhh hhh", "x ~ DiscreteUniform(1, 6)", "polynomials(2)", "x - 2.5")]
    [InlineData("+ fhh fhh fhh", "x ~ DiscreteUniform(1, 3)", "polynomials(2)", "f(2)")]
    public void ComplexAndDiscrete(string expected, string measure, string basis, string weight = "1") =>
        Check(expected, measure, basis, weight);

    // The paper's bounds are d/4 for a pole and d/2 for a zero, where d counts the directions away from it.
    [Theory]
    [InlineData("+ hhh hhh hhh", Square, "polynomials(3)")]
    [InlineData("+ hhh hhh hhh", "(x, y) ~ Simplex()", "polynomials(3)", "0.1 + x * y")]
    [InlineData("+ hhh hhh hhh", "(x, y, z) ~ Sphere(1)", "polynomials(2)")]
    [InlineData("+ ffh hhh hhh", "x[1..10] ~ Normal(0, 1)", "polynomials(2)")]
    [InlineData("+ ffh hhh hhh", "(x, y) ~ MultiNormal((1, 2), ((1, 0.6), (0.6, 1)))", "polynomials(3)")]
    [InlineData("+ ffh hhh hhh", "x ~ Gamma(0.5, 1); y ~ Poisson(2)", "polynomials(2, tensor)")]
    [InlineData("+ ffh hhh hhh", "x ~ Normal(0, 1); y ~ Normal(x, 1)", "polynomials(1)")]
    [InlineData("+ ffh hhh hhh", "x ~ Lebesgue(-inf, inf); y ~ Lebesgue(-inf, inf)", "polynomials(2)", "1", "--density", "exp(-x^2 - y^2)")]
    [InlineData("+ ffh fhh fhh", "x ~ StudentT(0, 1, 3); y ~ Uniform(0, 1)", "polynomials(1)")]
    [InlineData("+ ffh hhh hhh", Square, "1, (x^2 + y^2)^-0.2")]
    [InlineData("+ ffh fhh fhh", "(x, y) ~ Simplex()", "1, (x^2 + y^2)^-0.25 * cos(atan2(y, x) / 2)")]
    [InlineData("+ ffh hhh hhh", Square, "1, |x|^-0.2")]
    [InlineData("+ ffh fhh fhh", Square, "1, |x|^-0.3")]
    [InlineData("+ hhh hhh hhh", Square, "1, (x^2 + y^2)^0.45", "(x^2 + y^2)^0.45")]
    [InlineData("+ fhh fhh fhh", "(x, y) ~ Ball(1)", "polynomials(2)", "(x - 0.3)^2 + y^2")]
    [InlineData("- fhh fhh fhh", Square, "polynomials(2)", "x - y")]
    [InlineData("+ fhh fhh fhh", "(x, y) ~ Simplex()", "polynomials(2)", "x + y")]
    [InlineData("- fhh fhu fhh", Square, "x, y", "x")]
    [InlineData("- fhh fhh fhh", Square, "polynomials(4)", "f(0.1, 0.2)")]
    [InlineData("+ hhh hhh hhh", Square, "polynomials(4)", "exp(x + y / 2)")]
    [InlineData("+ fhh fhh fhh", Square, "1, if(x > y, 1, 0)", "if(x > y, 1, 0)")]
    [InlineData("+ fhh fhh fhh", "(x, y) ~ Ball(1)", "polynomials(2)", "1 - x^2 - y^2")]
    [InlineData("+ hhh hhh hhh", Square, "1, |x - y^2|^0.3", "|x - y^2|^0.3")]
    [InlineData("+ uhh uhh uhh", Square, "1, |x^2 - y^3|^0.3", "|x^2 - y^3|^0.3")]
    public void SeveralVariables(string expected, string measure, string basis, string weight = "1", params string[] more) =>
        Check(expected, measure, basis, weight, more);

    [Theory]
    [InlineData("hhh", "1 / sqrt(1 - x^2)")]
    [InlineData("fff", "1 - x^2")]
    [InlineData("ffh", "if(x > 0, 1, 0)")]
    public void SamplerOfTheUser(string expected, string density)
    {
        using var session = new Session();
        string[] problem = ["check", "--measure", "x ~ Uniform(-1, 1)", "--basis", "polynomials(4)", "--trials", "2", "--format", "json"];
        Assert.Equal(expected, Verdicts(session.Run([.. problem, "--sampler-density", density])).Letters);
    }

    [Fact]
    public void SpaceOutsideL2FailsInAReport() => Check("- fff fff fff", "x ~ Uniform(0, 1)", "1, x^-0.6", "1");

    private static void Check(string expected, string measure, string basis, string weight, params string[] more)
    {
        using var session = new Session();
        bool isFunctional = weight.StartsWith("f(", StringComparison.Ordinal) || weight.StartsWith("diff", StringComparison.Ordinal);
        string functional = isFunctional ? weight : $"integral(({weight}) * f)";
        var measures = measure.Split("; ").SelectMany(part => new[] { "--measure", part });
        string[] args = ["check", .. measures, "--basis", basis, "--functional", functional, .. more, "--trials", "0", "--format", "json"];
        string[] samplers = ["standard", "induced", "mixture"];
        var verdicts = Array.ConvertAll(samplers, sampler => Verdicts(session.Run([.. args, "--sampler", sampler])));
        string actual = $"{verdicts[1].Sign} {string.Join(" ", verdicts.Select(verdict => verdict.Letters))}";
        Assert.True(expected == actual, $"{actual}\n{string.Join("\n", verdicts.Select(verdict => verdict.Reasons))}");
    }

    private static (string Sign, string Letters, string Reasons) Verdicts(Outcome outcome)
    {
        if (outcome.Code == ExitCode.BadInput && outcome.Error.Contains("no finite integral", StringComparison.Ordinal))
        {
            return ("", "none", outcome.Error);
        }

        using var json = JsonDocument.Parse(outcome.Succeeded().Output);
        var root = json.RootElement;
        return (
            root.GetProperty("nonnegativePair").GetBoolean() ? "+" : "-",
            string.Concat(Conditions.Select(name => root.GetProperty(name).GetString()![0])),
            string.Join(" | ", root.GetProperty("reasons").EnumerateObject().Select(reason => reason.Value.GetString())));
    }
}
