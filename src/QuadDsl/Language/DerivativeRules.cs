using static QuadDsl.Language.Terms;

namespace QuadDsl.Language;

/// <summary>
/// The derivative of each operation, from those of its operands. At a kink or a jump it is that of one smooth piece.
/// The generator and the engine each derive a class that walks their own graph.
/// </summary>
internal abstract class DerivativeRules
{
    /// <summary>The derivative of an operand.</summary>
    protected abstract ITerm ChangeOf(ITerm operand);

    /// <summary>Whether a derivative is zero by its structure, as that of a constant is.</summary>
    protected abstract bool IsNoChange(ITerm change);

    /// <summary>The comparison under which min and max follow their first operand. It decides the side at a tie.</summary>
    protected abstract Operation TieBreak { get; }

    /// <summary>
    /// A derivative that may be ∞ · 0 where the operands are constant nearby, as that of sqrt(max(0, x)) is left of 0.
    /// A walker that can tell where they are makes it 0 there.
    /// </summary>
    protected virtual ITerm ZeroWhereFlat(ITerm derivative, params ITerm[] operands) => derivative;

    /// <summary>Whether the derivative of a power with this exponent is to be guarded against ∞ · 0 where the base is 0.</summary>
    protected virtual bool NeedsGuard(ITerm exponent) => false;

    /// <summary>p − 1, but 0 for p = 0, so that the derivative of x^0 is 0 at x = 0 too.</summary>
    protected static ITerm Lowered(ITerm exponent)
    {
        var zero = exponent.Number(0);
        return Select(exponent.Apply(Operation.Equal, zero), zero, exponent - 1);
    }

    /// <summary>The derivative of <paramref name="result"/>, an operation on the operands; null if it is piecewise constant.</summary>
    protected ITerm? OfOperation(Operation operation, ITerm result, ITerm a, ITerm? b, ITerm? c) => operation switch
    {
        Operation.Add => ChangeOf(a) + ChangeOf(b!),
        Operation.Subtract => ChangeOf(a) - ChangeOf(b!),
        Operation.Negate => -ChangeOf(a),
        Operation.Multiply when a.Equals(b) => Chain(2 * a, a),
        Operation.Multiply => Chain(b!, a) + Chain(a, b!),
        Operation.Divide => (ChangeOf(a) - Chain(result, b!)) / b!,
        Operation.Power or Operation.Raise => OfPower(result, a, b!),
        Operation.Abs => Chain(Sign(a), a),
        Operation.Sqrt => ZeroWhereFlat(ChangeOf(a) / (2 * result), a),
        Operation.Exp => Chain(result, a),
        Operation.Log => ChangeOf(a) / a,
        Operation.Sin => Chain(Cos(a), a),
        Operation.Cos => -Chain(Sin(a), a),
        Operation.Atan2 => OfAngle(a, b!),
        Operation.Min or Operation.Max => Select(TakesFirst(operation, a, b!), ChangeOf(a), ChangeOf(b!)),
        Operation.Select => Select(a, ChangeOf(b!), ChangeOf(c!)),
        Operation.Floor or Operation.Sign => null,
        Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.And or Operation.Or or Operation.Not => null,
        _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "The operation has no derivative rule."),
    };

    /// <summary>The derivative of <paramref name="result"/>, a special function of <paramref name="x"/>.</summary>
    protected ITerm OfSpecial(SpecialFunction function, ITerm result, ITerm x, ITerm order)
    {
        var derivative = Chain(function.Slope(x, order, result), x);
        return function.IsSteep ? ZeroWhereFlat(derivative, x) : derivative;
    }

    /// <summary>The condition that a minimum or a maximum is its first operand.</summary>
    protected ITerm TakesFirst(Operation extreme, ITerm a, ITerm b) =>
        extreme == Operation.Min ? a.Apply(TieBreak, b) : b.Apply(TieBreak, a);

    /// <summary>The chain rule. An operand that does not vary must not turn an infinite slope into NaN.</summary>
    private ITerm Chain(ITerm slope, ITerm operand)
    {
        var change = ChangeOf(operand);
        return IsNoChange(change) ? change : slope * change;
    }

    private ITerm OfPower(ITerm power, ITerm x, ITerm exponent)
    {
        var byBase = NeedsGuard(exponent)
            ? ZeroWhereFlat(Chain(exponent * Pow(x, Lowered(exponent)), x), x)
            : Chain(exponent * Pow(x, exponent - 1), x);
        if (IsNoChange(ChangeOf(exponent)))
        {
            return byBase;
        }

        return byBase + ZeroWhereFlat(Chain(power * Log(x), exponent), exponent);
    }

    private ITerm OfAngle(ITerm y, ITerm x)
    {
        var derivative = (Chain(x, y) - Chain(y, x)) / ((y * y) + (x * x));
        return ZeroWhereFlat(derivative, y, x);
    }
}
