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

    /// <summary>Points that fence in the law's mass. Where they move with earlier variables, the first and last are followed.</summary>
    public Node[] Breakpoints { get; init; } = [];

    /// <summary>The law's arguments.</summary>
    public Node[] Arguments { get; init; } = [];

    /// <summary>What the arguments must satisfy.</summary>
    public Named Requirement { get; init; } = new("", Node.One);

    /// <summary>Where the density underflows on each side, so that nothing beyond needs searching.</summary>
    public (Node Lower, Node Upper)? EffectiveSupport { get; init; }

    public bool IsUnbounded => Lower.Is(double.NegativeInfinity) || Upper.Is(double.PositiveInfinity);
}
