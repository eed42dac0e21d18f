using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A vertex of the k-d tree of a <see cref="Survey"/>: a box of a chart's variables, with its bounds or its two halves.</summary>
internal sealed class SurveyBox(Interval[] box, IReadOnlyList<Cell> cells, int[] halvings)
{
    // A side whose ends differ by more than this factor is cut on a logarithmic scale.
    private const double WideRatio = 8;

    // After so many halvings along each axis that an exponent varies on, a box around its pole is a thin shell.
    private const int HalvingsAtPole = 5;

    // Variations beyond the range of doubles are all alike.
    private const double LargestLogVariation = 700;

    public Interval[] Box => box;

    /// <summary>The cells whose values lie in the box.</summary>
    public IReadOnlyList<Cell> Cells => cells;

    /// <summary>Null if the box lies outside the domain, or has been cut.</summary>
    public BoxBounds? Bounds { get; set; }

    /// <summary>The two halves, in ascending order; null for a leaf.</summary>
    public SurveyBox[]? Halves { get; private set; }

    /// <summary>Whether some integral is not negligible in the box.</summary>
    public bool IsKept { get; set; }

    /// <summary>Whether no more is gained by cutting the box for an exponent that has a pole in it.</summary>
    public bool IsSmall(Chart chart, Steepness steepness, double mostVariation) => Choose(chart, steepness, mostVariation) is null;

    /// <summary>Cuts the box where that tames an exponent most; false if it cannot be cut.</summary>
    public bool TryCut(Chart chart, Steepness steepness, double mostVariation)
    {
        if (Choose(chart, steepness, mostVariation) is not var (variable, at))
        {
            return false;
        }

        var side = box[variable];
        int[] counts = [.. halvings];
        counts[variable] += IsWide(side) ? 0 : 1;
        var (below, above) = IsDiscrete(chart, variable) ? (Math.Floor(at), Math.Floor(at) + 1) : (at, at);
        Halves =
        [
            Part(chart, variable, new Interval(side.Low, below), cell => cell.Values[variable] <= at, counts),
            Part(chart, variable, new Interval(above, side.High), cell => cell.Values[variable] > at, counts),
        ];
        Bounds = null;
        return true;
    }

    /// <summary>Shrinks the sides of the cells' variables to the values that they take.</summary>
    public static void FitToCells(Interval[] box, IReadOnlyList<Cell> cells)
    {
        for (int i = 0; cells.Count > 0 && i < cells[0].Values.Length; i++)
        {
            box[i] = new Interval(cells.Min(cell => cell.Values[i]), cells.Max(cell => cell.Values[i]));
        }
    }

    private static bool IsDiscrete(Chart chart, int variable) =>
        variable >= chart.FirstAxis && chart.Axes[variable - chart.FirstAxis].IsDiscrete;

    private static bool IsWide(Interval side) => side.LargestSize > WideRatio * side.SmallestSize;

    /// <summary>
    /// Where to cut a side. Towards zero the cut is at the geometric mean, but no nearer than would tame a quadratic
    /// exponent, so that no slivers are left where a function is smooth at zero.
    /// </summary>
    private static double CutOf(Interval side, double logExcess)
    {
        if (side.Low < 0 && side.High > 0)
        {
            return 0;
        }

        if (!IsWide(side))
        {
            return side.Low + (side.Width / 2);
        }

        double far = side.LargestSize;
        double geometric = Math.Sqrt(Math.Max(side.SmallestSize, 1 / Interval.Farthest)) * Math.Sqrt(far);
        double size = Math.Min(far / 2, Math.Max(geometric, far * Math.Exp(-logExcess / 2)));
        return side.High > 0 ? size : -size;
    }

    private SurveyBox Part(Chart chart, int variable, Interval side, Func<Cell, bool> holds, int[] counts)
    {
        Interval[] part = [.. box];
        part[variable] = side;
        if (variable >= chart.FirstAxis)
        {
            return new SurveyBox(part, cells, counts);
        }

        List<Cell> own = [.. cells.Where(holds)];
        FitToCells(part, own);
        return new SurveyBox(part, own, counts);
    }

    /// <summary>The variable along which the exponent varies most, counting what a cut on a logarithmic scale gains.</summary>
    private (int Variable, double At)? Choose(Chart chart, Steepness steepness, double mostVariation)
    {
        (int, double)? best = null;
        double bestScore = double.NegativeInfinity;
        for (int i = 0; i < box.Length; i++)
        {
            var side = box[i];
            double excess = Math.Min(steepness.LogVariations[i], LargestLogVariation) - Math.Log(mostVariation);
            bool isDone = side.IsNarrow(WideRatio / Interval.Farthest) || (steepness.HasPole && halvings[i] >= HalvingsAtPole);
            if (!(excess > 0) || isDone)
            {
                continue;
            }

            double at = CutOf(side, excess);
            double gain = at == 0 ? Math.Max(0, Math.Log(side.Width)) : Math.Log(side.LargestSize / Math.Abs(at));

            // Between equals, the side that has been halved less goes first.
            double score = excess + gain - (halvings[i] / LargestLogVariation);
            if (score > bestScore)
            {
                best = (i, IsDiscrete(chart, i) ? Math.Min(at, side.High - 1) : at);
                bestScore = score;
            }
        }

        return best;
    }
}
