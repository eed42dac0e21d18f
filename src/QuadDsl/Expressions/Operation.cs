using QuadDsl.CodeModel;

namespace QuadDsl.Expressions;

/// <summary>What a <see cref="Node"/> does.</summary>
internal enum Operation
{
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

    /// <summary>A power with the constant exponent <see cref="Node.Value"/>.</summary>
    Power,

    /// <summary>A power with a varying exponent.</summary>
    Raise,
    Atan2,

    /// <summary>The special function <see cref="Node.Index"/>, of order <see cref="Node.Value"/>.</summary>
    Special,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,
    Select,
}
