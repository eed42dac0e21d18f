using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Chooses each axis of a grid by trials on one line through the peak, which cost next to nothing. A poor choice
/// only costs time: <see cref="Sees"/> holds the grid to the survey, and the error is measured on the whole grid.
/// </summary>
internal sealed class GridPlanner(ChartExpressions expressions, IReadOnlyList<IntegralShape> shapes, Survey survey)
{
    // With an exponent that varies by no more than this from node to node, a Gaussian has a node within two deviations.
    private const double MostVariationInGap = 32;

    // The nodes that locate the mass on a line, and how often all axes are gone through.
    private const int LocatingNodes = 400;
    private const int Sweeps = 3;

    // An algebraic tail is first followed to so many times the distance of the survey's best sample, then cut at this share.
    private const double FirstReach = 1e12;
    private const double TailShare = 1e-15;

    // A trial takes from the first to the second number of nodes, in steps of this ratio, until two rules agree this well.
    private const int FewestNodes = 8;
    private const int MostNodes = 200;
    private const double Growth = 1.15;
    private const double LineTolerance = 1e-11;

    /// <summary>The scales that are tried, in interquartile ranges.</summary>
    private static readonly double[] Stretches = [16, 4, 2, 1, 0.5, 0.1];

    private readonly PatchEvaluator evaluator = new(expressions);
    private readonly SurveyBox[] leaves = [.. survey.KeptLeaves];

    private Axis[] Axes => expressions.Chart.Axes;

    /// <summary>Each axis with the number of nodes that its line needs; null if some line needs too many.</summary>
    public (GridAxis Axis, int Count)[]? Plan()
    {
        var highest = leaves.MaxBy(leaf => leaf.Bounds!.Density.LogSample)!;
        var point = Array.ConvertAll(
            highest.Box,
            side => side.Width < Interval.Farthest / 2 ? side.Low + (side.Width / 2) : side.NearestToZero);
        GridAxis[] axes = [.. point.Select((x, i) => FirstGuess(i, x, highest.Box[i]))];
        for (int step = 0; step < Sweeps * axes.Length; step++)
        {
            int i = step % axes.Length;
            axes[i] = Located(axes[i], i, point);
            point[i] = axes[i].Centre;
        }

        var plans = axes.Select((axis, i) => Best(axis, i, point)).ToList();
        return plans.Contains(null) ? null : [.. plans.Select(plan => plan!.Value)];
    }

