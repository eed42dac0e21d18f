namespace QuadDsl.Generators.Lowering;

/// <summary>The C# type of a value.</summary>
internal enum CodeType
{
    Int,
    Double,
    Bool,

    /// <summary>The lane type, which holds numbers and conditions alike.</summary>
    Lanes,

    /// <summary>A cursor, or a pair of numbers.</summary>
    Other,
}

/// <summary>How tightly a piece of C# binds.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>A C# expression.</summary>
internal sealed record Code(string Text, CodeType Type, Precedence Precedence = Precedence.Primary)
{
    /// <summary>The text, in brackets if it binds less tightly than its place needs.</summary>
    public string Within(Precedence place) => Precedence < place ? $"({Text})" : Text;

    /// <summary>The same value, but never an int: 1/N must not be an integer division.</summary>
    public Code AsReal() =>
        Type == CodeType.Int ? new Code($"(double){Within(Precedence.Primary)}", CodeType.Double, Precedence.Unary) : this;

    public override string ToString() => Text;
}
