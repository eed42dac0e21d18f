namespace QuadDsl.Analysis;

/// <summary>The points Anchor + Direction · δ of a line, for δ from Near to Far. Distances keep their digits beside a pole.</summary>
internal readonly record struct MeshPanel(double Anchor, int Direction, double Near, double Far);

/// <summary>
/// Panels that cover a line finely enough to follow any function of the space. Each piece between knots is meshed from both
/// ends: by even panels, which shrink geometrically towards a singular point and grow geometrically along a tail.
/// </summary>
internal static class GradedMesh
{
    // A knot that lies this near a breakpoint, relative to its size or to the piece, is that breakpoint found less accurately.
    private const double SameKnot = 1e-6;

    // The even panels that the knots share out. A polynomial turns fewer than N times, so there are more for each function.
    private const int EvenPanels = 128;
    private const int EvenPanelsPerFunction = 2;
    private const int MostEvenPanelsPerEnd = 64;

    // Graded panels change gently over the decades that hold the mass, and then by large steps, which a power law allows.
    // All of them together span about a hundred decades.
    private const int GentleSteps = 40;
    private const int LargeSteps = 44;
    private const double GentleInwardRatio = 2;
    private const double GentleOutwardRatio = 1.3;
    private const double LargeRatio = 100;

    // The graded panels that the singular points share out, which bounds the work where those are many.
    private const int InwardPanels = 2000;
    private const int FewestInwardPanelsPerEnd = 6;

    /// <param name="breakpoints">The ends of the line and the points between, and whether panels must shrink far towards each.</param>
    /// <param name="hints">More knots, which crowd where functions vary quickly.</param>
    /// <param name="dimension">N.</param>
    public static List<MeshPanel> Of(SortedDictionary<double, bool> breakpoints, IEnumerable<double> hints, int dimension)
    {
        double[] knots = Knots([.. breakpoints.Keys], hints);
        int singularPoints = breakpoints.Values.Count(isSingular => isSingular);
        int even = Math.Clamp((EvenPanels + (EvenPanelsPerFunction * dimension)) / knots.Length, 1, MostEvenPanelsPerEnd);
        int inward = Math.Clamp(InwardPanels / (1 + singularPoints), FewestInwardPanelsPerEnd, GentleSteps + LargeSteps);
        double extent = knots.Where(double.IsFinite).Max() - knots.Where(double.IsFinite).Min();
        double tailScale = extent > 0 ? extent : 1;

        List<MeshPanel> panels = [];
        void MeshFrom(double anchor, int direction, double pieceLength)
        {
            if (double.IsInfinity(anchor))
            {
                return;
            }

            bool isTail = double.IsInfinity(pieceLength);
            bool isSingular = breakpoints.GetValueOrDefault(anchor);
            var distances = Distances(isTail ? tailScale : pieceLength / 2, even, isSingular ? inward : 0, isTail);
            panels.AddRange(distances.Zip(distances.Skip(1), (near, far) => new MeshPanel(anchor, direction, near, far)));
        }

        foreach (var (left, right) in knots.Zip(knots.Skip(1)))
        {
            MeshFrom(left, direction: 1, right - left);
            MeshFrom(right, direction: -1, right - left);
        }

        return panels;
    }

    /// <summary>The breakpoints and the hints that lie clear of them, in order. At least one is finite.</summary>
    private static double[] Knots(double[] breakpoints, IEnumerable<double> hints)
    {
        double[] knots = [.. breakpoints.Concat(hints.Where(hint => LiesBetween(breakpoints, hint))).Distinct().Order()];
        return Array.Exists(knots, double.IsFinite) ? knots : [knots[0], 0, knots[^1]];
    }

    private static bool LiesBetween(double[] breakpoints, double x)
    {
        // This is negative if x is itself a breakpoint.
        int next = ~Array.BinarySearch(breakpoints, x);
        if (next <= 0 || next >= breakpoints.Length)
        {
            return false;
        }

        double left = breakpoints[next - 1];
        double right = breakpoints[next];
        double scale = Math.Max(Math.Abs(x), Math.Min(1, right - left));
        return Math.Min(x - left, right - x) > SameKnot * scale;
    }

    /// <summary>The distances from an anchor at which panels end, ascending from 0. The even panels reach to the length.</summary>
    private static List<double> Distances(double length, int even, int inward, bool isTail)
    {
        List<double> distances = [];
        double inner = length / even;
        for (int step = 0; step < inward; step++)
        {
            inner /= step < GentleSteps ? GentleInwardRatio : LargeRatio;
            distances.Add(inner);
        }

        distances.Add(0);
        distances.Reverse();
        distances.AddRange(Enumerable.Range(1, even).Select(k => length * k / even));
        if (isTail)
        {
            double outer = length;
            for (int step = 0; step < GentleSteps + LargeSteps; step++)
            {
                outer *= step < GentleSteps ? GentleOutwardRatio : LargeRatio;
                distances.Add(outer);
            }
        }

        return distances;
    }
}
