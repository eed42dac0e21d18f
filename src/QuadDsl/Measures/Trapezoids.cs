using NetTopologySuite.Geometries;

namespace QuadDsl.Measures;

/// <summary>
/// Cuts a polygon into trapezoids with vertical sides, over which an integral is iterated. Each is
/// six numbers: the left and right x, then the bottom and the top edge's y at each.
/// </summary>
internal static class Trapezoids
{
    /// <summary>Sweeps closed rings from left to right. A trapezoid stays open while the same two edges bound it.</summary>
    public static List<double[]> Of(IEnumerable<Coordinate[]> rings)
    {
        var edges = rings.SelectMany(ring => ring.Zip(ring.Skip(1), (a, b) => a.X < b.X ? new Edge(a, b) : new Edge(b, a)))
            .Where(edge => edge.Left.X < edge.Right.X).OrderBy(edge => edge.Left.X).ToList();
        double[] stops = [.. edges.SelectMany(edge => new[] { edge.Left.X, edge.Right.X }).Distinct().Order()];
        List<double[]> trapezoids = [];
        List<Edge> active = [];
        List<Strip> open = [];
        for (int i = 0, next = 0; i < stops.Length; i++)
        {
            double x = stops[i], following = stops[Math.Min(i + 1, stops.Length - 1)];
            active.RemoveAll(edge => edge.Right.X <= x);
            for (; next < edges.Count && edges[next].Left.X <= x; next++)
            {
                active.Add(edges[next]);
            }

            active.Sort((a, b) => (a.At(x) - b.At(x) + (a.At(following) - b.At(following))).CompareTo(0));
            var byBottom = open.ToDictionary(strip => strip.Bottom);
            List<Strip> strips = [];
            for (int k = 0; k + 1 < active.Count; k += 2)
            {
                strips.Add(byBottom.TryGetValue(active[k], out var strip) && strip.Top == active[k + 1] ? strip : new(active[k], active[k + 1], x));
            }

            trapezoids.AddRange(open.Except(strips).Select(s => new[] { s.Start, x, s.Bottom.At(s.Start), s.Bottom.At(x), s.Top.At(s.Start), s.Top.At(x) }));
            open = strips;
        }

        return trapezoids;
    }

    private sealed record Strip(Edge Bottom, Edge Top, double Start);

    private sealed class Edge(Coordinate left, Coordinate right)
    {
        public Coordinate Left => left;

        public Coordinate Right => right;

        public double At(double x) => x == right.X ? right.Y : left.Y + ((right.Y - left.Y) * ((x - left.X) / (right.X - left.X)));
    }
}
