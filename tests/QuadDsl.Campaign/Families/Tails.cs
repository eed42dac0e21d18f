using static System.Math;
using static MathNet.Numerics.SpecialFunctions;

namespace QuadDsl.Campaign;

/// <summary>Integrands that decay slowly, and those whose spelling cancels in a tail or at a point.</summary>
internal static class Tails
{
    public static Family[] Families =>
    [
        new("heavy-tail", 120, draw => draw.OneOf(Student, Pareto, BetaPrime, Levy, RadialPower, LogNormal, FractionalMoment)(draw)),
        new("cancellation", 140, draw => draw.OneOf(
            Planck, FermiWindow, LogOfOnePlus, TanhSlope, ErfTail, RootMinusLine, Versine, Frullani, FarDifference)(draw)),
    ];

    private static Declaration Line => Declaration.On("x ~ Lebesgue(-inf, inf)");

    private static Declaration HalfLine => Declaration.On("x ~ Lebesgue(0, inf)");

    private static Problem Student(Draw draw)
    {
        var m = draw.Offset(0.1, 1e4);
        var s = draw.LogUniform(1e-2, 1e3);
        var freedom = draw.LogUniform(0.3, 5);
        return OfMass(Line.Density($"(1 + ((x - {m})/{s})^2)^(-({freedom} + 1)/2)"), s * Beta(0.5, freedom / 2));
    }

    private static Problem Pareto(Draw draw)
    {
        var least = draw.LogUniform(1e-6, 1e6);
        var a = draw.LogUniform(0.2, 5);
        return Problem.Known(
            Declaration.On($"x ~ Lebesgue({least}, inf)").Density($"{a} * {least}^{a}/x^({a} + 1)").Basis($"1, ln(x/{least})"),
            Probe.Mass(1),
            new Probe(x => Log(x[0] / least), 1 / a));
    }

    private static Problem BetaPrime(Draw draw)
    {
        var a = draw.LogUniform(0.2, 50);
        var b = draw.LogUniform(0.2, 5);
        return OfMass(HalfLine.Density($"x^({a} - 1)/(1 + x)^({a} + {b})"), Beta(a, b));
    }

    private static Problem Levy(Draw draw)
    {
        var c = Scale(draw);
        return OfMass(HalfLine.Density($"sqrt({c}/(2 * pi)) * exp(-{c}/(2 * x))/x^1.5"), 1);
    }

    private static Problem RadialPower(Draw draw)
    {
        var s = draw.LogUniform(1e-3, 1e3);
        var a = draw.LogUniform(0.5, 5);
        return OfMass(Declaration.On("(x, y) ~ Lebesgue(-inf, inf)").Density($"(1 + (x^2 + y^2)/{s}^2)^-(1 + {a})"), PI * s * s / a);
    }

    private static Problem LogNormal(Draw draw)
    {
        var sigma = draw.Uniform(0.5, 2.5);
        return Problem.Known(
            HalfLine.Density($"exp(-ln(x)^2/(2 * {sigma}^2))/(x * {sigma} * sqrt(2 * pi))").Basis("polynomials(3)"),
            Indexed.Each(4, n => Probe.Power(n, Exp(n * n * sigma * sigma / 2))));
    }

    private static Problem FractionalMoment(Draw draw)
    {
        var freedom = draw.LogUniform(1, 10);
        var p = draw.Uniform(0.1 * freedom, 0.7 * freedom);
        double moment = Pow(freedom, p / 2) * Beta((p + 1) / 2, (freedom - p) / 2) / Beta(0.5, freedom / 2);
        return Problem.Known(
            Declaration.On($"x ~ StudentT(0, 1, {freedom})").Basis($"1, |x|^{p}"),
            Probe.Mass(1),
            new Probe(x => Pow(Abs(x[0]), p), moment));
    }

