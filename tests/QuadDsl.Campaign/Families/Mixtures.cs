using MathNet.Numerics;
using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>Mixtures of densities as textbooks write them, with centres far apart and very different widths.</summary>
internal static class Mixtures
{
    public static Family[] Families =>
    [
        new("mixture-line", 120, draw => OfTwo(draw, "-inf", OnLine)),
        new("mixture-half-line", 90, draw => OfTwo(draw, "0", OnHalfLine)),
        new("mixture-plane", 40, OnPlane),
    ];

    private static Problem OfTwo(Draw draw, string lowerEnd, Func<Draw, Component> choose)
    {
        var share = draw.Uniform(0.05, 0.95);
        var first = choose(draw);
        var second = choose(draw);
        double Mixed(Func<Component, double> moment) => (share * moment(first)) + ((1 - share) * moment(second));
        return Problem.Known(
            Declaration.On($"x ~ Lebesgue({lowerEnd}, inf)")
                .Density($"{share} * {first.Density} + (1 - {share}) * {second.Density}")
                .Basis("polynomials(4)"),
            Probe.Mass(1),
            Probe.Power(1, Mixed(each => each.Mean)),
            Probe.Power(2, Mixed(each => each.Variance + Square(each.Mean))));
    }

    private static Component OnLine(Draw draw)
    {
        var m = draw.Offset(1, 1e4);
        var s = draw.Dyadic(draw.Magnitude(1e-2, 1e2));
        string z = $"(x - {m})/{s}";
        return draw.OneOf<Component>(
            new($"exp(-(x - {m})^2/(2 * {s}^2))/({s} * sqrt(2 * pi))", m, s * s),
            new($"exp(-{z})/({s} * (1 + exp(-{z}))^2)", m, Square(PI * s) / 3),
            new($"exp(-|x - {m}|/{s})/(2 * {s})", m, 2 * s * s),
            new($"exp(-{z} - exp(-{z}))/{s}", m + (Constants.EulerMascheroni * s), Square(PI * s) / 6),
            new($"sech(pi/2 * {z})/(2 * {s})", m, s * s),
            new($"(|x - {m}| < {s})/(2 * {s})", m, s * s / 3));
    }

    private static Component OnHalfLine(Draw draw)
    {
        var s = draw.LogUniform(1e-3, 1e4);
        var k = draw.LogUniform(0.7, 150);
        double weibullMean = s * SpecialFunctions.Gamma(1 + (1 / k));
        double weibullSquare = s * s * SpecialFunctions.Gamma(1 + (2 / k));
        return draw.OneOf<Component>(
            new($"(x/{s})^({k} - 1) * exp(-x/{s})/({s} * gamma({k}))", k * s, k * s * s),
            new($"{k}/{s} * (x/{s})^({k} - 1) * exp(-(x/{s})^{k})", weibullMean, weibullSquare - Square(weibullMean)),
            new($"{k}/(x * sqrt(2 * pi)) * exp(-({k} * ln(x/{s}))^2/2)", s * Exp(0.5 / (k * k)), LogNormalVariance(s, 1 / k)),
            new($"sqrt({k} * {s}/(2 * pi * x^3)) * exp(-{k} * (x - {s})^2/(2 * {s} * x))", s, s * s / k),
            new($"sqrt(2/pi) * x^2 * exp(-x^2/(2 * {s}^2))/{s}^3", 2 * s * Sqrt(2 / PI), s * s * (3 - (8 / PI))));
    }

    private static double LogNormalVariance(double median, double sigma) => Square(median) * (Exp(2 * sigma * sigma) - Exp(sigma * sigma));

    private static Problem OnPlane(Draw draw)
    {
        var bells = Each(draw.Whole(2, 3), _ => (X: draw.Offset(1, 1e3), Y: draw.Offset(1, 1e3), S: draw.LogUniform(0.03, 30)));
        var terms = bells.Select(bell => $"exp(-((x - {bell.X})^2 + (y - {bell.Y})^2)/(2 * {bell.S}^2))/(2 * pi * {bell.S}^2)");
        return Problem.Known(
            Declaration.On("(x, y) ~ Lebesgue(-inf, inf)").Density(string.Join(" + ", terms)).Basis("polynomials(2)"),
            Probe.Mass(bells.Length),
            Probe.Power(2, bells.Sum(bell => Square(bell.X) + Square(bell.S))),
            new Probe(x => x[0] * x[1], bells.Sum(bell => bell.X * bell.Y)));
    }

    private sealed record Component(string Density, double Mean, double Variance);
}
