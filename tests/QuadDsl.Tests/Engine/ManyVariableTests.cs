using static System.Math;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Product measures, correlated normals and quasi-Monte Carlo.</summary>
public partial class ManyVariableTests
{
    [Fact]
    public void AHundredVariablesNeedNoGrid() =>
        Positive(new Hundred(), 101).Weighs(1).GivesAt(0.5, x => x[99]).LiesIn(x => x.All(c => c is >= 0 and <= 1));

    [Measure("x[1..100] ~ Uniform(0, 1)"), Basis("polynomials(1)")]
    private sealed partial class Hundred;

    [Fact]
    public void TwentyVariablesAtDegreeTwo() => Positive(new Twenty(), 231).GivesAt(1, x => x[3] * x[19]).GivesAt(5, x => x[7] * x[7]);

    [Measure("x[1..20] ~ Normal(1, 2)"), Basis("polynomials(2)")]
    private sealed partial class Twenty;

    [Fact]
    public void HighPowersOfUnboundedVariablesKeepTheirDigits() =>
        Positive(new HighPowers(), 36).Gives(Exp(24.5), (x, _) => Pow(x, 7)).Gives(Exp(8) * 6, (x, y) => Pow(x, 4) * Pow(y, 3));

    [Measure("x ~ LogNormal(0, 1)"), Measure("y ~ Exponential(1)"), Basis("polynomials(7)")]
    private sealed partial class HighPowers;

    [Fact]
    public void HeavyTailsNeedNoSquares() => Positive(new Heavy(), 56).GivesAt(5.0 / 3, x => x[4] * x[4]).GivesAt(0, x => Pow(x[0], 3));

    [Measure("x[1..5] ~ StudentT(0, 1, 5)"), Basis("polynomials(3)")]
    private sealed partial class Heavy;

    [Fact]
    public void TwoValuedVariablesHaveNoSquares() => Positive(new Coins(), 176).GivesAt(0.027, x => x[0] * x[1] * x[9]);

    [Measure("x[1..10] ~ Binomial(0.3, 1)"), Basis("polynomials(3)")]
    private sealed partial class Coins;

    [Fact]
    public void SeparableFunctionsHaveExactMoments() =>
        Positive(new Separable(), 11).GivesAt(Pow(E - 1, 8), x => Exp(x.Sum())).GivesAt(0.29 * 2 / 3, x => Abs(x[0] - 0.3) * Sqrt(x[4]));

    [Measure("x[1..8] ~ Uniform(0, 1)"), Basis("polynomials(1), exp(sum(x[k] for k in 1..8)), |x[1] - 0.3| * sqrt(x[5])")]
    private sealed partial class Separable;

    [Fact]
    public void ASeparableDensityJoinsTheMarginals() =>
        Positive(new Gaussian(), 28).Weighs(Pow(PI, 3)).GivesAt(Pow(PI, 3) / 2, x => x[5] * x[5]);

    [Measure("x[1..6] ~ Lebesgue(-inf, inf)"), Density("exp(-sum(x[k]^2 for k in 1..6))"), Basis("polynomials(2)")]
    private sealed partial class Gaussian;

    [Fact]
    public void CorrelatedNormals() =>
        Positive(new Correlated(), 45).Gives(2.6, (x, y) => x * y).Gives(105 * Pow(3.2, 4), (x, y) => Pow(x + y - 3, 8));

    [Measure("(x, y) ~ MultiNormal((1, 2), ((1, 0.6), (0.6, 1)))"), Basis("polynomials(8)")]
    private sealed partial class Correlated;

    [Fact]
    public void CorrelatedNormalsWithATensorSpace() => Positive(new CorrelatedTensor(), 9).Gives(1.72, (x, y) => Pow((x - 1) * (y - 2), 2));

    [Measure("(x, y) ~ MultiNormal((1, 2), ((1, 0.6), (0.6, 1)))"), Basis("polynomials(2, tensor)")]
    private sealed partial class CorrelatedTensor;

    [Fact]
    public void ShapesMultiplyLaws() => Positive(new Prism(), 70).GivesAt(1.0 / 12, x => x[0] * x[2] * x[2] * x[3]);

    [Measure("(x, y) ~ Simplex()"), Measure("z ~ Normal(0, 1)"), Measure("u ~ Beta(2, 2)"), Basis("polynomials(4)")]
    private sealed partial class Prism;

    [Fact]
    public void ABallInFiveVariables() =>
        Positive(new Ball5(), 126).Weighs(8 * PI * PI / 15 * 32).GivesAt(8 * PI * PI / 105 * 128, x => x[4] * x[4]);

    [Measure("x[1..5] ~ Ball(2)"), Basis("polynomials(4)")]
    private sealed partial class Ball5;

    [Fact]
    public void RefusesADivergentFactor() => Refused(new DivergentFactor(), "1 / x[1]", "no finite integral");

    [Measure("x[1..4] ~ Uniform(0, 1)"), Basis("1, 1 / x[1]")]
    private sealed partial class DivergentFactor;

    [Fact]
    public void RefusesAnIndefiniteCovariance() => Refused(new Indefinite(), "positive definite");

    [Measure("(x, y) ~ MultiNormal((0, 0), ((1, 2), (2, 1)))"), Basis("polynomials(2)")]
    private sealed partial class Indefinite;

    [Fact]
    public void RefusesAnAsymmetricCovariance() => Refused(new Asymmetric(), "not symmetric");

    [Measure("(x, y) ~ MultiNormal((0, 0), ((1, 0.5), (0.2, 1)))"), Basis("polynomials(2)")]
    private sealed partial class Asymmetric;

    [Fact]
    public void RefusesTooManyFunctionsAtOnce() => Refused(new Huge(), "limit of 10000");

    [Measure("x[1..1000] ~ Uniform(0, 1)"), Basis("polynomials(1000, tensor)")]
    private sealed partial class Huge;

    [Fact]
    public void AChainOfConditionalLaws() => Positive(new Chain(), 35).GivesAt(4, x => x[3] * x[3]).GivesAt(2, x => x[1] * x[3]);

    [Measure("a ~ Normal(0, 1)"), Measure("b ~ Normal(a, 1)"), Measure("c ~ Normal(b, 1)"), Measure("d ~ Normal(c, 1)")]
    [Basis("polynomials(3)")]
    private sealed partial class Chain;

    [Fact]
    public void SmoothFunctionsNeedNoQuasiMonteCarlo()
    {
        double series = Enumerable.Range(0, 20).Sum(n => 1 / Factorial(n) / Pow(n + 1, 4));
        var rule = Positive(new Smooth(), 16).GivesAt(series, x => Exp(x[0] * x[1] * x[2] * x[3]));
        Assert.Empty(rule.Evidence.Warnings);
    }

    [Measure("x[1..4] ~ Uniform(0, 1)"), Basis("polynomials(2), exp(product(x[k] for k in 1..4))")]
    private sealed partial class Smooth;

    [Fact]
    public void QuasiMonteCarloMomentsComeWithTheirError()
    {
        var rule = Positive(new Orthant(), 21).LiesIn(x => x.Sum(c => c * c) < 1);
        Assert.InRange(rule.Evidence.MomentError, 1e-6, 0.05);
        Assert.Contains("quasi-Monte Carlo", Assert.Single(rule.Evidence.Warnings), StringComparison.Ordinal);
        rule.Weighs(PI * PI / 60, rule.Evidence.MomentError);
    }

    [Measure("x[1..5] ~ Lebesgue(0, 1)"), Where("sum(x[k]^2 for k in 1..5) < 1"), Basis("polynomials(2)")]
    private sealed partial class Orthant;
}
