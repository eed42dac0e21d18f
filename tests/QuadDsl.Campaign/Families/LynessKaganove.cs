using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>Families in the manner of Lyness and Kaganove: one difficulty on [0, 1], at a random place λ.</summary>
internal static class LynessKaganove
{
    public static Family[] Families =>
    [
        new("lyness-power", 70, Power),
        new("lyness-logarithm", 40, Logarithm),
        new("lyness-jump", 50, Jump),
        new("lyness-kink", 50, Kink),
        new("lyness-peaks", 70, Peaks),
        new("lyness-oscillation", 50, Oscillation),
    ];

    private static Declaration Interval => Declaration.On("x ~ Lebesgue(0, 1)");

    private static Problem Power(Draw draw)
    {
        var place = draw.Uniform(0, 1);
        var a = draw.Uniform(-0.9, 1);
        double integral = (Pow(place, a + 1) + Pow(1 - place, a + 1)) / (a + 1);
        return AsBasisOrDensity(draw, $"|x - {place}|^{a}", x => Pow(Abs(x[0] - place), a), integral);
    }

    private static Problem Logarithm(Draw draw)
    {
        var place = draw.Uniform(0, 1);
        double integral = 1 - (place * Log(place)) - ((1 - place) * Log(1 - place));
        return AsBasisOrDensity(draw, $"-ln(|x - {place}|)", x => -Log(Abs(x[0] - place)), integral);
    }

    private static Problem Jump(Draw draw)
    {
        var place = draw.Uniform(0, 1);
        var a = draw.LogUniform(0.1, 10);
        double integral = 2 * Exp(a * (1 + place) / 2) * Sinh(a * (1 - place) / 2) / a;
        return AsBasisOrDensity(draw, $"(x > {place}) * exp({a} * x)", x => x[0] > place ? Exp(a * x[0]) : 0, integral);
    }

    private static Problem Kink(Draw draw)
    {
        var place = draw.Uniform(0, 1);
        var a = draw.LogUniform(1, 1e5);
        double integral = (2 - Exp(-a * place) - Exp(-a * (1 - place))) / a;
        return AsBasisOrDensity(draw, $"exp(-{a} * |x - {place}|)", x => Exp(-a * Abs(x[0] - place)), integral);
    }

    private static Problem Peaks(Draw draw)
    {
        var width = draw.LogUniform(1e-6, 1e-2);
        var places = Each(draw.OneOf(1, 4), _ => draw.Uniform(0, 1));
        return AsBasisOrDensity(
            draw,
            string.Join(" + ", places.Select(place => $"{width}/((x - {place})^2 + {width}^2)")),
            x => places.Sum(place => width / (Square(x[0] - place) + Square(width))),
            places.Sum(place => Atan((1 - place) / width) + Atan(place / width)));
    }

    private static Problem Oscillation(Draw draw)
    {
        var place = draw.Uniform(0, 1);
        var b = draw.LogUniform(50, 1000);
        double left = b * Square(place);
        double right = b * Square(1 - place);
        return Problem.Known(
            Interval.Basis($"1, 2 * {b} * (x - {place}) * cos({b} * (x - {place})^2)"),
            new Probe(x => 2 * b * (x[0] - place) * Cos(b * Square(x[0] - place)), Sin(right) - Sin(left), Size: 2 / PI * (left + right)));
    }

    private static Problem AsBasisOrDensity(Draw draw, string text, Integrand function, double integral) => draw.Chance(0.5)
        ? Problem.Known(Interval.Basis($"polynomials(2), {text}"), Probe.Power(2, 1.0 / 3), new Probe(function, integral))
        : Problem.Known(Interval.Density(text).Basis("polynomials(3)"), Probe.Mass(integral));
}
