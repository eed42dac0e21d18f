using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>Covers the stretch between two breakpoints of one axis with panels, which shrink towards poles.</summary>
internal sealed class PanelLayout
{
    // A geometric panel spans at most this ratio at first.
    private const double WidestRatio = 1e3;

    // The scale of a pole in a tail is sought up to here, where a tail can still begin.
    private const double FarthestScale = 1e130;

    // An anchor is a computed root, and may be so many units in the last place off.
    private const double AnchorRoundings = 8;

    // A switch vanishes at an anchor if it is within so many times its rounding error of zero there, and far above that
    // error a little way off. One that rounding has merely flattened, as exp(1/x) − 1 far out, is not.
    private const double NoiseMargin = 16;
    private const double ClearOfNoise = 1e4;
    private const double LittleWay = 0.1;

    // A jump is placed more exactly than by a double if it could otherwise be off by this share of its stretch.
    private const double NegligibleShift = 3e-15;

    // A correction of more than this share of the stretch is no correction: the root is ill-conditioned.
    private const double LargestShift = 0.1;

    // Sizes and signs need no more.
    private const double OneDigit = 0.1;

    // Halfway to its anchor, a switch with a simple zero has half its size, and one that only touches zero a quarter or less.
    private const double TouchingShare = 0.35;

    private readonly int variable;
    private readonly AnchoredGraph graph;
    private readonly AccurateTape poles;

    /// <summary>The places of the graph's switches in this axis's variable, and their values.</summary>
    private readonly int[] switchPlaces;
    private readonly AccurateTape switches;

    /// <param name="variable">The axis, among the chart's variables.</param>
    /// <param name="graph">The anchored graph.</param>
    /// <param name="poles">Expressions towards whose zeros panels shrink.</param>
    public PanelLayout(int variable, AnchoredGraph graph, IEnumerable<Node> poles)
    {
        this.variable = variable;
        this.poles = new AccurateTape(graph.Of(poles));
        this.graph = graph;
        switchPlaces = [.. Enumerable.Range(0, graph.Switches.Count).Where(place => graph.Switches[place].Last == variable)];
        switches = new AccurateTape(graph.Of(switchPlaces.Select(place => graph.Switches[place])));
    }

    /// <summary>Adds the panels between two finite breakpoints.</summary>
    public void Cover(ChartPoint point, Breakpoint from, Breakpoint to, List<Panel> panels)
    {
        double gap = to.X - from.X;
        var first = AnchorAt(point, from, direction: 1, gap);
        var last = AnchorAt(point, to, direction: -1, gap);
        double half = (gap + (last.Correction - first.Correction)) / 2;
        var rising = End(point, from, first, direction: 1, half);
        var falling = End(point, to, last, direction: -1, half);
        if (rising is [{ Spacing: Spacing.Even }] && falling is [{ Spacing: Spacing.Even }])
        {
            panels.Add(new Panel(first, 1, Spacing.Even, 0, 2 * half) { Opposite = last });
        }
        else
        {
            panels.AddRange([.. rising, .. falling]);
        }
    }

    /// <summary>Adds the panels from a breakpoint out to infinity. The tail begins where the last pole has become a pure power.</summary>
    /// <param name="point">The earlier variables.</param>
    /// <param name="from">The breakpoint.</param>
    /// <param name="direction">The side.</param>
    /// <param name="fallback">Where the tail begins if no pole has a scale.</param>
    /// <param name="panels">Receives the panels.</param>
    public void CoverTail(ChartPoint point, Breakpoint from, int direction, double fallback, List<Panel> panels)
    {
        var anchor = AnchorAt(point, from, direction, fallback);
        var sizes = Sizes(point, anchor, 0);
        var scales = Enumerable.Range(0, sizes.Length)
            .Select(k => PoleScale.Find(
                distance => PoleScale.HasChanged(sizes[k], Sizes(point, anchor, direction * distance)[k]),
                FarthestScale))
            .Append(from.Scale);
        double start = scales.Where(double.IsFinite).DefaultIfEmpty(fallback).Max();
        panels.AddRange(End(point, from, anchor, direction, start));
        panels.Add(new Panel(anchor, direction, Spacing.Tail, start, double.PositiveInfinity));
    }

