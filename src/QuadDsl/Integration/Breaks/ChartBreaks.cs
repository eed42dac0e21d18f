using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Reads off a chart's expressions where they can break: a plan for each axis, and the graph that evaluates near those
/// places.
/// </summary>
internal sealed class ChartBreaks
{
    private const double LimitRounding = 1e-14;

    // No simple fractions, so that no symmetry singles the probes out.
    private static readonly List<double> ProbeShares = [0.0871, 0.3183, 0.5772, 0.7854, 0.9306];

    /// <param name="expressions">The measure and the outputs.</param>
    /// <param name="region">A box outside which nothing matters.</param>
    public ChartBreaks(ChartExpressions expressions, Interval[] region)
    {
        var chart = expressions.Chart;

        // A limit such as √3 is rounded, so the zero that is meant to lie on it may lie just outside.
        var widened = Array.ConvertAll(region, side => side + (LimitRounding * new Interval(-side.LargestSize, side.LargestSize)));
        bool MayVanish(Node node) => new Tape(node).Run<Interval>(widened)[0].HasZero;
        bool MayBeNegative(Node node) => !(new Tape(node).Run<Interval>(region)[0].Low >= 0);

        // A law that decays as a power has a pole off the axis. A long panel must shrink towards that too, or it sees nothing.
        var lawPoles = new Features(chart.Axes.Select(axis => axis.Density)).Poles.Where(pole => !MayVanish(pole));
        Node[] ofLaws = [.. chart.Axes.SelectMany(OfAxis), .. lawPoles.Select(pole => (1 / pole.Symbol).Node)];
        var features = new Features([expressions.Condition, .. expressions.UserDensities, .. expressions.Outputs, .. ofLaws]);
        List<Switch> switches = [.. features.Switches.Where(source => MayVanish(source.Node))];

        // A density that may dip below zero gets panels between its zeros, so that the dip is seen. So does a law that may be invalid.
        var validity = new Features(chart.Axes.Select(axis => axis.Requirement.Node)).Switches.Where(source => !source.IsSoft);
        var signs = expressions.UserDensities.SelectMany(Features.Factors).Where(MayBeNegative)
            .Concat(validity.Select(source => source.Node).Where(MayVanish));
        switches.AddRange(signs.Select(factor => new Switch(factor, IsSoft: true)));
        var probes = ProbeShares.ConvertAll(share => Probe(chart, region, share));
        Plans = [.. chart.Axes.Select((_, level) => new BreakPlan(chart, level, (switches, features.Poles), probes))];

        // Only next to a pole does it matter on which side of a break a node is, however near.
        var singular = features.Poles.Where(MayVanish).Select(pole => pole.Last).ToHashSet();
        var anchored = switches
            .Where(source => !source.IsSoft && source.Node.Last >= chart.FirstAxis && singular.Contains(source.Node.Last));
        Graph = new AnchoredGraph(
            chart.VariableCount,
            [.. anchored.Select(source => source.Node).Where(node => node.Operation != Operation.Variable)]);
    }

    public BreakPlan[] Plans { get; }

    public AnchoredGraph Graph { get; }

    /// <summary>
    /// A point that lies at some share of the way along each axis, or of the way through the magnitudes of an endless
    /// one.
    /// </summary>
    private static double[] Probe(Chart chart, Interval[] region, double share)
    {
        const double ShiftOfShare = 0.6180339887498949;
        const double DecadesEachWay = 30;
        var point = new double[chart.VariableCount];
        chart.Cells[(int)(share * chart.Cells.Count)].Values.CopyTo(point, 0);
        foreach (var (level, axis) in chart.Axes.Index())
        {
            var limits = new Tape(axis.Lower, axis.Upper).Values(point);
            var range = region[chart.FirstAxis + level].Meet(new Interval(limits[0], limits[1]));
            double own = (share + (level * ShiftOfShare)) % 1;
            double distance = Math.Pow(10, DecadesEachWay * ((2 * own) - 1));
            point[chart.FirstAxis + level] = range.Width < Interval.Farthest / 2
                ? range.Low + (own * range.Width)
                : range.NearestToZero + Math.CopySign(distance, range.Low + range.High);
        }

        return point;
    }

    private static IEnumerable<Node> OfAxis(Axis axis) =>
        [.. axis.Arguments, .. axis.Kinks, .. axis.IsDiscrete ? [] : (Node[])[axis.Lower, axis.Upper]];
}
