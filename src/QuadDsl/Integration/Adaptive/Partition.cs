using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Lays out the first panels of one axis, given the earlier variables. They cover what the survey could not dismiss,
/// end at every break, and are short enough to see every exponential.
/// </summary>
internal sealed class Partition
{
    // The whole numbers of a discrete axis are summed so many at a time.
    private const int WholeNumbersInPanel = 64;

    // An end of the survey's range within this share of a limit is that limit, rounded differently.
    private const double SameLimit = 1e-12;

    // A breakpoint that the survey asks for is left out if another lies within this share of the way to the next.
    private const double NearEnough = 0.1;

    // A stretch is tested for the condition here: not in the middle, where a symmetric one such as x != 0 may fail alone.
    private const double ProbeShare = 0.382;

    // An undecided stretch is bounded in pieces of this ratio, as one enclosure of a long tail says nothing.
    private const double PieceRatio = 4;

    private readonly Axis axis;
    private readonly int level;
    private readonly int variable;
    private readonly Survey survey;
    private readonly BreakSearch search;
    private readonly PanelLayout layout;
    private readonly Tape limits;
    private readonly Tape hints;
    private readonly Tape arguments;
    private readonly AccurateTape condition;

    public Partition(ChartExpressions expressions, int level, BreakPlan plan, AnchoredGraph graph, Survey survey)
    {
        var chart = expressions.Chart;
        axis = chart.Axes[level];
        this.level = level;
        variable = chart.FirstAxis + level;
        this.survey = survey;
        search = new BreakSearch(plan, variable, isOutermost: level == 0 && chart.Cells.Count == 1);

        Node[] singularEnds = axis.HasSingularEnds
            ? [.. new[] { axis.Lower, axis.Upper }.Where(end => !end.Is(double.PositiveInfinity))]
            : [];
        var distancesToEnds = singularEnds.Select(end => (Node.Variable(variable).Symbol - end.Symbol).Node);
        layout = new PanelLayout(variable, graph, plan.Poles.Concat(distancesToEnds));

        var conjuncts = Graph.Conjuncts(expressions.Condition);
        var holdsSoFar = Graph.All(conjuncts.Where(part => part.Last < variable));
        limits = new Tape(graph.Of([axis.Lower, axis.Upper, axis.Requirement.Node, holdsSoFar]));
        hints = new Tape(axis.Breakpoints);
        arguments = new Tape(axis.Arguments);
        condition = new AccurateTape(graph.Of(Symbol.Select(Graph.All(conjuncts.Where(part => part.Last == variable)).Symbol, 1, 0).Node));
    }

    /// <summary>The panels, in ascending order.</summary>
    /// <param name="point">The earlier variables. This one is overwritten.</param>
    /// <param name="mostVariation">How much an exponent may vary along one panel.</param>
    /// <param name="weight">The product of the outer rules' weights.</param>
    /// <param name="unseen">Receives what a search leaves undecided.</param>
    public List<Panel> Panels(ChartPoint point, double mostVariation, double weight, List<UnseenMass> unseen)
    {
        var plan = AxisPlan.Of(survey, variable, point.Values, mostVariation);
        if (plan.Range.IsEmpty || Limits(point, plan.Range) is not var (lower, upper))
        {
            return [];
        }

        if (axis.IsDiscrete)
        {
            return Sums(Math.Ceiling(lower), Math.Floor(upper));
        }

        Interval[] region = [.. point.Values.Take(variable).Select(value => (Interval)value), .. survey.Hull.Skip(variable)];
        region[variable] = new Interval(lower, upper).Meet(Interval.Reachable);
        var breakpoints = new Breakpoints(lower, upper);
        var undecided = search.Run(point.Values, region, breakpoints);
        undecided.ForEach(part => Record(part, region, point, weight, unseen));
        AddSoftBreakpoints(point, plan, breakpoints);
        return Cover(point, breakpoints.Points, undecided);
    }

