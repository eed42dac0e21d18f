using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>One variable of an iterated integral. Its expressions use only the variables before it.</summary>
/// <param name="Text">The measure that it comes from.</param>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
internal sealed record Axis(string Text, Node Lower, Node Upper)
{
    /// <summary>The law's density, or its probabilities if it is discrete. It may use this variable too.</summary>
    public Node Density { get; init; } = Node.One;

    /// <summary>Whether the variable takes only the whole numbers between its limits.</summary>
    public bool IsDiscrete { get; init; }

    /// <summary>Whether the density may be singular at a finite limit.</summary>
    public bool HasSingularEnds { get; init; }

    /// <summary>Points that give the scale of the law's mass, where its tails begin.</summary>
    public Node[] Breakpoints { get; init; } = [];

    /// <summary>Expressions that bend where the density does.</summary>
    public Node[] Kinks { get; init; } = [];

    /// <summary>Fixed limits that hold those of every cell, where intervals cannot bound the limits themselves.</summary>
    public (Node Lower, Node Upper)? Bounds { get; init; }

    /// <summary>The limits that a search by boxes keeps to.</summary>
    public (Node Lower, Node Upper) OuterLimits => Bounds ?? (Lower, Upper);

    /// <summary>The law's arguments.</summary>
    public Node[] Arguments { get; init; } = [];

    /// <summary>What the arguments must satisfy.</summary>
    public Named Requirement { get; init; } = new("", Node.One);

    /// <summary>Where the density underflows on each side, so that no node lies beyond.</summary>
    public (Node Lower, Node Upper)? EffectiveSupport { get; init; }

    public bool IsUnbounded => Lower.Is(double.NegativeInfinity) || Upper.Is(double.PositiveInfinity);

    /// <summary>The axis in other variables, with its own measured from an origin.</summary>
    /// <param name="pull">Rewrites an expression in the new variables.</param>
    /// <param name="origin">The origin.</param>
    public Axis Pulled(Func<Node, Node> pull, double origin)
    {
        Node Place(Node node) => node.IsConstant && double.IsInfinity(node.Value) ? node : pull((node.Symbol - origin).Node);
        return this with
        {
            Lower = Place(Lower),
            Upper = Place(Upper),
            Density = pull(Density),
            Breakpoints = Array.ConvertAll(Breakpoints, Place),
            Kinks = [.. Kinks.Select(pull)],
            Arguments = [.. Arguments.Select(pull)],
            Requirement = Requirement with { Node = pull(Requirement.Node) },
            EffectiveSupport = EffectiveSupport is var (lower, upper) ? (Place(lower), Place(upper)) : null,
        };
    }
}
