using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>A stretch of an axis in which a search gave up, and the share of its slab in which something may hide.</summary>
internal sealed record Undecided(Interval Range, double Share, string Cause);

/// <summary>Runs a <see cref="BreakPlan"/> along one line, and says what it leaves undecided.</summary>
internal sealed class BreakSearch(BreakPlan plan, int variable, bool isOutermost)
{
    // The outermost axis is searched once for each cell, and the others once for each line.
    private const int RootBoxesOnce = 600_000;
    private const int RootBoxesOnEachLine = 20_000;
    private const int SoftRootBoxes = 2_000;
    private const int EventBoxesOnce = 4096;
    private const int EventBoxesOnEachLine = 512;

    // Each breakpoint costs a panel, and the integrator has room for about as many.
    private const int MostRoots = 20_000;

    // Rounding turns a double root into several. They are one if the switch also vanishes at this share of the way between.
    private const double BetweenRoots = 0.382;

    // A cluster of events that is narrower than this, relative to its place, is one point.
    private const double NarrowCluster = 1e-9;

    private readonly Dictionary<Node, Tape> poles = [];

    /// <summary>Adds the breakpoints.</summary>
    /// <param name="point">The earlier variables. The entry for this one is overwritten.</param>
    /// <param name="region">Those as ranges, then the range of this variable and of each later one.</param>
    /// <param name="breakpoints">Receives the breakpoints.</param>
    public List<Undecided> Run(double[] point, Interval[] region, Breakpoints breakpoints)
    {
        List<Undecided> undecided = [];
        foreach (var finder in plan.Roots.Where(finder => !IsTame(finder.Switch.Pole, region)))
        {
            FindRoots(finder, point, region, breakpoints, undecided);
        }

        foreach (var finder in plan.Events.Where(finder => !IsTame(finder.System.Pole, region)))
        {
            foreach (var cluster in finder.Find(region, isOutermost ? EventBoxesOnce : EventBoxesOnEachLine))
            {
                AddEvent(finder.System, cluster, region[variable], breakpoints);
                if (cluster.UndecidedShare > 0 && !IsTame(finder.System.Pole, With(region, cluster.Range)))
                {
                    undecided.Add(new Undecided(
                        cluster.Range,
                        cluster.UndecidedShare,
                        "a search for where boundaries turn or cross gave up"));
                }
            }
        }

        return undecided;
    }

    private void FindRoots(RootFinder finder, double[] point, Interval[] region, Breakpoints breakpoints, List<Undecided> undecided)
    {
        var source = finder.Switch;
        List<double> roots = [];
        int budget = source.IsSoft ? SoftRootBoxes : isOutermost ? RootBoxesOnce : RootBoxesOnEachLine;
        var left = finder.Find(point, region[variable], budget, roots);
        if (roots.Count > MostRoots)
        {
            roots = [.. roots.OrderBy(Math.Abs)];
            left.AddRange(Interval.Beyond(Math.Abs(roots[MostRoots]))
                .Select(side => side.Meet(region[variable]))
                .Where(side => !side.IsEmpty));
            roots = roots[..MostRoots];
        }

        foreach (double root in roots)
        {
            double nearest = breakpoints.Nearest(root).X;
            if (nearest == root || double.IsInfinity(nearest) || !finder.Vanishes(point, double.Lerp(root, nearest, BetweenRoots)))
            {
                var added = breakpoints.Add(root);
                added.Source ??= source.IsSoft ? null : finder;
            }
        }

        // A soft switch without a pole only shows where a density is negative. That has no bearing on an integral.
        if (!source.IsSoft || source.Pole is not null)
        {
            var open = Interval.Union(left).Where(range => !IsTame(source.Pole, With(region, range)));
            undecided.AddRange(open.Select(range => new Undecided(range, Share: 1, "a search for jumps, kinks and poles gave up")));
        }
    }

    /// <summary>A cluster that stayed wide is a tangency. Its ends are breakpoints too, and refinement does the rest.</summary>
    private void AddEvent(EventSystem system, EventCluster cluster, Interval range, Breakpoints breakpoints)
    {
        double rounding = range.Width < Interval.Farthest / 2 && system.IsSingular ? range.Width : 0;
        bool isNarrow = cluster.Range.Width <= NarrowCluster * cluster.Range.LargestSize
            || cluster.Range.IsNarrow(RoundingTape.Unit * rounding);
        double middle = cluster.Range.Simplest();
        bool isMiddleEnough = isNarrow || (system.Pole is not null && cluster.UndecidedShare == 0);
        foreach (double x in isMiddleEnough ? [middle] : (double[])[cluster.Range.Low, middle, cluster.Range.High])
        {
            var added = breakpoints.Add(x, rounding);
            added.IsSingular |= system.IsSingular;
            if (system.Pole is { } pole)
            {
                added.Scale = Math.Min(added.Scale, ScaleOf(pole, cluster.Centre, range));
            }
        }
    }

    private double ScaleOf(Node pole, double[] centre, Interval range)
    {
        double[] point = [.. centre];
        double least = Math.Abs(PoleTape(pole).At(point)[0].Value);
        bool HasChanged(double distance)
        {
            point[variable] = centre[variable] + distance;
            return PoleScale.HasChanged(least, PoleTape(pole).At(point)[0].Value);
        }

        // A pole that vanishes has no scale, and is a singular event as well. Bisection leaves it this near to its zero.
        double resolution = Math.Max(
            NarrowCluster * NarrowCluster * Math.Min(1, range.Width),
            RoundingTape.Unit * PoleScale.Change * Math.Abs(centre[variable]));
        return HasChanged(resolution) ? double.PositiveInfinity : PoleScale.Find(HasChanged, range.Width);
    }

    /// <summary>Whether a pole stays so far from zero that its turning points need no breakpoint.</summary>
    private bool IsTame(Node? pole, Interval[] region)
    {
        if (pole is null)
        {
            return false;
        }

        var range = PoleTape(pole).Run<Interval>(region)[0];
        return range.LargestSize < PoleScale.Change * range.SmallestSize;
    }

    private Tape PoleTape(Node pole)
    {
        if (!poles.TryGetValue(pole, out var tape))
        {
            tape = new Tape(pole);
            poles[pole] = tape;
        }

        return tape;
    }

    private Interval[] With(Interval[] region, Interval range)
    {
        Interval[] part = [.. region];
        part[variable] = range;
        return part;
    }
}
