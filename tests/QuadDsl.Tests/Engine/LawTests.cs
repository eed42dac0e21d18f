using MathNet.Numerics;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Each law of one variable against its closed-form moments, at ordinary and extreme parameters.</summary>
public partial class LawTests
{
    [Theory]
    [InlineData(0, 1, 8)]
    [InlineData(0, 1, 60)]
    [InlineData(0, 1, 120)]
    [InlineData(5, 1e-8, 6)]
    [InlineData(1e6, 1, 6)]
    [InlineData(-3, 1e20, 6)]
    public void Normal(double mean, double sd, int p)
    {
        var rule = Positive(new NormalLaw(mean, sd, p), p + 1);
        Assert.All(Enumerable.Range(0, p + 1), n => rule.Gives(NormalMoment(n), x => Math.Pow((x - mean) / sd, n)));
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(0.1, 0.1)]
    [InlineData(0.01, 3)]
    [InlineData(500, 2000)]
    public void Beta(double a, double b) =>
        Positive(new BetaLaw(a, b), 9).HasMoments(8, n => Rising(a, n) / Rising(a + b, n)).LiesIn(x => x[0] is >= 0 and <= 1);

    [Theory]
    [InlineData(0.01, 2, 6)]
    [InlineData(1, 1e-6, 20)]
    [InlineData(2.5, 3, 40)]
    [InlineData(1e6, 2, 6)]
    public void Gamma(double shape, double rate, int p) =>
        Positive(new GammaLaw(shape, rate, p), p + 1).HasMoments(p, n => Rising(shape, n) / Math.Pow(rate, n));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 2)]
    [InlineData(10, 0.001)]
    public void LogNormal(double mean, double sd) =>
        Positive(new LogNormalLaw(mean, sd), 7).HasMoments(6, n => Math.Exp((n * mean) + (n * n * sd * sd / 2)));

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.7)]
    [InlineData(50)]
    public void Weibull(double shape) =>
        Positive(new WeibullLaw(shape), 6).HasMoments(5, n => Math.Pow(2, n) * SpecialFunctions.Gamma(1 + (n / shape)));

    [Theory]
    [InlineData(4.1)]
    [InlineData(5)]
    [InlineData(30)]
    [InlineData(1e7)]
    public void StudentHasRulesWhileItsMomentsExist(double freedom) => Positive(new StudentLaw(freedom), 5)
        .HasMoments(4, n => n switch
        {
            0 => 1,
            2 => freedom / (freedom - 2),
            4 => 3 * freedom * freedom / (freedom - 2) / (freedom - 4),
            _ => 0,
        });

    [Fact]
    public void StudentIsRefusedWhereTheyDoNot() => Refused(new StudentLaw(4), "x^4", "no finite integral");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Triangular(double mode) => Positive(new TriangularLaw(mode), 9)
        .HasMoments(8, n => 2.0 / ((n + 1) * (n + 2)) * Enumerable.Range(0, n + 1).Sum(k => Math.Pow(mode, k) * Math.Pow(3, n - k)));

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(1e4)]
    public void PoissonHasItsFactorialMoments(double mean)
    {
        var rule = Positive(new PoissonLaw(mean), 7).LiesIn(x => double.IsInteger(x[0]) && x[0] >= 0);
        Assert.All(Enumerable.Range(0, 7), n => rule.Gives(Math.Pow(mean, n), x => Rising(x - n + 1, n)));
    }

    [Theory]
    [InlineData(0.3, 20)]
    [InlineData(0.5, 3)]
    [InlineData(1, 10)]
    [InlineData(0.001, 100000)]
    public void BinomialHasItsFactorialMoments(double p, int trials)
    {
        var rule = Positive(new BinomialLaw(p, trials), Math.Min(7, trials + 1));
        Assert.All(Enumerable.Range(0, 7), n => rule.Gives(Rising(trials - n + 1, n) * Math.Pow(p, n), x => Rising(x - n + 1, n)));
    }

    [Fact]
    public void InvalidParametersAreNamed()
    {
        Refused(new NormalLaw(0, -1, 2), "Normal(mean, sd)", "standard deviation");
        Refused(new BetaLaw(0, 1), "Beta(a, b)", "positive");
        Refused(new TriangularLaw(4), "Triangular", "mode");
        Refused(new BinomialLaw(1.5, 3), "Binomial", "probability");
        Refused(new NormalLaw(double.NaN, 1, 2), "mean", "NaN");
        Refused(new NormalLaw(0, 1, -1), "degree");
    }

    [Measure("x ~ Normal(mean, sd)"), Basis("polynomials(p)")]
    private sealed partial class NormalLaw(double mean, double sd, int p);

    [Measure("x ~ Beta(a, b)"), Basis("polynomials(8)")]
    private sealed partial class BetaLaw(double a, double b);

    [Measure("x ~ Gamma(shape, rate)"), Basis("polynomials(p)")]
    private sealed partial class GammaLaw(double shape, double rate, int p);

    [Measure("x ~ LogNormal(mean, sd)"), Basis("polynomials(6)")]
    private sealed partial class LogNormalLaw(double mean, double sd);

    [Measure("x ~ Weibull(shape, 2)"), Basis("polynomials(5)")]
    private sealed partial class WeibullLaw(double shape);

    [Measure("x ~ StudentT(0, 1, freedom)"), Basis("polynomials(4)")]
    private sealed partial class StudentLaw(double freedom);

    [Measure("x ~ Triangular(0, 3, mode)"), Basis("polynomials(8)")]
    private sealed partial class TriangularLaw(double mode);

    [Measure("x ~ Poisson(mean)"), Basis("polynomials(6)")]
    private sealed partial class PoissonLaw(double mean);

    [Measure("x ~ Binomial(p, trials)"), Basis("polynomials(6)")]
    private sealed partial class BinomialLaw(double p, int trials);
}
