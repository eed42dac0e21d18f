using NetTopologySuite.Geometries;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Seeded random polygons, laws, index sets and samples, against moments found another way.</summary>
public partial class RandomProblemTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Polygons(int seed)
    {
        var random = new Random(seed);
        int degree = random.Next(0, 9);
        var origin = seed % 3 == 0 ? new Coordinate(5e5, 5e6) : new Coordinate(0, 0);
        LinearRing Star(double x, double least, double most)
        {
            int corners = random.Next(5, 14);
            int turn = random.Next(2) == 0 ? 1 : -1;
            var ring = new Coordinate[corners];
            for (int k = 0; k < corners; k++)
            {
                double angle = turn * (k + (0.5 * random.NextDouble())) * Math.Tau / corners;
                double radius = double.Lerp(least, most, random.NextDouble());
                ring[k] = new Coordinate(origin.X + x + (radius * Math.Cos(angle)), origin.Y + (radius * Math.Sin(angle)));
            }

            return new LinearRing([.. ring, ring[0]]);
        }

        Polygon Part(int k)
        {
            var shell = Star(2.5 * k, 0.6, 1);
            LinearRing[] holes = random.Next(2) == 0 ? [] : [Star(2.5 * k, 0.1, 0.3)];
            return new Polygon(shell, holes);
        }

        Polygon[] parts = [.. Enumerable.Range(0, random.Next(1, 3)).Select(Part)];
        var shape = new MultiPolygon(parts);
        var rule = Positive(new OnPolygon(shape, degree), (degree + 1) * (degree + 2) / 2, new() { Seed = seed });
        rule.LiesIn(x => shape.Covers(new Point(x[0], x[1])));
        for (int a = 0; a <= degree; a++)
        {
            for (int b = 0; a + b <= degree; b++)
            {
                double Over(LineString ring) => Math.Sign(Green(ring, origin, 0, 0)) * Green(ring, origin, a, b);
                double moment = parts.Sum(part => Over(part.Shell) - part.Holes.Sum(Over));
                rule.Gives(moment, (x, y) => Math.Pow(x - origin.X, a) * Math.Pow(y - origin.Y, b));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LawsAndIndexSets(int seed)
    {
        var random = new Random(seed);
        double a = Math.Exp((4 * random.NextDouble()) - 2);
        double b = Math.Exp((4 * random.NextDouble()) - 2);
        int p = random.Next(1, seed % 3 == 1 ? 4 : 7);
        var (space, member) = (seed % 3) switch
        {
            0 => ((ISpace)new Total(a, b, p), (Func<int[], bool>)(power => power.Sum() <= p)),
            1 => (new Tensor(a, b, p), power => true),
            _ => (new Hyperbolic(a, b, p), power => power.Aggregate(1, (product, n) => product * (n + 1)) <= p + 1),
        };
        var range = Enumerable.Range(0, p + 1);
        int[][] powers = [.. range.SelectMany(i => range.SelectMany(j => range.Select(k => new[] { i, j, k }))).Where(member)];
        Assert.Equal(powers.Length, space.Space.Dimension);
        var rule = Positive(space, powers.Length, new() { Seed = seed }).LiesIn(x => x[0] is >= 0 and <= 1 && x[1] >= 0);
        Assert.All(powers, n => rule.GivesAt(
            Rising(a, n[0]) / Rising(a + b, n[0]) * Rising(b, n[1]) / Math.Pow(a, n[1]) * NormalMoment(n[2]) * Math.Pow(b, n[2]),
            x => Math.Pow(x[0], n[0]) * Math.Pow(x[1], n[1]) * Math.Pow(x[2], n[2])));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SampleSets(int seed)
    {
        // Skewed, duplicated, and for some seeds confined to a parabola.
        var random = new Random(seed);
        double[] RandomPoint(int _)
        {
            double x = Math.Round(Math.Pow(random.NextDouble() + 1e-3, -0.7), 2);
            return [x, seed % 4 == 0 ? x * x : random.NextDouble()];
        }

        double[][] points = [.. Enumerable.Range(0, random.Next(1, 3000)).Select(RandomPoint)];
        double[] weights = [.. points.Select((_, m) => m % 7 == 6 ? 0 : Math.Exp(-10 * random.NextDouble()))];
        var data = new PointSet(2, points.SelectMany(point => point).ToArray(), weights);
        var rule = Positive(new OnSamples(data), seed % 4 == 0 ? 9 : 15).LiesIn(x => points.Any(point => point.SequenceEqual(x)));
        for (int a = 0; a <= 4; a++)
        {
            for (int b = 0; a + b <= 4; b++)
            {
                double moment = points.Zip(weights, (point, weight) => weight * Math.Pow(point[0], a) * Math.Pow(point[1], b)).Sum();
                rule.Gives(moment, (x, y) => Math.Pow(x, a) * Math.Pow(y, b));
            }
        }
    }

    /// <summary>∮ x^(a+1) y^b / (a + 1) dy, by the five-point Gauss rule on each edge.</summary>
    private static double Green(LineString ring, Coordinate origin, int a, int b)
    {
        double inner = Math.Sqrt(5 - (2 * Math.Sqrt(10.0 / 7))) / 3;
        double outer = Math.Sqrt(5 + (2 * Math.Sqrt(10.0 / 7))) / 3;
        double root = 13 * Math.Sqrt(70);
        (double T, double W)[] gauss = [(0, 512), (inner, 322 + root), (-inner, 322 + root), (outer, 322 - root), (-outer, 322 - root)];
        double AlongEdge(Coordinate from, Coordinate to) => gauss.Sum(node =>
        {
            double x = double.Lerp(from.X - origin.X, to.X - origin.X, (1 + node.T) / 2);
            double y = double.Lerp(from.Y - origin.Y, to.Y - origin.Y, (1 + node.T) / 2);
            return node.W / 1800 * (to.Y - from.Y) / (a + 1) * Math.Pow(x, a + 1) * Math.Pow(y, b);
        });
        return ring.Coordinates.Zip(ring.Coordinates.Skip(1), AlongEdge).Sum();
    }

    [Measure("(x, y) ~ Polygon(shape)"), Basis("polynomials(p)")]
    private sealed partial class OnPolygon(Geometry shape, int p);

    [Measure("(x, y) ~ Samples(data)"), Basis("polynomials(4)")]
    private sealed partial class OnSamples(PointSet data);

    [Measure("x ~ Beta(a, b)"), Measure("y ~ Gamma(b, a)"), Measure("z ~ Normal(0, b)"), Basis("polynomials(p)")]
    private sealed partial class Total(double a, double b, int p);

    [Measure("x ~ Beta(a, b)"), Measure("y ~ Gamma(b, a)"), Measure("z ~ Normal(0, b)"), Basis("polynomials(p, tensor)")]
    private sealed partial class Tensor(double a, double b, int p);

    [Measure("x ~ Beta(a, b)"), Measure("y ~ Gamma(b, a)"), Measure("z ~ Normal(0, b)"), Basis("polynomials(p, hyperbolic)")]
    private sealed partial class Hyperbolic(double a, double b, int p);
}
