using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Measures;

/// <summary>A row of fixed values for a chart's first variables: a sample, or a piece of a polygon.</summary>
internal sealed record Cell(double[] Values, double Weight)
{
    /// <summary>The only cell of a measure that is a single iterated integral.</summary>
    public static Cell Whole { get; } = new([], Weight: 1);
}

/// <summary>What one declared measure is given to make its part of a chart from.</summary>
/// <param name="Cell">The chart's variables that hold one of its cells.</param>
/// <param name="Axes">The chart's variables for its axes.</param>
/// <param name="Origin">What each of the user's variables is measured from.</param>
/// <param name="Pull">Rewrites an expression in the earlier variables and the measure's own, taken as its axes, into the chart's.</param>
internal sealed record ChartFrame(Node[] Cell, Node[] Axes, double[] Origin, Func<Node, Node> Pull);

/// <summary>One declared measure's part of a chart.</summary>
/// <param name="Axes">Its axes, outermost first.</param>
/// <param name="Coordinates">Its variables, less its origin, in terms of the chart's.</param>
internal sealed record FactorChart(Axis[] Axes, Node[] Coordinates);

/// <summary>
/// A measure as a sum, over cells, of iterated integrals. Its variables are the cells' values and
/// then the axes, outermost first.
/// </summary>
/// <param name="Names">The names of the user's variables.</param>
/// <param name="Cells">The cells.</param>
/// <param name="Axes">The axes.</param>
/// <param name="Coordinates">The user's variables in terms of the chart's.</param>
/// <param name="Densities">The user's densities, in the user's variables.</param>
/// <param name="Condition">The user's restriction, in the user's variables.</param>
internal sealed record Chart(
    IReadOnlyList<string> Names,
    IReadOnlyList<Cell> Cells,
    Axis[] Axes,
    Node[] Coordinates,
    IReadOnlyList<Named> Densities,
    Node Condition)
{
    /// <summary>What <see cref="Coordinates"/> are measured from, so that a small region far from zero keeps its digits.</summary>
    public double[] Origin { get; init; } = new double[Coordinates.Length];

    /// <summary>Bounds on the size of each of <see cref="Coordinates"/>.</summary>
    public double[] Radii { get; init; } = [.. Enumerable.Repeat(double.PositiveInfinity, Coordinates.Length)];

    /// <summary>Whether a point of the user's variables lies in the shapes whose axes have <see cref="Axis.Bounds"/>.</summary>
    public Func<double[], bool> IsInShapes { get; init; } = _ => true;

    /// <summary>The number of the chart's variables.</summary>
    public int VariableCount => FirstAxis + Axes.Length;

    /// <summary>The index of the first axis among the chart's variables.</summary>
    public int FirstAxis => Cells[0].Values.Length;

    /// <summary>Whether the chart is one continuous variable, which is the user's own.</summary>
    public bool IsLine =>
        Axes is [{ IsDiscrete: false }] && Coordinates is [{ Operation: Operation.Variable }] && FirstAxis == 0 && Origin[0] == 0;

    /// <summary>The user's variables, from their offsets from the origin.</summary>
    public double[] PointAt(IEnumerable<double> offsets) => [.. offsets.Zip(Origin, (offset, origin) => origin + offset)];

    /// <summary>Rewrites expressions in the user's variables into the chart's: their pullback.</summary>
    public Node[] Pull(params IReadOnlyList<Node> nodes) => Pull(nodes, Origin, Coordinates, Radii);

    /// <summary>The same from the parts of a chart. What cancels because the origin is far from zero is taken out.</summary>
    public static Node[] Pull(IReadOnlyList<Node> nodes, double[] origin, Node[] coordinates, double[] radii)
    {
        Node Whole(int i) => (origin[i] + coordinates[i].Symbol).Node;
        return Array.TrueForAll(origin, x => x == 0)
            ? Graph.Substitute(nodes, Whole)
            : Recentring.Of(nodes, i => new CentredVariable(Whole(i), origin[i], coordinates[i], radii[i]), mayRewrite: _ => true);
    }
}
