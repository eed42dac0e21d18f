using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Lays out the first panels of one axis, given the earlier variables: they end at every breakpoint, and shrink towards poles.</summary>
internal sealed class Partition
{
    /// <summary>How far out breakpoints are sought. Squares stay finite up to here.</summary>
    public const double Farthest = 1e150;

    private const int MostBreaks = 4000;

    private readonly Axis axis;
    private readonly int variable;
    private readonly bool isOutermost;
    private readonly BreakPlan plan;

    /// <summary>The limits, the reach, the requirement, the condition on earlier variables, the hints and the arguments.</summary>
    private readonly Tape limits;
    private readonly Tape poles;
    private readonly Tape condition;

    public Partition(Chart chart, int level, Features features, Node restriction)
    {
        (axis, variable, isOutermost) = (chart.Axes[level], chart.FirstAxis + level, level == 0);
        plan = new(chart, level, features);
        var conjuncts = Graph.Conjuncts(restriction);
        conjuncts.AddRange(chart.Axes.Take(level).Select(outer => Node.Make(Operation.Less, Node.Zero, outer.Density)));
        var (lower, upper) = axis.EffectiveSupport ?? (axis.Lower, axis.Upper);
        limits = new([axis.Lower, axis.Upper, lower, upper, axis.Requirement.Node, Graph.All(conjuncts.Where(part => part.Last < variable)), .. axis.Breakpoints, .. axis.Arguments]);
        condition = new(Graph.All(conjuncts.Where(part => part.Last == variable)));
        Node[] ends = axis.HasSingularEnds ? [.. new[] { axis.Lower, axis.Upper }.Where(end => !end.Is(double.PositiveInfinity))] : [];
        poles = new([.. plan.Poles, .. ends.Select(end => (Node.Variable(variable).Symbol - end.Symbol).Node)]);
    }

    /// <summary>The panels, in ascending order.</summary>
    /// <param name="point">The earlier variables; the entry for this one is overwritten.</param>
    public List<Panel> Panels(Anchored[] point)
    {
        var values = limits.Values(point);
        double lower = values[0], upper = values[1];
        if (values[5] != 0 && values[4] == 0)
        {
            throw new NotFiniteException(Laws.Invalid(axis.Text, axis.Requirement, values.TakeLast(axis.Arguments.Length)));
        }

        if (values[5] == 0 || !(axis.IsDiscrete ? lower <= upper : lower < upper))
        {
            return [];
        }

        if (axis.IsDiscrete)
        {
            return Sums(lower, upper);
        }

        var breaks = new Breaks(lower, upper);
        foreach (double hint in values.AsSpan(6, axis.Breakpoints.Length))
        {
            breaks.Add(hint - lower > 1e-100 ? hint : lower);
        }

        bool complete = Search(Array.ConvertAll(point, x => x.Value), new(Math.Max(values[2], -Farthest), Math.Min(values[3], Farthest)), breaks);
        if (!breaks.Points.Exists(double.IsFinite))
        {
            breaks.Add(0);
        }

        List<Panel> panels = [];
        for (int k = 0; k + 1 < breaks.Points.Count; k++)
        {
            Cover(point, breaks, k, complete, panels);
        }

        return panels;
    }

    private static void Grade(double anchor, int direction, double near, double far, List<Panel> panels)
    {
        int count = (int)Math.Ceiling((Math.Log(far) - Math.Log(near)) / Math.Log(1e3));
        double Edge(int k) => k == count ? far : near * Math.Pow(far / near, (double)k / count);
        panels.AddRange(Enumerable.Range(0, count).Select(k => Panel.Between(anchor, direction, Edge(k), Edge(k + 1))));
    }

    private List<Panel> Sums(double lower, double upper)
    {
        const int Size = 64;
        return upper - lower < Limits.Samples
            ? [.. Enumerable.Range(0, (int)((upper - lower) / Size) + 1).Select(k => new Panel(0, 1, Spacing.Whole, lower + (k * Size), Math.Min(upper, lower + (k * Size) + Size - 1)))]
            : throw new InvalidProblemException($"{axis.Text}: this law's values pass the limit of {Limits.Samples}.");
    }

    private bool Search(double[] point, Interval range, Breaks breaks)
    {
        bool complete = true;
        List<double> found = [];
        foreach (var finder in plan.Roots)
        {
            found.Clear();
            complete &= finder.Find(point, range, found) && found.Count <= MostBreaks;
            foreach (double root in found.Count <= MostBreaks ? found : found.OrderBy(Math.Abs).Take(MostBreaks))
            {
                // Rounding turns a double root into several, and a fence need not stand exactly at its level.
                double nearest = breaks.Nearest(root), gap = Math.Abs(nearest - root);
                var (value, slope) = finder.At(point, root);
                if (!(gap * Math.Abs(slope) < finder.Switch.Slack) && !(gap <= 1e-3 * Math.Max(1, Math.Abs(root)) && finder.Vanishes(point, double.Lerp(root, nearest, 0.382))))
                {
                    breaks.Add(root);
                    breaks.Blur[root] = isOutermost && !finder.Switch.IsSoft ? double.MinNumber(Math.Abs(value / slope), 2e-16 * Math.Abs(root)) : 0;
                }
            }
        }

        foreach (var finder in plan.Events)
        {
            found.Clear();
            finder.Find(point, range, isOutermost ? 4096 : 256, found);
            found.ForEach(x => breaks.Add(x, finder.IsSingular));
        }

        return complete;
    }