    /// <summary>
    /// Panels from a breakpoint out to a distance.
    /// They shrink to the scale on which each pole's expression stops changing.
    /// </summary>
    private List<Panel> End(ChartPoint point, Breakpoint from, Anchor anchor, int direction, double far)
    {
        var sizes = Sizes(point, anchor, 0);
        bool HasChanged(double distance) =>
            sizes.Length > 0 && sizes.Zip(Sizes(point, anchor, direction * distance), PoleScale.HasChanged).Contains(true);

        double near = Math.Min(far, Math.Min(from.Scale, PoleScale.Find(HasChanged, far)));
        bool isSingular = from.IsSingular || Array.Exists(sizes, size => size == 0 || !double.IsFinite(size));
        List<Panel> panels = [new(anchor, direction, isSingular ? Spacing.Root : Spacing.Even, 0, near)];
        int count = (int)Math.Ceiling((Math.Log(far) - Math.Log(near)) / Math.Log(WidestRatio));
        double edge = near;
        for (int k = 1; k <= count; k++)
        {
            double next = k == count ? far : Math.Exp(double.Lerp(Math.Log(near), Math.Log(far), (double)k / count));
            panels.Add(Panel.Between(anchor, direction, edge, next));
            edge = next;
        }

        return panels;
    }

    private double[] Sizes(ChartPoint point, Anchor anchor, double offset)
    {
        if (poles.Count == 0)
        {
            return [];
        }

        point.Set(variable, anchor, offset);
        var (values, errors) = poles.Estimate(point.Inputs);
        bool isNoise = variable > 0 && values.Zip(errors, (value, error) => error > OneDigit * Math.Abs(value)).Contains(true);
        return Array.ConvertAll(isNoise ? Accurately(poles, point) : values, Math.Abs);
    }

    private static double[] Accurately(AccurateTape tape, ChartPoint point) =>
        Array.ConvertAll(tape.Values(point.Inputs, OneDigit), value => value.Value);

    private Anchor AnchorAt(ChartPoint point, Breakpoint breakpoint, int direction, double gap)
    {
        var anchor = new Anchor(breakpoint.X);
        var vanishing = switchPlaces.Length > 0 ? VanishingAt(point, anchor, direction, gap) : [];
        if (vanishing.Length > 0)
        {
            return anchor with { Vanishing = vanishing };
        }

        double correction = breakpoint.Source?.Correction(point.Values, breakpoint.X, NegligibleShift * gap) ?? 0;
        return Math.Abs(correction) < LargestShift * gap ? anchor with { Correction = correction } : anchor;
    }

    private int[] VanishingAt(ChartPoint point, Anchor anchor, int direction, double gap)
    {
        (double[] Values, double[] Errors) At(double distance)
        {
            point.Set(variable, anchor, direction * distance);
            return switches.Estimate(point.Inputs);
        }

        double size = Math.Abs(anchor.X);
        var (values, errors) = At(0);
        var beside = At(AnchorRoundings * RoundingTape.Unit * size).Values;
        double way = Math.Min(gap * LittleWay, size > 0 ? LittleWay * size : double.PositiveInfinity);
        var away = At(way).Values;

        // Where a switch only touches zero, a small value that the earlier variables leave is no rounding: it is the width of a peak.
        bool IsLifted(int k)
        {
            if (graph.Switches[switchPlaces[k]].First == variable || Math.Abs(At(way / 2).Values[k]) > TouchingShare * Math.Abs(away[k]))
            {
                return false;
            }

            point.Set(variable, anchor, 0);
            return Math.Abs(values[k]) > NoiseMargin * errors[k] || Accurately(switches, point)[k] != 0;
        }

        bool Vanishes(int k) => Math.Abs(values[k]) <= (NoiseMargin * errors[k]) + Math.Abs(beside[k] - values[k])
            && (size == 0 || Math.Abs(away[k]) > ClearOfNoise * (Math.Abs(values[k]) + errors[k]));
        return [.. switchPlaces.Where((_, k) => Vanishes(k) && !IsLifted(k))];
    }
}