    /// <summary>The limits within the survey's range; null if nothing lies between them.</summary>
    private (double Lower, double Upper)? Limits(ChartPoint point, Interval range)
    {
        var values = limits.At(point.Inputs);
        double lower = values[0].Value, upper = values[1].Value;
        bool isValid = values[2].Value != 0;
        if (values[3].Value == 0 || (!isValid && point.IsBlindBefore(variable)))
        {
            return null;
        }

        if (!isValid)
        {
            throw new NotFiniteException(Laws.Invalid(axis.Text, axis.Requirement, arguments.Values(point.Values)));
        }

        double slack = double.IsFinite(range.Width) ? SameLimit * range.Width : 0;
        lower = range.Low > lower + slack ? range.Low : lower;
        upper = range.High < upper - slack ? range.High : upper;
        return lower < upper || (axis.IsDiscrete && lower == upper) ? (lower, upper) : null;
    }

    private List<Panel> Sums(double lower, double upper)
    {
        if (!(upper - lower < QuadDsl.Limits.Samples))
        {
            throw new InvalidProblemException($"{axis.Text}: this law's values pass the limit of {QuadDsl.Limits.Samples}.");
        }

        List<Panel> panels = [];
        for (double first = lower; first <= upper; first += WholeNumbersInPanel)
        {
            panels.Add(new Panel(new Anchor(0), 1, Spacing.Whole, first, Math.Min(upper, first + WholeNumbersInPanel - 1)));
        }

        return panels;
    }

    private void AddSoftBreakpoints(ChartPoint point, AxisPlan plan, Breakpoints breakpoints)
    {
        double previous = breakpoints.Points[0].X;
        foreach (var (k, x) in plan.Breakpoints.Index())
        {
            double next = k + 1 < plan.Breakpoints.Count ? plan.Breakpoints[k + 1] : breakpoints.Points[^1].X;
            bool isNear = Math.Abs(breakpoints.Nearest(x).X - x) < NearEnough * Math.Min(x - previous, next - x);
            if (!(isNear && double.IsFinite(next - previous)))
            {
                breakpoints.Add(x);
            }

            previous = x;
        }

        // A law with algebraic tails says where they begin.
        if (double.IsInfinity(breakpoints.Points[^1].X - breakpoints.Points[0].X))
        {
            Array.ForEach(hints.Values(point.Values), x => breakpoints.Add(x));
        }

        if (!breakpoints.Points.Exists(breakpoint => double.IsFinite(breakpoint.X)))
        {
            breakpoints.Add(0);
        }
    }

    private List<Panel> Cover(ChartPoint point, List<Breakpoint> points, List<Undecided> undecided)
    {
        List<Panel> panels = [];
        for (int k = 0; k + 1 < points.Count; k++)
        {
            Breakpoint from = points[k], to = points[k + 1];
            bool isTail = double.IsInfinity(to.X - from.X);
            int direction = double.IsFinite(from.X) ? 1 : -1;
            var start = direction > 0 ? from : to;
            double length = isTail
                ? TailScale(start.X, points[Math.Clamp(direction > 0 ? k - 1 : k + 2, 0, points.Count - 1)].X)
                : to.X - from.X;

            // Between its breaks the condition is constant, so one point decides it, unless a search gave up there.
            bool isDecided = !undecided.Exists(part => part.Range.Low < to.X && part.Range.High > from.X);
            point.Set(variable, new Anchor(start.X), direction * ProbeShare * length);
            if (isDecided && condition.IsZero(point.Inputs))
            {
                continue;
            }

            if (isTail)
            {
                layout.CoverTail(point, start, direction, length, panels);
            }
            else
            {
                layout.Cover(point, from, to, panels);
            }
        }

        return panels;
    }

    /// <summary>The distance to the breakpoint behind, or else to zero. With neither the integrand has no scale, and any will do.</summary>
    private static double TailScale(double start, double behind)
    {
        double gap = Math.Abs(start - behind);
        return gap is > 0 and < Interval.Farthest ? gap : start != 0 ? Math.Abs(start) : 1;
    }

    private void Record(Undecided part, Interval[] region, ChartPoint point, double weight, List<UnseenMass> unseen)
    {
        var cell = new Cell(point.Values[..variable], Weight: 1);
        foreach (var piece in part.Range.GeometricPieces(PieceRatio))
        {
            Interval[] box = [.. region];
            box[variable] = piece;
            if (survey.Enclosure.Enclose(box, cell, Survey.MostVariation, firstLevel: level) is { } bounds)
            {
                unseen.Add(UnseenMass.In(bounds, Math.Log(weight * part.Share), part.Cause));
            }
        }
    }
}
