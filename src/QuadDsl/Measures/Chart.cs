using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Measures;

/// <summary>One variable of an iterated integral. Its expressions use only the variables before it.</summary>
/// <param name="Text">The measure that it comes from.</param>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
internal sealed record Axis(string Text, Node Lower, Node Upper)
{
    /// <summary>The law's density, or its probabilities if it is discrete.</summary>
    public Node Density { get; init; } = Node.One;

    /// <summary>Whether the variable takes only the whole numbers between its limits.</summary>
    public bool IsDiscrete { get; init; }

    /// <summary>Whether the density may be singular at a finite limit.</summary>
    public bool HasSingularEnds { get; init; }

    /// <summary>Points that fence in the law's mass, in ascending order.</summary>
    public Node[] Hints { get; init; } = [];

    /// <summary>The law's arguments.</summary>
    public Node[] Arguments { get; init; } = [];

    /// <summary>What the arguments must satisfy.</summary>
    public Named Requirement { get; init; } = new("", Node.One);

    /// <summary>Where the density underflows on each side, so that nothing beyond needs searching.</summary>
    public (Node Lower, Node Upper)? Reach { get; init; }

    public bool IsUnbounded => Lower.Is(double.NegativeInfinity) || Upper.Is(double.PositiveInfinity);
}

/// <summary>A row of fixed values for a chart's first variables: a sample, or a piece of a polygon.</summary>
internal sealed record Cell(double[] Values, double Weight);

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
internal sealed record Chart(IReadOnlyList<string> Names, IReadOnlyList<Cell> Cells, Axis[] Axes, Node[] Coordinates, IReadOnlyList<Named> Densities, Node Condition)
{
    /// <summary>What <see cref="Coordinates"/> are measured from, so that a small region far from zero keeps its digits.</summary>
    public double[] Origin { get; init; } = new double[Coordinates.Length];

    /// <summary>The index of the first axis among the chart's variables.</summary>
    public int FirstAxis => Cells[0].Values.Length;

    /// <summary>Whether the chart is one continuous variable, which is the user's own.</summary>
    public bool IsLine => Axes is [{ IsDiscrete: false }] && Coordinates is [{ Operation: Operation.Variable }] && FirstAxis == 0 && Origin[0] == 0;

    /// <summary>Rewrites expressions in the user's variables into the chart's.</summary>
    public Node[] Pull(params IReadOnlyList<Node> nodes) => Graph.Substitute(nodes, i => (Origin[i] + Coordinates[i].Symbol).Node);
}
