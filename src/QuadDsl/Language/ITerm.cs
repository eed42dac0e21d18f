using QuadDsl.CodeModel;

namespace QuadDsl.Language;

/// <summary>
/// An expression in the generator's graph or in the engine's: all that a rule needs in order to build
/// more of them. The operands of one call belong to one graph. <see cref="Terms"/> adds the operators.
/// </summary>
internal interface ITerm
{
    /// <summary>π, in the graph of this term.</summary>
    ITerm Pi { get; }

    /// <summary>A whole number, in the graph of this term.</summary>
    ITerm Number(int value);

    /// <summary>An operation with this as its first operand.</summary>
    ITerm Apply(Operation operation, ITerm? second = null, ITerm? third = null);

    /// <summary>A special function of this. An order must not depend on a variable.</summary>
    ITerm Apply(Special kind, ITerm? order = null);
}
