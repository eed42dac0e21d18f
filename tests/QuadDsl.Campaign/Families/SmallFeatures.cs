using static System.Math;
using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>Features that fit between the nodes of any fixed rule: layers at a boundary, holes and inclusions.</summary>
internal static class SmallFeatures
{
    /// <summary>In one to three variables.</summary>
    private static readonly double[] UnitBallVolumes = [2, PI, 4 * PI / 3];

    public static Family[] Families =>
    [
        new("boundary-layer", 120, draw => draw.OneOf(ExponentialLayer, TanhLayer, PowerLayer, HeavyLayer, CornerLayer, RimLayer)(draw)),
        new("inclusion", 100, draw => draw.OneOf(Hole, DenseBall, DenseShell, Bump)(new Speck(draw))),
    ];

    private static Problem ExponentialLayer(Draw draw)
    {
        var a = draw.LogUniform(10, 1e7);
        return InCube(draw, $"1 - exp(-{a} * x1)", x => 1 - Exp(-a * x[0]), 1 - ((1 - Exp(-a)) / a));
    }

    private static Problem TanhLayer(Draw draw)
    {
        var a = draw.LogUniform(10, 1e7);
        return InCube(draw, $"tanh({a} * (1 - x1))", x => Tanh(a * (1 - x[0])), 1 + (Log((1 + Exp(-2 * a)) / 2) / a));
    }

    private static Problem PowerLayer(Draw draw)
    {
        var a = draw.LogUniform(10, 1e5);
        return InCube(draw, $"1 - x1^{a}", x => 1 - Pow(x[0], a), a / (a + 1));
    }

    /// <summary>A layer with half of the mass.</summary>
    private static Problem HeavyLayer(Draw draw)
    {
        var a = draw.LogUniform(50, 1e7);
        return Problem.Known(
            Cube(draw.Dimension).Density($"1 + {a} * exp(-{a} * (1 - x1))").Basis("polynomials(2)"),
            Probe.Mass(2),
            Probe.Power(1, 1.5 - (1 / a)));
    }

    private static Problem CornerLayer(Draw draw)
    {
        var a = draw.LogUniform(50, 1e6);
        return Problem.Known(
            Cube(2).Density($"1 + {a}^2 * exp(-{a} * (x1 + x2))").Basis("polynomials(2)"),
            Probe.Mass(2),
            Probe.Power(1, 0.5 + (1 / a)));
    }

    private static Problem RimLayer(Draw draw)
    {
        var a = draw.LogUniform(50, 1e4);
        return Problem.Known(
            Declaration.On("(x, y) ~ Ball(1)").Density($"1 + {a} * exp({a} * (x^2 + y^2 - 1))").Basis("polynomials(2)"),
            Probe.Mass(2 * PI),
            Probe.Power(2, PI * (0.75 - (0.5 / a))));
    }

    private static Problem InCube(Draw draw, string text, Integrand function, double integral) =>
        Problem.Known(Cube(draw.Dimension).Basis($"polynomials(1), {text}"), Probe.Mass(1), new Probe(function, integral));

    private static Declaration Cube(int dimension) => Declaration.On(Copies(dimension, "Lebesgue(0, 1)"));

    private static Problem Hole(Speck speck) => speck.Adding(-speck.Volume, speck.Box.Where($"q > {speck.Radius}^2"));

    private static Problem DenseBall(Speck speck) =>
        speck.Adding(speck.Contrast * speck.Volume, speck.Box.Density($"1 + {speck.Contrast} * (q < {speck.Radius}^2)"));

    private static Problem DenseShell(Speck speck) => speck.Adding(
        speck.Contrast * speck.Volume * (1 - Pow(0.9, speck.Dimension)),
        speck.Box.Density($"if(0.9 * {speck.Radius} < sqrt(q) < {speck.Radius}, 1 + {speck.Contrast}, 1)"));

    private static Problem Bump(Speck speck) => speck.Adding(
        speck.Contrast * Pow(Sqrt(PI) * speck.Radius, speck.Dimension),
        speck.Box.Density($"1 + {speck.Contrast} * exp(-q/{speck.Radius}^2)"));

    /// <summary>A small ball in a box of any size, at least ten radii from its sides.</summary>
    private sealed class Speck
    {
        private readonly Parameter side;
        private readonly Parameter[] centre;

        public Speck(Draw draw)
        {
            Dimension = draw.Dimension <= 3 ? draw.Dimension : 2;
            side = draw.LogUniform(1e-9, 1e6);
            centre = Each(Dimension, _ => draw.Uniform(0.2 * side, 0.8 * side));
            Radius = draw.LogUniform(side * (Dimension < 3 ? 1e-4 : 2e-3), side * 0.02);
            Contrast = draw.Named(draw.Magnitude(1e-3, 1) * Pow(side / Radius, Dimension));
        }

        public int Dimension { get; }

        public Parameter Radius { get; }

        /// <summary>A density at which the ball has a fair share of the mass.</summary>
        public Parameter Contrast { get; }

        public double Volume => UnitBallVolumes[Dimension - 1] * Pow(Radius, Dimension);

        /// <summary>The box, with q for the square of the distance from the ball's centre.</summary>
        public Declaration Box => Declaration.On(Copies(Dimension, $"Lebesgue(0, {side})"))
            .Let($"q = {Join(" + ", Dimension, (k, x) => $"({x} - {centre[k]})^2")}");

        /// <summary>The problem of a measure that adds this mass to the box, symmetrically about the centre.</summary>
        public Problem Adding(double mass, Declaration measure) => Problem.Known(
            measure.Basis("polynomials(2)"),
            Probe.Mass(Pow(side, Dimension) + mass),
            Probe.Power(1, (Pow(side, Dimension + 1) / 2) + (mass * centre[0])));
    }
}
