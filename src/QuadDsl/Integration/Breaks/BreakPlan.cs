using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// The equations whose solutions are the breakpoints of one axis: the switches in its own variable,
/// and the events of later switches, in the interior of the later axes and on each of their limits.
/// </summary>
internal sealed class BreakPlan
{
    // The crossings of switches grow as their square, and where three meet as their cube. Beyond these numbers
    // they are left to refinement, which sees the kink that a crossing makes, but not a speck that several enclose.
    private const int MostCrossing = 100;
    private const int MostMeeting = 16;

    private readonly Chart chart;
    private readonly List<double[]> probes;
    private readonly int variable;
    private readonly Dictionary<Node, Switch> own = [];

    /// <param name="chart">The measure.</param>
    /// <param name="level">The axis.</param>
    /// <param name="features">The switches and poles of all axes.</param>
    /// <param name="probes">Some points of the chart that are in no special position.</param>
    public BreakPlan(Chart chart, int level, (IEnumerable<Switch> Switches, IEnumerable<Node> Poles) features, List<double[]> probes)
    {
        this.chart = chart;
        this.probes = probes;
        variable = chart.FirstAxis + level;
        if (!chart.Axes[level].IsDiscrete)
        {
            Visit([.. features.Switches], [.. features.Poles], chart.Axes.Length - 1, []);
        }

        Roots = [.. own.Values.OrderBy(source => source.IsSoft).Select(source => new RootFinder(source, variable))];
    }

    /// <summary>The hard switches, then the soft.</summary>
    public RootFinder[] Roots { get; }

    public List<EventFinder> Events { get; } = [];

    /// <summary>Expressions in this axis's variable towards whose zeros panels shrink.</summary>
    public HashSet<Node> Poles { get; } = [];

    /// <summary>Whether there were too many switches to find all their crossings.</summary>
    public bool SkipsCrossings { get; private set; }

    /// <summary>The Jacobian determinant of as many expressions as variables.</summary>
    private static Node Determinant(Node[] rows, int[] columns)
    {
        if (rows.Length == 1)
        {
            return Derivative.Of(rows[0], columns[0]);
        }

        Symbol sum = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            var minor = Determinant(rows[1..], [.. columns[..k], .. columns[(k + 1)..]]);
            var entry = Derivative.Of(rows[0], columns[k]);
            if (!entry.Is(0) && !minor.Is(0))
            {
                sum += (k % 2 == 0 ? 1 : -1) * entry.Symbol * minor.Symbol;
            }
        }

        return sum.Node;
    }

    /// <summary>Every choice of some of the items, in their order.</summary>
    private static IEnumerable<T[]> Choices<T>(T[] items, int count) => count == 0
        ? [[]]
        : Enumerable.Range(0, items.Length)
            .SelectMany(last => Choices(items[..last], count - 1).Select(rest => (T[])[.. rest, items[last]]));

    /// <summary>Leaves each later axis free, or fixes it at a limit, from the innermost out.</summary>
    private void Visit(List<Switch> switches, List<Node> poles, int level, (int Variable, Axis Axis)[] free)
    {
        int index = chart.FirstAxis + level;
        if (index == variable)
        {
            Collect(switches, poles, free);
            return;
        }

        var axis = chart.Axes[level];
        Visit(switches, poles, level - 1, [(index, axis), .. free]);

        bool Uses(Node node) => Graph.Variables(node).Contains(index);
        var involved = switches.FindAll(source => Uses(source.Node));
        foreach (var end in (Node[])[axis.Lower, axis.Upper])
        {
            if (involved.Count == 0 || (end.IsConstant && double.IsInfinity(end.Value)))
            {
                continue;
            }

            Node Fix(Node node) => Graph.Substitute(node, i => i == index ? end : Node.Variable(i));
            IEnumerable<Switch> OnLimit(Switch source) => Features.Factors(Fix(source.Node)).Where(factor => !IsIdenticallyZero(factor))
                .Select(factor => source with { Node = factor, Pole = source.Pole is null ? null : Fix(source.Pole) });
            Visit(
                [.. involved.SelectMany(OnLimit)],
                [.. poles.Where(Uses).SelectMany(pole => Features.Factors(Fix(pole))).Where(pole => !IsIdenticallyZero(pole))],
                level - 1,
                Array.ConvertAll(free, next =>
                    (next.Variable, next.Axis with { Lower = Fix(next.Axis.Lower), Upper = Fix(next.Axis.Upper) })));
        }
    }

    /// <summary>Whether an expression is nothing but rounding, as 1 − x² − y² is on the limit y = √(1 − x²).</summary>
    private bool IsIdenticallyZero(Node expression)
    {
        const double NoiseMargin = 16;
        var tape = new AccurateTape(expression);
        return probes.TrueForAll(point =>
            tape.Estimate(point, root: 0) is var (value, error) && Math.Abs(value) <= NoiseMargin * error && double.IsFinite(error));
    }

    private void Collect(List<Switch> switches, List<Node> poles, (int Variable, Axis Axis)[] free)
    {
        Poles.UnionWith(poles.Where(pole => pole.Last == variable));
        foreach (var source in switches.Where(source => source.Node.Last == variable && !(source.IsSoft && own.ContainsKey(source.Node))))
        {
            own[source.Node] = source;
        }

        foreach (var pole in poles.Where(pole => pole.Last > variable && Graph.Variables(pole).Contains(variable)))
        {
            Node[] gradient = [.. Graph.Variables(pole).Where(index => index >= variable).Select(index => Derivative.Of(pole, index))];
            Add(new EventSystem(gradient, free, IsSingular: false, pole));
        }

        // Of a switch and its multiples, such as a − b and b − a, one is enough.
        var later = switches.Where(source => !source.IsSoft && source.Node.Last > variable).Select(source => source.Node);
        Node[] hard = [.. later.DistinctBy(node => LinearForm.Of(node).Direction())];
        for (int size = 1; size <= free.Length + 1; size++)
        {
            int most = size == 1 ? hard.Length : size == 2 ? MostCrossing : MostMeeting;
            SkipsCrossings |= hard.Length > most;
            foreach (var meeting in Choices([.. hard.Take(most)], size))
            {
                AddMeeting(meeting, free);
            }
        }
    }

    /// <summary>Adds where some switches meet, with the conditions for a turning point that make those places isolated.</summary>
    private void AddMeeting(Node[] switches, (int Variable, Axis Axis)[] free)
    {
        var used = Graph.Variables(switches);
        int[] unknowns = [.. used.Where(index => index > variable)];
        if (used.Contains(variable) && switches.Length <= unknowns.Length + 1)
        {
            var minors = Choices(unknowns, switches.Length).Select(columns => Determinant(switches, columns));
            Node[] equations = [.. switches, .. minors.Where(minor => !minor.Is(0))];
            bool turns = switches.Length <= unknowns.Length;
            if (!turns || equations.Length > switches.Length)
            {
                Add(new EventSystem(equations, free, IsSingular: turns));
            }
        }
    }

    private void Add(EventSystem system)
    {
        if (!Array.Exists(system.Equations, equation => equation.IsConstant)
            && LinearSystems.Reduced(system.Equations, variable) is { Length: > 0 } equations)
        {
            Events.Add(new EventFinder(system with { Equations = equations }, variable));
        }
    }
}
