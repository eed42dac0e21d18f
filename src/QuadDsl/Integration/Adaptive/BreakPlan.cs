using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// The equations whose solutions are the breakpoints of one axis: the switches in its own variable,
/// and the events of later switches, in the interior of the later axes and on each of their limits.
/// </summary>
internal sealed class BreakPlan
{
    // Beyond this, crossings are left to refinement: their number grows as the square.
    private const int MostCrossing = 100;

    private readonly Chart chart;
    private readonly int variable;
    private readonly Dictionary<Node, Switch> own = [];

    public BreakPlan(Chart chart, int level, Features features)
    {
        (this.chart, variable) = (chart, chart.FirstAxis + level);
        if (!chart.Axes[level].IsDiscrete)
        {
            Visit([.. features.Switches], [.. features.Poles], chart.Axes.Length - 1, [], onLimit: false);
        }

        Roots = [.. own.Values.OrderBy(source => source.IsSoft).Select(source => new RootFinder(source, variable))];
    }

    /// <summary>The hard switches, then the soft.</summary>
    public RootFinder[] Roots { get; }

    public List<EventFinder> Events { get; } = [];

    /// <summary>Expressions in this axis's variable towards whose zeros panels shrink.</summary>
    public HashSet<Node> Poles { get; } = [];

    private static Node Determinant(Node[] rows, int[] columns) => rows.Length == 1
        ? Derivative.Of(rows[0], columns[0])
        : ((Derivative.Of(rows[0], columns[0]).Symbol * Derivative.Of(rows[1], columns[1]).Symbol)
            - (Derivative.Of(rows[0], columns[1]).Symbol * Derivative.Of(rows[1], columns[0]).Symbol)).Node;

    /// <summary>Leaves each later axis free, or fixes it at a limit, from the innermost out.</summary>
    private void Visit(List<Switch> switches, List<Node> poles, int level, (int Variable, Axis Axis)[] free, bool onLimit)
    {
        int index = chart.FirstAxis + level;
        if (index == variable)
        {
            Collect(switches, poles, free, onLimit);
            return;
        }

        var axis = chart.Axes[level];
        Visit(switches, poles, level - 1, [(index, axis), .. free], onLimit);
        var involved = switches.FindAll(source => Graph.Variables(source.Node).Contains(index));

        // A conditional law's mass moves with the earlier variables, and may cross a switch abruptly.
        Node[] moving = [.. axis.Breakpoints.Take(1).Concat(axis.Breakpoints.TakeLast(1)).Where(hint => !hint.IsConstant).Distinct()];
        foreach (var end in involved.Count == 0 ? [] : (Node[])[axis.Lower, axis.Upper, .. moving])
        {
            if (end.IsConstant && double.IsInfinity(end.Value))
            {
                continue;
            }

            Node Fix(Node node) => Graph.Substitute(node, i => i == index ? end : Node.Variable(i));
            Axis FixAxis(Axis inner) => inner with { Lower = Fix(inner.Lower), Upper = Fix(inner.Upper), EffectiveSupport = inner.EffectiveSupport is var (a, b) ? (Fix(a), Fix(b)) : null };
            Visit(
                [.. involved.SelectMany(source => Features.Factors(Fix(source.Node)).Select(factor => source with { Node = factor }))],
                [],
                level - 1,
                Array.ConvertAll(free, next => (next.Variable, FixAxis(next.Axis))),
                onLimit: true);
        }
    }

    private void Collect(List<Switch> switches, List<Node> poles, (int Variable, Axis Axis)[] free, bool onLimit)
    {
        Poles.UnionWith(poles.Where(pole => pole.Last == variable));
        foreach (var source in switches.Where(source => source.Node.Last == variable && !(source.IsSoft && own.ContainsKey(source.Node))))
        {
            own[source.Node] = source;
        }

        var inner = Distinct(switches.Where(source => source.Node.Last > variable).OrderBy(source => source.IsSoft));
        foreach (var source in inner.Where(source => !source.IsSoft || source.Slack > 0))
        {
            Add([source.Node], free, isSingular: !source.IsSoft);
        }

        foreach (var pole in poles.Where(pole => pole.Last > variable && !onLimit))
        {
            Add([.. Graph.Variables(pole).Where(index => index >= variable).Select(index => Derivative.Of(pole, index))], free, isSingular: false, complete: true);
        }

        Node[] hard = [.. inner.Where(source => !source.IsSoft).Select(source => source.Node).Take(MostCrossing)];
        for (int i = 0; i < hard.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Add([hard[i], hard[j]], free, isSingular: free.Length > 1);
                for (int k = 0; k < j && free.Length > 1 && hard.Length <= 16; k++)
                {
                    Add([hard[i], hard[j], hard[k]], free, isSingular: false);
                }
            }
        }
    }

    /// <summary>Adds a system, with the conditions for a turning point that make its solutions isolated.</summary>
    private void Add(Node[] equations, (int Variable, Axis Axis)[] free, bool isSingular, bool complete = false)
    {
        var used = Graph.Variables(equations);
        int[] unknowns = [.. used.Where(index => index > variable)];
        if (!used.Contains(variable) || equations.Length > unknowns.Length + 1)
        {
            return;
        }

        if (!complete && equations.Length <= unknowns.Length)
        {
            equations = equations.Length == 1
                ? [equations[0], .. unknowns.Select(index => Determinant(equations, [index]))]
                : [.. equations, Determinant(equations, unknowns)];
        }

        if (!Array.Exists(equations, equation => equation.IsConstant))
        {
            Events.Add(new(equations, variable, free, isSingular));
        }
    }

    /// <summary>Drops a switch that is a multiple of an earlier one, as a − b is of b − a, judged at three arbitrary points.</summary>
    private List<Switch> Distinct(IEnumerable<Switch> switches)
    {
        List<(Switch Switch, double[] Values)> kept = [];
        double[] Probe(int k) => [.. Enumerable.Range(1, chart.FirstAxis + chart.Axes.Length).Select(i => 0.1 + (0.4 * (Math.Sqrt((7 * i) + k + 0.3) * 17 % 1)))];
        double[][] probes = [Probe(0), Probe(1), Probe(2)];
        foreach (var source in switches)
        {
            var tape = new Tape(source.Node);
            var v = Array.ConvertAll(probes, probe => tape.At(probe)[0].Value);
            bool Same(double[] u) => Math.Abs((u[1] / u[0]) - (v[1] / v[0])) + Math.Abs((u[2] / u[0]) - (v[2] / v[0])) < 1e-13 * Math.Abs(1 - (v[1] / v[0]));
            if (!kept.Exists(other => other.Switch.Node.Equals(source.Node) || Same(other.Values)))
            {
                kept.Add((source, v));
            }
        }

        return kept.ConvertAll(entry => entry.Switch);
    }
}