    private void Cover(Anchored[] point, Breaks breaks, int k, bool complete, List<Panel> panels)
    {
        double a = breaks.Points[k], b = breaks.Points[k + 1];
        int direction = double.IsFinite(a) ? 1 : -1;
        double anchor = direction > 0 ? a : b, behind = breaks.Points[Math.Clamp(direction > 0 ? k - 1 : k + 2, 0, breaks.Points.Count - 1)];
        double half = double.IsFinite(b - a) ? (b - a) / 2 : Math.Abs(anchor - behind) is > 0 and < Farthest and var gap ? gap : 1;

        // Not the middle, where a symmetric condition such as x != 0 may fail alone.
        point[variable] = Anchored.At(anchor, direction * half * 0.764);
        if (complete && condition.Run<Anchored>(point)[0].Value == 0)
        {
            return;
        }

        var first = End(point, breaks, anchor, direction, half);
        if (double.IsInfinity(b - a))
        {
            panels.AddRange([.. first, new(anchor, direction, Spacing.Tail, half, double.PositiveInfinity)]);
            return;
        }

        var last = End(point, breaks, b, -1, half);
        if (first is not [{ Spacing: Spacing.Even }] || last is not [{ Spacing: Spacing.Even }])
        {
            panels.AddRange([.. first, .. last]);
        }
        else if (a / b is > 0 and (< 1.0 / 64 or > 64) && axis.Breakpoints.Length > 0)
        {
            Grade(0, Math.Sign(a), Math.Min(Math.Abs(a), Math.Abs(b)), Math.Max(Math.Abs(a), Math.Abs(b)), panels);
        }
        else
        {
            panels.Add(new(a, 1, Spacing.Even, 0, b - a) { Opposite = b, Blur = (breaks.Blur.GetValueOrDefault(a) + breaks.Blur.GetValueOrDefault(b)) / (b - a) });
        }
    }

    /// <summary>Panels from a breakpoint out to a distance. They shrink to the scale on which each pole's expression stops changing.</summary>
    private List<Panel> End(Anchored[] point, Breaks breaks, double anchor, int direction, double far)
    {
        double[] Sizes(double distance)
        {
            point[variable] = Anchored.At(anchor, direction * distance);
            return Array.ConvertAll(poles.Values(point), Math.Abs);
        }

        double[] at = Sizes(0);
        bool Changes(double[] sizes) => Enumerable.Range(0, at.Length).Any(k => at[k] > 0 && sizes[k] > 16 * at[k]);
        double near = far;
        while (at.Length > 0 && near > 1e-280 && Changes(Sizes(near)))
        {
            near /= 8;
        }

        bool singular = breaks.IsSingular(anchor) || Array.Exists(at, size => size == 0 || !double.IsFinite(size));
        List<Panel> panels = [new(anchor, direction, singular ? Spacing.Root : Spacing.Even, 0, near)];
        Grade(anchor, direction, near, far, panels);
        return panels;
    }

    /// <summary>Sorted breakpoints between two limits. Points a few doubles apart count as one.</summary>
    private sealed class Breaks(double lower, double upper)
    {
        private readonly HashSet<double> singular = [];

        public List<double> Points { get; } = [lower, upper];

        /// <summary>How far a jump may lie from the double that stands for it.</summary>
        public Dictionary<double, double> Blur { get; } = [];

        public bool IsSingular(double x) => singular.Contains(x);

        public double Nearest(double x)
        {
            int found = Points.BinarySearch(x), next = Math.Clamp(found < 0 ? ~found : found, 1, Points.Count - 1);
            return x - Points[next - 1] <= Points[next] - x ? Points[next - 1] : Points[next];
        }

        public void Add(double x, bool isSingular = false)
        {
            double nearest = Nearest(x), scale = double.IsFinite(upper - lower) && isSingular ? upper - lower : 0;
            if (Math.Abs(nearest - x) <= 1e-15 * Math.Max(Math.Abs(x), scale) || !(x > lower && x < upper))
            {
                x = nearest;
            }
            else
            {
                Points.Insert(~Points.BinarySearch(x), x);
            }

            _ = isSingular && singular.Add(x);
        }
    }
}
