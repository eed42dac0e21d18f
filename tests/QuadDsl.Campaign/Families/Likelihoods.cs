using MathNet.Numerics;
using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>
/// Likelihoods of n observations as densities, with no care for overflow. The raw ones keep their mass within the range
/// of doubles; the normalized ones go far beyond it.
/// </summary>
internal static class Likelihoods
{
    public static Family[] Families =>
    [
        new("likelihood-raw", 120, draw => draw.OneOf(RawBinomial, RawPoisson, RawNormalMean, RawNormal)(draw)),
        new("likelihood-normalized", 100, draw => draw.OneOf(Binomial, Poisson, GammaScale, Normal)(draw)),
    ];

    private static Declaration HalfLine => Declaration.On("x ~ Lebesgue(0, inf)");

    private static Declaration MeanAndDeviation => Declaration.On("m ~ Lebesgue(-inf, inf)", "s ~ Lebesgue(0, inf)");

    private static Problem RawBinomial(Draw draw)
    {
        var n = draw.Count(10, 900);
        var k = draw.Named(draw.Whole(0, (int)n.Value));
        return BinomialPosterior(n, k, mass: Product((int)k.Value, i => (i + 1) / (n - k + i + 1)) / (n + 1));
    }

    private static Problem Binomial(Draw draw)
    {
        var n = draw.Count(1e3, 1e6);
        return BinomialPosterior(n, draw.Count(1, n), mass: null);
    }

    private static Problem BinomialPosterior(Parameter n, Parameter k, double? mass)
    {
        double mean = (k + 1) / (n + 2);
        double variance = mean * ((n - k + 1) / (n + 2)) / (n + 3);
        return Posterior(Declaration.On("x ~ Lebesgue(0, 1)").Density($"x^{k} * (1 - x)^({n} - {k})"), mass, mean, variance);
    }

    private static Problem RawPoisson(Draw draw)
    {
        var n = draw.Count(10, 150);
        var total = draw.Count(n / 2, 5 * n);
        return PoissonPosterior(n, total, mass: Product((int)total.Value, i => (i + 1) / n) / n);
    }

    private static Problem Poisson(Draw draw)
    {
        var n = draw.Count(100, 1e5);
        return PoissonPosterior(n, draw.Count(n / 100, 100 * n), mass: null);
    }

    private static Problem PoissonPosterior(Parameter n, Parameter total, double? mass) =>
        Posterior(HalfLine.Density($"x^{total} * exp(-{n} * x)"), mass, (total + 1) / n, (total + 1) / (n * n));

    /// <summary>The scale of a gamma law with a known shape, whose posterior is an inverse gamma law.</summary>
    private static Problem GammaScale(Draw draw)
    {
        var n = draw.Count(100, 1e5);
        var shape = draw.Count(1, 10);
        var total = draw.LogUniform(n / 1e3, n * 1e3);
        double mean = total / ((n * shape) - 2);
        return Posterior(HalfLine.Density($"x^-({n} * {shape}) * exp(-{total}/x)"), mass: null, mean, mean * mean / ((n * shape) - 3));
    }

    /// <summary>From sufficient statistics, so that the square is expanded.</summary>
    private static Problem RawNormalMean(Draw draw)
    {
        var n = draw.Count(10, 1e6);
        var c = draw.Offset(0.1, 1e3);
        var declaration = Declaration.On("x ~ Lebesgue(-inf, inf)").Density($"exp(-({n} * x^2 - 2 * {n} * {c} * x + {n} * {c}^2)/2)");
        return Posterior(declaration, Sqrt(Tau / n), c, 1 / n);
    }

    private static Problem RawNormal(Draw draw)
    {
        var n = draw.Count(20, 500);
        var c = draw.Offset(0.1, 1e3);
        double shape = (n - 1) / 2;
        double mass = Sqrt(Tau / n) / 2 * Exp((n / 2) - (shape * Log(n / 2)) + SpecialFunctions.GammaLn(shape));
        string density = $"exp({n}/2 - ({n} + 1) * ln(s) - ({n} + {n} * (m - {c})^2)/(2 * s^2))";
        return Posterior(MeanAndDeviation.Density(density), mass, c, 1 / (n - 3));
    }

    private static Problem Normal(Draw draw)
    {
        var n = draw.Count(20, 1e5);
        var c = draw.Offset(0.1, 1e3);
        var variance = draw.LogUniform(1e-2, 1e4);
        string density = $"s^-{n} * exp(-{n} * ({variance} + (m - {c})^2)/(2 * s^2))";
        return Posterior(MeanAndDeviation.Density(density), mass: null, c, variance / (n - 4));
    }

    /// <summary>The mean and the variance are the first variable's. With no mass given, the measure is normalized.</summary>
    private static Problem Posterior(Declaration measure, double? mass, double mean, double variance)
    {
        double total = mass ?? 1;
        return Problem.Known(
            (mass is null ? measure.Normalize() : measure).Basis("polynomials(2)"),
            Probe.Mass(total),
            Probe.Power(1, total * mean),
            new Probe(x => Square(x[0] - mean), total * variance));
    }
}
