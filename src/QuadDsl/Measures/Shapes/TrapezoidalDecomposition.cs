using NetTopologySuite.Geometries;

namespace QuadDsl.Measures;

/// <summary>
/// Cuts a polygon into trapezoids by a sweep from left to right. Between two neighbouring vertices' x, the edges
/// that the sweep line meets do not cross, and the inside lies between the first and second of them, the third
/// and fourth, and so on. A trapezoid stays open while the same two edges bound it.
/// </summary>
internal static class TrapezoidalDecomposition
{
    /// <param name="rings">The outline and the holes, each closed, in either orientation.</param>
    public static List<Trapezoid> Of(IEnumerable<Coordinate[]> rings)
    {
        var edges = SlantedEdges(rings);
        double[] stops = [.. edges.SelectMany(edge => new[] { edge.Left.X, edge.Right.X }).Distinct().Order()];
        var waiting = new Queue<Edge>(edges.OrderBy(edge => edge.Left.X));
        List<Edge> active = [];
        List<Strip> open = [];
        List<Trapezoid> trapezoids = [];
        for (int i = 0; i < stops.Length; i++)
        {
            double x = stops[i];
            active.RemoveAll(edge => edge.Right.X <= x);
            while (waiting.Count > 0 && waiting.Peek().Left.X <= x)
            {
                active.Add(waiting.Dequeue());
            }

            SortUpwards(active, x, stops[Math.Min(i + 1, stops.Length - 1)]);
            var strips = PairUp(active, open, x);
            trapezoids.AddRange(open.Except(strips).Select(strip => strip.CloseAt(x)));
            open = strips;
        }

        return trapezoids;
    }

    /// <summary>The edges that are not vertical.</summary>
    private static List<Edge> SlantedEdges(IEnumerable<Coordinate[]> rings)
    {
        static Edge Between(Coordinate a, Coordinate b) => a.X < b.X ? new Edge(a, b) : new Edge(b, a);

        return [.. rings.SelectMany(ring => ring.Zip(ring.Skip(1), Between)).Where(edge => edge.Left.X < edge.Right.X)];
    }

    /// <summary>Two edges may meet at either stop, so the gaps at both are added.</summary>
    private static void SortUpwards(List<Edge> edges, double x, double nextX) => edges.Sort((a, b) =>
    {
        double gap = a.At(x) - b.At(x);
        double nextGap = a.At(nextX) - b.At(nextX);
        return (gap + nextGap).CompareTo(0);
    });

    /// <summary>The strips to the right of x: those of the open ones that go on, and new ones.</summary>
    private static List<Strip> PairUp(List<Edge> active, List<Strip> open, double x)
    {
        var byBottom = open.ToDictionary(strip => strip.Bottom);
        List<Strip> strips = [];
        for (int k = 0; k + 1 < active.Count; k += 2)
        {
            var bottom = active[k];
            var top = active[k + 1];
            var before = byBottom.GetValueOrDefault(bottom);
            strips.Add(before?.Top == top ? before : new Strip(bottom, top, x));
        }

        return strips;
    }

    /// <summary>A trapezoid whose right side has not been reached.</summary>
    private sealed record Strip(Edge Bottom, Edge Top, double Start)
    {
        public Trapezoid CloseAt(double end) => new(Start, end, Bottom.At(Start), Bottom.At(end), Top.At(Start), Top.At(end));
    }

    private sealed class Edge(Coordinate left, Coordinate right)
    {
        public Coordinate Left => left;

        public Coordinate Right => right;

        /// <summary>The y at an x. It is exact at both ends, so that edges which share a vertex meet there.</summary>
        public double At(double x) => x == right.X ? right.Y : left.Y + ((right.Y - left.Y) * ((x - left.X) / (right.X - left.X)));
    }
}
