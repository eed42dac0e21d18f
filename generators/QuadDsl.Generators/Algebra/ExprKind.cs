namespace QuadDsl.Generators.Algebra;

/// <summary>What an <see cref="Expr"/> is. All values are real; a complex one is a <see cref="ComplexExpr"/>.</summary>
internal enum ExprKind
{
    /// <summary>Stands for a mistake that has been reported. It absorbs whatever uses it, so nothing is reported twice.</summary>
    Error,

    /// <summary>
    /// A part that is not there, such as the imaginary part of a real. Unlike the number 0 it
    /// annihilates a product, since 0 · ln(x) must stay undefined for negative x.
    /// </summary>
    Absent,

    /// <summary>An exact fraction.</summary>
    Number,

    /// <summary>The constant of <c>double</c> that is named in the text.</summary>
    Constant,

    /// <summary>The parameter of the primary constructor that is named in the text.</summary>
    Parameter,

    /// <summary>The index of a loop. Its ordinal tells it from others of the same name.</summary>
    Index,
    True,
    False,

    /// <summary>The coordinate at a position.</summary>
    Variable,

    /// <summary>The entry at a position of the direction that a gradient is dotted with.</summary>
    Direction,

    /// <summary>One of the operations that the engine has too: see <see cref="Expr.Op"/>.</summary>
    Operation,

    /// <summary>A polynomial of the family that is named in the text: degree, argument, parameters.</summary>
    Polynomial,

    /// <summary>A pair: the power of a real and an imaginary part by an exponent that does not vary.</summary>
    ComplexPower,

    /// <summary>The part of a pair, or the result of a fold, that the ordinal numbers.</summary>
    Part,

    /// <summary>A value that must be whole. The text names it in the error, as for the next two.</summary>
    Whole,

    /// <summary>A value that must be whole and not negative.</summary>
    Degree,

    /// <summary>Of a subscript that must be between a first and a last one, its distance from the first.</summary>
    Offset,

    /// <summary>A loop that carries values along: see <see cref="Algebra.Fold"/>.</summary>
    Fold,

    /// <summary>A value that a fold carries, during one step. Its arguments are the fold's index, and whether it varies.</summary>
    State,

    /// <summary>A plain number as a constant of the engine's graph. It counts as varying: see <see cref="SymbolicConstants"/>.</summary>
    Symbolic,

    /// <summary>A run-time helper that remembers its last step. Only lowering makes this and the next.</summary>
    Cursor,

    /// <summary>The value of a cursor at a degree, an exponent or a multiple.</summary>
    At,
}
