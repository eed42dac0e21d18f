namespace QuadDsl.Language;

/// <summary>What a vertex of an expression graph does, in the generator and in the engine.</summary>
internal enum Operation
{
    /// <summary>A leaf of the engine's graph, as is the next. The generator has more kinds of leaves, and lists its own.</summary>
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Floor,
    Sign,

    /// <summary>A power. In the engine's graph its exponent is a constant, which the node holds.</summary>
    Power,

    /// <summary>What the engine makes of a power whose exponent varies.</summary>
    Raise,
    Atan2,

    /// <summary>A <see cref="SpecialFunction"/> of one operand, perhaps with an order.</summary>
    Special,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>The second operand where the first holds, and the third elsewhere.</summary>
    Select,
}