    private static Problem Planck(Draw draw)
    {
        var s = Scale(draw);
        return Problem.Known(
            HalfLine.Density($"x/(exp(x/{s}) - 1)").Basis("polynomials(4)"),
            Probe.Mass(Pow(PI * s, 2) / 6),
            Probe.Power(2, Pow(PI * s, 4) / 15),
            Probe.Power(4, 8 * Pow(PI * s, 6) / 63));
    }

    /// <summary>Up to its mass, the law of a logistic variable plus a uniform one on [−a, a].</summary>
    private static Problem FermiWindow(Draw draw)
    {
        var a = draw.LogUniform(1e-4, 100);
        return Problem.Known(
            Line.Density($"1/(1 + exp(x - {a})) - 1/(1 + exp(x + {a}))").Basis("polynomials(8)"),
            Probe.Mass(2 * a),
            Probe.Power(2, 2 * a * ((a * a) + (PI * PI)) / 3),
            Probe.Power(4, 2 * a * ((Pow(a, 4) / 5) + (2 * Pow(PI * a, 2) / 3) + (7 * Pow(PI, 4) / 15))));
    }

    private static Problem LogOfOnePlus(Draw draw)
    {
        var s = Scale(draw);
        var a = draw.Uniform(1.2, 4);
        return OfMass(HalfLine.Density($"ln(1 + ({s}/x)^{a})"), s * PI / Sin(PI / a));
    }

    private static Problem TanhSlope(Draw draw)
    {
        var s = Scale(draw);
        return Problem.Known(
            Line.Density($"1 - tanh(x/{s})^2").Basis("polynomials(6)"),
            Probe.Mass(2 * s),
            Probe.Power(6, 31 * Pow(PI, 6) * Pow(s, 7) / 672));
    }

    private static Problem ErfTail(Draw draw)
    {
        var s = Scale(draw);
        return Problem.Known(
            HalfLine.Density($"1 - erf(x/{s})").Basis("polynomials(8)"),
            Indexed.Each(9, n => Probe.Power(n, Pow(s, n + 1) * Gamma((n / 2.0) + 1) / ((n + 1) * Sqrt(PI)))));
    }

    private static Problem RootMinusLine(Draw draw)
    {
        var s = Scale(draw);
        var a = draw.Uniform(1.5, 5);
        return OfMass(HalfLine.Density($"(sqrt(x^2 + {s}^2) - x)^{a}"), Pow(s, a + 1) * a / ((a * a) - 1));
    }

    private static Problem Versine(Draw draw)
    {
        var b = draw.LogUniform(0.1, 10);
        return OfMass(HalfLine.Density($"(1 - cos({b} * x))/x^2 * exp(-x)"), (b * Atan(b)) - (Log(1 + (b * b)) / 2));
    }

    private static Problem Frullani(Draw draw)
    {
        var a = Scale(draw);
        var b = draw.Named(a * (1 + draw.Magnitude(1e-6, 10)));
        return Problem.Known(
            HalfLine.Density($"(exp(-{a} * x) - exp(-{b} * x))/x").Basis("polynomials(3)"),
            Probe.Mass(2 * Atanh((b - a) / (b + a))),
            Probe.Power(1, (b - a) / (a * b)));
    }

    /// <summary>A power of a difference far from the origin, which cancels if it is expanded there.</summary>
    private static Problem FarDifference(Draw draw)
    {
        var c = draw.Offset(10, 1e5);
        int p = draw.OneOf(2, 4, 6);
        return Problem.Known(
            Declaration.On(Indexed.Copies(draw.Whole(2, 5), $"Uniform({c} - 1, {c} + 1)")).Basis($"1, (x1 - x2)^{p}, |x2 - {c}|"),
            new Probe(x => Pow(x[0] - x[1], p), Pow(2, p + 1) / ((p + 1) * (p + 2))),
            new Probe(x => Abs(x[1] - c), 0.5));
    }

    private static Parameter Scale(Draw draw) => draw.LogUniform(1e-6, 1e6);

    private static Problem OfMass(Declaration measure, double mass) => Problem.Known(measure.Basis("1"), Probe.Mass(mass));
}
