using QuadDsl.Integration;

namespace QuadDsl.Analysis;

/// <summary>Panels that cover a line finely enough to follow any function of the space, into its singular points and its tails.</summary>
internal static class LineLayout
{
    public const int Order = 16;

    /// <param name="breaks">The ends of the line and the points between, and whether panels must shrink far towards each.</param>
    /// <param name="integrator">The integrator of the moments. Its panels show where functions vary quickly.</param>
    /// <param name="dimension">N, which bounds how often a polynomial turns.</param>
    public static IEnumerable<Panel> Of(SortedDictionary<double, bool> breaks, Integrator integrator, int dimension)
    {
        double[] points = [.. breaks.Keys];
        bool IsApart(double x) => ~Array.BinarySearch(points, x) is > 0 and var next && next < points.Length
            && Math.Min(x - points[next - 1], points[next] - x) > 1e-6 * Math.Max(Math.Abs(x), Math.Min(1, points[next] - points[next - 1]));
        var edges = integrator.Panels.Where(panel => panel.Spacing == Spacing.Even).Select(panel => panel.Anchor + (panel.Direction * panel.Far));
        points = [.. points.Concat(edges.Concat(integrator.Panels.Select(panel => panel.Anchor)).Where(IsApart)).Distinct().Order()];
        points = Array.Exists(points, double.IsFinite) ? points : [points[0], 0, points[^1]];

        int even = Math.Clamp((128 + (2 * dimension)) / points.Length, 1, 64);
        int inward = Math.Clamp(2000 / (1 + breaks.Values.Count(isSingular => isSingular)), 6, 84);
        double extent = points.Where(double.IsFinite).Max() - points.Where(double.IsFinite).Min();
        return points.Zip(points.Skip(1)).SelectMany(piece =>
        {
            var (a, b) = piece;
            double half = double.IsFinite(b - a) ? (b - a) / 2 : extent > 0 ? extent : 1;
            IEnumerable<Panel> From(double anchor, int direction) => double.IsInfinity(anchor) ? []
                : Edges(half, even, breaks.GetValueOrDefault(anchor) ? inward : 0, double.IsInfinity(b - a))
                    .Select(ends => ends.Near == 0 ? new(anchor, direction, Spacing.Even, 0, ends.Far) : Panel.Between(anchor, direction, ends.Near, ends.Far));
            return From(a, 1).Concat(From(b, -1));
        });
    }

    /// <summary>Even panels; then ever larger ratios inwards to a singular point, and outwards along a tail.</summary>
    private static IEnumerable<(double Near, double Far)> Edges(double length, int even, int inward, bool isTail)
    {
        static IEnumerable<double> Ratios(double first) => Enumerable.Range(0, 40).Select(_ => first).Concat(Enumerable.Repeat(100.0, 44));
        double inner = length / even, outer = length;
        double[] edges =
        [
            0,
            .. Ratios(2).Take(inward).Select(ratio => inner /= ratio).Reverse(),
            .. Enumerable.Range(1, even).Select(k => length * k / even),
            .. Ratios(1.3).Take(isTail ? int.MaxValue : 0).Select(ratio => outer *= ratio),
        ];
        return edges.Zip(edges.Skip(1));
    }
}
