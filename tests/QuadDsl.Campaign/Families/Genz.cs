using MathNet.Numerics;
using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>Genz's six test integrands on the unit cube, with a sharpness a and a place u for each variable.</summary>
internal static class Genz
{
    /// <summary>The greatest sharpness in one to five variables.</summary>
    private static readonly double[] Sharpest = [1000, 100, 20, 6, 4];

    public static Family[] Families =>
    [
        new("genz-oscillatory", 60, Oscillatory),
        new("genz-product-peak", 60, ProductPeak),
        new("genz-corner-peak", 60, CornerPeak),
        new("genz-gaussian", 60, Gaussian),
        new("genz-continuous", 60, Continuous),
        new("genz-discontinuous", 60, Discontinuous),
    ];

    private static Problem Oscillatory(Draw draw)
    {
        int d = draw.Dimension;
        var a = Each(d, _ => draw.LogUniform(2, 2 + (Sharpest[d - 1] / 3)));
        var phase = draw.Uniform(0, Tau);
        double integral = Cos(phase + Sum(d, k => a[k] / 2)) * Product(d, k => Sin(a[k] / 2) / (a[k] / 2));
        return Problem.Known(
            Cube(d).Basis($"1, cos({phase} + {Linear(a)})"),
            new Probe(x => Cos(phase + Dot(a, x)), integral, Size: 2 / PI));
    }

    private static Problem ProductPeak(Draw draw)
    {
        var (d, a, u) = Choose(draw);
        return AsBasisOrDensity(
            draw,
            Join(" * ", d, (k, x) => $"1/({a[k]}^-2 + ({x} - {u[k]})^2)"),
            x => Product(d, k => 1 / (Pow(a[k], -2) + Square(x[k] - u[k]))),
            Product(d, k => a[k] * (Atan(a[k] * (1 - u[k])) + Atan(a[k] * u[k]))));
    }

    private static Problem CornerPeak(Draw draw)
    {
        var (d, a, _) = Choose(draw);

        // Integrating once in each variable leaves an alternating sum over the corners of the cube.
        double AtCorner(int bits) => Pow(-1, int.PopCount(bits)) / (1 + Sum(d, k => ((bits >> k) & 1) * a[k]));
        return AsBasisOrDensity(
            draw,
            $"(1 + {Linear(a)})^-{d + 1}",
            x => Pow(1 + Dot(a, x), -(d + 1)),
            Sum(1 << d, AtCorner) / Product(d, k => (k + 1) * a[k]));
    }

    private static Problem Gaussian(Draw draw)
    {
        var (d, a, u) = Choose(draw);
        return AsBasisOrDensity(
            draw,
            $"exp(-({Join(" + ", d, (k, x) => $"{a[k]}^2 * ({x} - {u[k]})^2")}))",
            x => Exp(-Sum(d, k => Square(a[k] * (x[k] - u[k])))),
            Product(d, k => Sqrt(PI) / (2 * a[k]) * (SpecialFunctions.Erf(a[k] * (1 - u[k])) + SpecialFunctions.Erf(a[k] * u[k]))));
    }

    private static Problem Continuous(Draw draw)
    {
        var (d, a, u) = Choose(draw);
        return AsBasisOrDensity(
            draw,
            $"exp(-({Join(" + ", d, (k, x) => $"{a[k]} * |{x} - {u[k]}|")}))",
            x => Exp(-Sum(d, k => a[k] * Abs(x[k] - u[k]))),
            Product(d, k => (2 - Exp(-a[k] * u[k]) - Exp(-a[k] * (1 - u[k]))) / a[k]));
    }

    private static Problem Discontinuous(Draw draw)
    {
        int d = draw.Dimension;
        var a = Each(d, _ => draw.LogUniform(1, 20.0 / d));
        var u = Each(Min(d, 2), _ => draw.Uniform(0.01, 1));
        return AsBasisOrDensity(
            draw,
            $"if({Join(" or ", u.Length, (k, x) => $"{x} > {u[k]}")}, 0, exp({Linear(a)}))",
            x => u.Where((end, k) => x[k] > end).Any() ? 0 : Exp(Dot(a, x)),
            Product(d, k => (Exp(a[k] * (k < u.Length ? u[k].Value : 1)) - 1) / a[k]));
    }

    private static (int Dimension, Parameter[] Sharpness, Parameter[] Place) Choose(Draw draw)
    {
        int d = draw.Dimension;
        return (d, Each(d, _ => draw.LogUniform(1, Sharpest[d - 1])), Each(d, _ => draw.Uniform(0, 1)));
    }

    private static Problem AsBasisOrDensity(Draw draw, string text, Integrand function, double integral) => draw.Chance(0.5)
        ? Problem.Known(Cube(draw.Dimension).Basis($"1, {text}"), Probe.Mass(1), new Probe(function, integral))
        : Problem.Known(Cube(draw.Dimension).Density(text).Basis("polynomials(1)"), Probe.Mass(integral));

    private static Declaration Cube(int dimension) => Declaration.On(Copies(dimension, "Lebesgue(0, 1)"));

    private static string Linear(Parameter[] a) => Join(" + ", a.Length, (k, x) => $"{a[k]} * {x}");

    private static double Dot(Parameter[] a, double[] x) => Sum(a.Length, k => a[k] * x[k]);
}
