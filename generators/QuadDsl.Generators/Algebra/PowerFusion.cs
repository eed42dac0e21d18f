using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// |x − a|^p · |x − b|^p = |(x − a)(x − b)|^p, which saves a power. The factors must be different
/// shifts of one variable: then at most one is tiny, and their product does not underflow.
/// </summary>
internal static class PowerFusion
{
    // A product of four factors overflows only beyond 1e77.
    private const int MostFactors = 4;

    /// <summary>The product with one power fewer; null if it is of another form.</summary>
    public static Expr? Fuse(Expr left, Expr right)
    {
        if (!IsPowerOfAbs(right))
        {
            return null;
        }

        // Products group from the left, so the other power may be the last factor of a longer one.
        if (left.Op == Operation.Multiply)
        {
            var fused = Fuse(left[1], right);
            return fused is null ? null : left[0] * fused;
        }

        var exponent = right[1];
        if (!IsPowerOfAbs(left) || left[1] != exponent)
        {
            return null;
        }

        var first = left[0][0];
        var second = right[0][0];
        if (!AreDifferentShifts(Factors(first).Concat(Factors(second))))
        {
            return null;
        }

        return (first * second).Apply(Operation.Abs).Apply(Operation.Power, exponent);
    }

    private static bool IsPowerOfAbs(Expr e) => e.Op == Operation.Power && e[0].Op == Operation.Abs && !e[1].Varies;

    /// <summary>The factors of a product, found one at a time: with shared parts there may be exponentially many.</summary>
    private static IEnumerable<Expr> Factors(Expr e)
    {
        var pending = new Stack<Expr>([e]);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            if (next.Op == Operation.Multiply)
            {
                pending.Push(next[1]);
                pending.Push(next[0]);
            }
            else
            {
                yield return next;
            }
        }
    }

    private static bool AreDifferentShifts(IEnumerable<Expr> factors)
    {
        var shifts = new List<Shift>();
        foreach (var factor in factors)
        {
            var shift = ShiftOf(factor);
            if (shift is null || shifts.Count == MostFactors)
            {
                return false;
            }

            if (shifts.Exists(other => other.Variable != shift.Variable || other.Root == shift.Root))
            {
                return false;
            }

            shifts.Add(shift);
        }

        return true;
    }

    /// <summary>Reads x, x ± c or c ± x, for a number c.</summary>
    private static Shift? ShiftOf(Expr e)
    {
        if (e.Kind == ExprKind.Variable)
        {
            return new Shift(e, 0);
        }

        if (e.Op is not (Operation.Add or Operation.Subtract))
        {
            return null;
        }

        var variable = Array.Find(e.Arguments, argument => argument.Kind == ExprKind.Variable);
        var number = Array.Find(e.Arguments, argument => argument.IsNumber);
        if (variable is null || number is null)
        {
            return null;
        }

        return new Shift(variable, e.Op == Operation.Add ? -number.Value : number.Value);
    }

    private sealed record Shift(Expr Variable, Rational Root);
}
