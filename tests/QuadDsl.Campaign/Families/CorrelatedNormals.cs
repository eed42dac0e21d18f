using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>Normal densities along thin diagonal ridges. Correlations are dyadic, so that 1 − r² is exact.</summary>
internal static class CorrelatedNormals
{
    public static Family Family =>
        new("correlated-normal", 60, draw => draw.Dimension == 3 ? Chain(draw) : draw.OneOf(Textbook, Bare)(draw));

    private static Declaration Plane => Declaration.On("(x, y) ~ Lebesgue(-inf, inf)").Basis("polynomials(2)");

    private static Problem Textbook(Draw draw)
    {
        var r = Correlation(draw, leastGap: 1e-3);
        var mean = Each(2, _ => draw.Offset(0.1, 100));
        var deviation = Each(2, _ => draw.LogUniform(0.1, 10));
        string scale = $"2 * pi * {deviation[0]} * {deviation[1]} * sqrt(1 - {r}^2)";
        return Problem.Known(
            Plane.Let($"u = (x - {mean[0]})/{deviation[0]}")
                .Let($"v = (y - {mean[1]})/{deviation[1]}")
                .Density($"exp(-(u^2 - 2 * {r} * u * v + v^2)/(2 * (1 - {r}^2)))/({scale})"),
            Probe.Mass(1),
            Probe.Power(1, mean[0]),
            new Probe(x => (x[0] - mean[0]) * (x[1] - mean[1]), r * deviation[0] * deviation[1]));
    }

    private static Problem Bare(Draw draw)
    {
        var r = Correlation(draw, leastGap: 1e-4);
        double mass = PI / Sqrt(1 - (r * r));
        return Problem.Known(
            Plane.Density($"exp(-(x^2 - 2 * {r} * x * y + y^2))"),
            Probe.Mass(mass),
            Probe.Power(2, mass / (2 * (1 - (r * r)))),
            new Probe(x => Square(x[0] - (r * x[1])), mass / 2));
    }

    /// <summary>Three steps of a stationary autoregression.</summary>
    private static Problem Chain(Draw draw)
    {
        var r = Correlation(draw, leastGap: 0.05);
        double mass = Pow(Tau, 1.5) * (1 - (r * r));
        return Problem.Known(
            Declaration.On("(x, y, z) ~ Lebesgue(-inf, inf)")
                .Density($"exp(-(x^2 + ((y - {r} * x)^2 + (z - {r} * y)^2)/(1 - {r}^2))/2)")
                .Basis("polynomials(2)"),
            Probe.Mass(mass),
            new Probe(x => x[0] * x[2], mass * r * r));
    }

    private static Parameter Correlation(Draw draw, double leastGap) =>
        draw.Named(draw.OneOf(-1, 1) * (1 - draw.Dyadic(draw.Magnitude(leastGap, 0.5))));
}
