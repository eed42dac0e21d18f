namespace QuadDsl.Generators.Algebra;

/// <summary>
/// Identities that hold at every argument, NaN and infinity included, so no domain changes: x/x,
/// 0·x and sqrt(x)^2 all stay. Nothing is expanded or regrouped either, because the engine reads
/// singular points from factors such as x − c.
/// </summary>
internal static class Simplifier
{
    // A product of four factors overflows only beyond 1e77.
    private const int MostFusedFactors = 4;

    // A literal degree up to this is far below the engine's limit, and needs no check.
    private const int SafeDegree = 1000;

    /// <summary>A simpler form of an operation; null if there is none.</summary>
    public static Expr? Simplify(Op op, Expr[] arguments)
    {
        Expr a = arguments[0], b = arguments[^1];
        return op switch
        {
            Op.Add when a.Whole == 0 => b,
            Op.Add or Op.Subtract when b.Whole == 0 => a,
            Op.Add when IsNegative(b) => a - -b,
            Op.Subtract when IsNegative(b) => a + -b,
            Op.Multiply or Op.Divide or Op.Pow when b.Whole == 1 => a,
            Op.Multiply or Op.Divide when b.Whole == -1 => -a,
            Op.Multiply when a.Whole == 1 => b,
            Op.Multiply when a.Whole == -1 => -b,
            Op.Multiply => FusePowers(a, b),
            Op.Negate when a.Op == Op.Negate => a[0],
            Op.Abs or Op.Cos when a.Op == Op.Negate => a[0].Apply(op),
            Op.Abs when a.Op == Op.Abs => a,
            Op.Pow when b.Whole == 0 => a.Graph.Number(1),
            Op.Pow when a is { Op: Op.Constant, Text: "E" } => b.Apply(Op.Exp),
            Op.Not when a.Op == Op.Not => a[0],
            Op.Not when a.Op is Op.True or Op.False => a.Graph.Truth(a.Op == Op.False),
            Op.And or Op.Or when a.Op is Op.True or Op.False => (a.Op == Op.True) == (op == Op.And) ? b : a,
            Op.And or Op.Or when b.Op is Op.True or Op.False => (b.Op == Op.True) == (op == Op.And) ? a : b,
            Op.Select when a.Op is Op.True or Op.False => arguments[a.Op == Op.True ? 1 : 2],
            Op.Select when arguments[1] == b => b,
            Op.Whole when a.Whole is not null || a.Op is Op.Index or Op.Whole => a,
            Op.Degree when a.Whole is >= 0 and <= SafeDegree => a,
            _ => null,
        };
    }

    /// <summary>The result of an operation with an absent argument; null if that argument is simply 0.</summary>
    public static Expr? WithoutAbsent(Op op, Expr[] arguments)
    {
        Expr a = arguments[0], b = arguments[^1];
        return op switch
        {
            Op.Add => a.IsAbsent ? b : a,
            Op.Subtract => b.IsAbsent ? a : -b,
            Op.Multiply => a.Graph.Absent,
            Op.Divide or Op.Negate when a.IsAbsent => a,
            Op.Select when arguments[1] == b => b,
            _ => null,
        };
    }

    private static bool IsNegative(Expr a) => a.Op == Op.Negate || (a.IsNumber && a.Value.Sign < 0);

    /// <summary>
    /// |x − a|^p · |x − b|^p = |(x − a)(x − b)|^p, which saves a power. The factors must be different
    /// shifts of one variable: then at most one is tiny, and their product does not underflow.
    /// </summary>
    private static Expr? FusePowers(Expr a, Expr b)
    {
        if (!IsPowerOfAbs(b))
        {
            return null;
        }

        if (a.Op == Op.Multiply)
        {
            return FusePowers(a[1], b) is { } fused ? a[0] * fused : null;
        }

        if (!IsPowerOfAbs(a) || a[1] != b[1])
        {
            return null;
        }

        var shifts = Factors(a[0][0]).Concat(Factors(b[0][0])).Take(MostFusedFactors + 1).Select(Shift).ToList();
        return shifts.Count <= MostFusedFactors && shifts.Distinct().Count() == shifts.Count && shifts.All(shift => shift is not null && shift.Value.Variable == shifts[0]?.Variable)
            ? (a[0][0] * b[0][0]).Apply(Op.Abs).Apply(Op.Pow, a[1])
            : null;
    }

    private static bool IsPowerOfAbs(Expr a) => a.Op == Op.Pow && a[0].Op == Op.Abs && !a[1].Varies;

    private static IEnumerable<Expr> Factors(Expr a) => a.Op == Op.Multiply ? Factors(a[0]).Concat(Factors(a[1])) : [a];

    /// <summary>The variable and the root of x, x ± c or c ± x, for a number c.</summary>
    private static (Expr Variable, Rational Root)? Shift(Expr a) => a switch
    {
        { Op: Op.Variable } => (a, 0),
        { Op: Op.Add or Op.Subtract, Arguments: [{ Op: Op.Variable } x, { IsNumber: true } c] } => (x, a.Op == Op.Add ? -c.Value : c.Value),
        { Op: Op.Add or Op.Subtract, Arguments: [{ IsNumber: true } c, { Op: Op.Variable } x] } => (x, a.Op == Op.Add ? -c.Value : c.Value),
        _ => null,
    };
}
