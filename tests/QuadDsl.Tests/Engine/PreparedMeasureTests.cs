using MathNet.Numerics;
using static System.Math;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Measures that are normalised, or cut off before a faint pole.</summary>
public sealed partial class PreparedMeasureTests
{
    [Fact]
    public void NormalisesALikelihoodThatUnderflows()
    {
        var rule = Positive(new Likelihood(), 5).Weighs(1).Gives(30001.0 / 100002, p => p);
        Assert.Equal(SpecialFunctions.BetaLn(30001, 70001), rule.Evidence.LogMass, 1e-8);
    }

    [Measure("p ~ Uniform(0, 1)"), Density("p^30000 * (1 - p)^70000"), Basis("polynomials(4)"), Normalize]
    private sealed partial class Likelihood;

    /// <summary>The mean is the inverse Mills ratio, whose asymptotic series has converged at 50.</summary>
    [Fact]
    public void NormalisesATailBeyondUnderflow() =>
        Positive(new FarTail(), 4).Weighs(1).Gives(50 + (1 / 50.0) - (2 / Pow(50, 3)) + (10 / Pow(50, 5)) - (74 / Pow(50, 7)), x => x);

    [Measure("x ~ Normal(0, 1)"), Where("x > 50"), Basis("polynomials(3)"), Normalize]
    private sealed partial class FarTail;

    [Fact]
    public void NormalisesEachFactorOfAProduct()
    {
        var rule = Positive(new Product(), 91).Weighs(1).GivesAt(1e-60, x => x[2] * x[7]);
        Assert.Equal(12 * Log(1e-30), rule.Evidence.LogMass, 1e-10);
        Assert.Empty(rule.Evidence.Warnings);
    }

    [Measure("x[1..12] ~ Lebesgue(0, inf)"), Density("exp(-1e30 * sum(x[i] for i in 1..12))"), Basis("polynomials(2)"), Normalize]
    private sealed partial class Product;

    [Fact]
    public void NormalisesABallWhoseVolumeUnderflows() =>
        Assert.Equal((500 * Log(PI)) - SpecialFunctions.GammaLn(501), Positive(new Ball(), 1).Weighs(1).Evidence.LogMass, 1e-10);

    [Measure("x[1..1000] ~ Ball(1)"), Basis("1"), Normalize]
    private sealed partial class Ball;

    [Fact]
    public void NormalisesADensityThatUnderflowsOnASmallRegion()
    {
        var rule = Positive(new Corner(), 3).Weighs(1).Gives(0.005, (_, y) => y);
        Assert.Equal(-2000 + Log(0.01 * -double.ExpM1(-0.01)), rule.Evidence.LogMass, 1e-10);
    }

    [Measure("(x, y) ~ Lebesgue(0, 1)"), Where("max(x, y) < 0.01"), Density("exp(-2000 - x)")]
    [Basis("polynomials(1)"), Normalize]
    private sealed partial class Corner;

    [Fact]
    public void RefusesToNormaliseAnInfiniteMass() => Refused(new Endless(), "mass", "no finite integral");

    [Measure("x ~ Lebesgue(0, inf)"), Basis("exp(-x)"), Normalize]
    private sealed partial class Endless;

    [Fact]
    public void SuggestsNormalisingAMassThatOverflows() => Refused(new Huge(), "overflows", "Normalize");

    [Measure("x ~ Lebesgue(0, inf)"), Density("x^300 * exp(-x)"), Basis("polynomials(2)")]
    private sealed partial class Huge;

    /// <summary>The expected value is the asymptotic series Σ (2k − 1)!! / mean^(2k + 1), cut at its least term or before.</summary>
    [Theory]
    [InlineData(10, 1)]
    [InlineData(-10, 1)]
    [InlineData(100, 0)]
    public void CutsOffAFaintPole(double mean, int warnings)
    {
        double expected = Enumerable.Range(0, 30).Sum(k => NormalMoment(2 * k) / Pow(mean, (2 * k) + 1));
        var rule = Positive(new Reciprocal(mean), 3).Weighs(1).Gives(expected, y => 1 / y);
        Assert.Equal(warnings, rule.Evidence.Warnings.Count(warning => warning.Contains("1e-16 of its peak", StringComparison.Ordinal)));
    }

    [Fact]
    public void RefusesAPoleThatIsNotFaint() => Refused(new Reciprocal(5), "1 / y", "no finite integral");

    [Measure("y ~ Normal(mean, 1)"), Basis("1, y, 1 / y")]
    private sealed partial class Reciprocal(double mean);

    [Fact]
    public void KeepsAPoleAtWhichTheLawEnds() =>
        Assert.Empty(Positive(new Skewed(), 2).Gives(Exp(-3 + 0.005), y => 1 / y).Evidence.Warnings);

    [Measure("y ~ LogNormal(3, 0.1)"), Basis("1, 1 / y")]
    private sealed partial class Skewed;
}
