using static System.Math;

namespace QuadDsl.Campaign;

/// <summary>
/// The distance from the centre, on regular polygons. Vertices that mirror each other differ by a rounding error, which
/// leaves slivers between them.
/// </summary>
internal static class RegularPolygons
{
    private const int FewestSides = 3;
    private const int Count = 128;

    public static Family Family => new("regular-polygon", Count, draw => WithSides(FewestSides + (draw.Index % Count)));

    public static Problem WithSides(int sides)
    {
        string Vertex(int k) => FormattableString.Invariant($"{Cos(Tau * k / sides):R} {Sin(Tau * k / sides):R}");
        string ring = string.Join(", ", Indexed.Each(sides + 1, k => Vertex(k % sides)));

        // In polar coordinates each side gives the integral of (h sec θ)³ / 3, where h is its distance from the centre.
        double half = PI / sides;
        double integral = sides * Pow(Cos(half), 3) / 3 * ((Tan(half) / Cos(half)) + Asinh(Tan(half)));
        return Problem.Known(
            Declaration.On($"(x, y) ~ Polygon('POLYGON (({ring}))')").Basis("1, sqrt(x^2 + y^2)"),
            Probe.Mass(sides * Sin(2 * half) / 2),
            new Probe(x => double.Hypot(x[0], x[1]), integral));
    }
}
