using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Measures;

/// <summary>A row of fixed values for a chart's first variables: a sample, or a piece of a polygon.</summary>
internal sealed record Cell(double[] Values, double Weight)
{
    /// <summary>The only cell of a measure that is a single iterated integral.</summary>
    public static Cell Whole { get; } = new([], Weight: 1);
}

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

    /// <summary>The index of the first axis among the chart's variables.</summary>
    public int FirstAxis => Cells[0].Values.Length;

    /// <summary>Whether the chart is one continuous variable, which is the user's own.</summary>
    public bool IsLine =>
        Axes is [{ IsDiscrete: false }] && Coordinates is [{ Operation: Operation.Variable }] && FirstAxis == 0 && Origin[0] == 0;

    /// <summary>Rewrites expressions in the user's variables into the chart's: their pullback.</summary>
    public Node[] Pull(params IReadOnlyList<Node> nodes) => Graph.Substitute(nodes, i => (Origin[i] + Coordinates[i].Symbol).Node);
}