    /// <summary>Whether so many nodes are close enough together, in every box of the survey, to see its exponentials.</summary>
    public bool Sees(GridAxis axis, int variable, int count)
    {
        double[] ends = [axis.Range.Low, .. axis.Place(count).Offsets.Select(offset => axis.Centre + offset), axis.Range.High];
        foreach (var leaf in leaves.Where(leaf => leaf.Bounds!.Slopes[variable] > 0))
        {
            var side = leaf.Box[variable];
            for (int k = 1; k < ends.Length && ends[k - 1] < side.High; k++)
            {
                if (ends[k] > side.Low && (ends[k] - ends[k - 1]) * leaf.Bounds!.Slopes[variable] > MostVariationInGap)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Whether the survey left the axis open to infinity, so that its range is cut where a tail was seen to be small.</summary>
    public bool IsCut(int variable) => survey.Hull[variable].Width > Math.Sqrt(Interval.Farthest);

    private GridAxis FirstGuess(int variable, double x, Interval side)
    {
        var hull = survey.Hull[variable];
        bool diesAway = hull.Low > Axes[variable].Lower.Value && hull.High < Axes[variable].Upper.Value;
        double scale = side.Width < Math.Sqrt(Interval.Farthest) ? side.Width : survey.Peak?.Max(Math.Abs) ?? 1;
        return new GridAxis(IsCut(variable) ? hull.Meet(x + (FirstReach * new Interval(-scale, scale))) : hull, diesAway, x, scale);
    }

    /// <summary>The axis centred on the median of the density along the line, and scaled to its interquartile range.</summary>
    private GridAxis Located(GridAxis axis, int variable, double[] point)
    {
        var (offsets, patch) = Line(axis with { DiesAway = true }, variable, point, LocatingNodes);
        if (!(patch.Weights.Sum() > 0))
        {
            return axis;
        }

        var table = new GuideTable(patch.Weights);
        double Quantile(double share) => offsets[table.At(share).Index];
        int middle = Math.Clamp(table.At(0.5).Index, 1, offsets.Length - 1);
        double spread = Math.Max(Quantile(0.75) - Quantile(0.25), offsets[middle] - offsets[middle - 1]);
        return axis with { Centre = axis.Centre + Quantile(0.5), Scale = spread };
    }

    private (GridAxis Axis, int Count)? Best(GridAxis located, int variable, double[] point)
    {
        located = IsCut(variable) ? WithoutTails(located, variable, point) : located;
        var steepest = leaves.MaxBy(leaf => leaf.Bounds!.Slopes[variable])!.Box[variable];
        double[] layers =
        [
            .. new[] { steepest.Low, steepest.High }.Where(end => end == Axes[variable].Lower.Value || end == Axes[variable].Upper.Value),
        ];
        var candidates = Stretches.Select(stretch => located with { Scale = stretch * located.Scale })
            .Concat(layers.Select(end => located with { Centre = end, Scale = steepest.Width / Stretches[0] }));

        (GridAxis, int Count)? best = null;
        foreach (var axis in candidates)
        {
            best = Needed(axis, variable, point, most: best?.Count ?? MostNodes) is int count ? (axis, count) : best;
        }

        return best;
    }

    /// <summary>The other axes widen with the distance, which slows the decay by a power for each.</summary>
    private GridAxis WithoutTails(GridAxis axis, int variable, double[] point)
    {
        var (offsets, patch) = Line(axis with { DiesAway = true }, variable, point, LocatingNodes);
        var rows = Terms(patch, offsets, axis.Scale, extraDegree: point.Length - 1)
            .Select(terms => (Terms: terms, Size: terms.Sum(Math.Abs)))
            .ToList();
        bool Matters(int m) => rows.Exists(row => Math.Abs(row.Terms[m]) > TailShare * row.Size);
        int[] kept = [.. Enumerable.Range(0, offsets.Length).Where(Matters).DefaultIfEmpty(0)];
        double low = kept[0] > 0 ? axis.Centre + offsets[kept[0] - 1] : axis.Range.Low;
        double high = kept[^1] + 1 < offsets.Length ? axis.Centre + offsets[kept[^1] + 1] : axis.Range.High;
        bool isLowerLimit = axis.Range.Low <= Axes[variable].Lower.Value, isUpperLimit = axis.Range.High >= Axes[variable].Upper.Value;
        return axis with { Range = new Interval(isLowerLimit ? axis.Range.Low : low, isUpperLimit ? axis.Range.High : high) };
    }

    private int? Needed(GridAxis axis, int variable, double[] point, int most)
    {
        (int Count, double[] Sums)? last = null;
        for (int count = FewestNodes; (last?.Count ?? count) < most; count = (int)Math.Ceiling(count * Growth))
        {
            if (last is null && !Sees(axis, variable, count))
            {
                continue;
            }

            var (offsets, patch) = Line(axis, variable, point, count);
            var rows = Terms(patch, offsets, axis.Scale, extraDegree: 0).ToList();
            double[] sums = [.. rows.Select(terms => terms.Sum())];
            if (last is var (before, earlier)
                && sums.Index().All(sum => Math.Abs(sum.Item - earlier[sum.Index]) <= LineTolerance * rows[sum.Index].Sum(Math.Abs)))
            {
                return before;
            }

            last = (count, sums);
        }

        return null;
    }

    /// <summary>The terms of each integral on a line, with no polynomial and with the highest power.</summary>
    private IEnumerable<double[]> Terms(Patch patch, double[] offsets, double scale, int extraDegree) => shapes.SelectMany(shape =>
        new[] { 0, shape.Degree }.Distinct().Select(degree => offsets.Select((offset, m) =>
            patch.Weights[m] * patch.Output(shape.First)[m] * (shape.Second is int second ? patch.Output(second)[m] : 1)
            * Math.Pow(offset / scale, degree + extraDegree)).ToArray()));

    private (double[] Offsets, Patch Patch) Line(GridAxis axis, int variable, double[] point, int count)
    {
        var (offsets, weights) = axis.Place(count);
        var table = new Matrix(point.Length, count);
        offsets.CopyTo(table.Row(variable));
        double[] origin = [.. point];
        origin[variable] = axis.Centre;
        return (offsets, evaluator.Evaluate(origin, table, weights));
    }
}
