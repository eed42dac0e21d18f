using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// Identities that hold at every argument, NaN and infinity included, so no domain changes: x/x,
/// 0·x and sqrt(x)^2 all stay. Nothing is expanded or regrouped either, because the engine reads
/// singular points from factors such as x − c.
/// </summary>
internal static class Simplifier
{
    // A literal degree up to this is far below the engine's limit, and needs no check.
    private const int SafeDegree = 1000;

    /// <summary>A simpler form of an operation; null if there is none.</summary>
    public static Expr? Simplify(Operation operation, Expr[] arguments)
    {
        var a = arguments[0];
        var b = arguments[^1];
        return operation switch
        {
            Operation.Add when a.Whole == 0 => b,
            Operation.Add or Operation.Subtract when b.Whole == 0 => a,
            Operation.Add when IsNegative(b) => a - -b,
            Operation.Subtract when IsNegative(b) => a + -b,
            Operation.Multiply or Operation.Divide or Operation.Power when b.Whole == 1 => a,
            Operation.Multiply or Operation.Divide when b.Whole == -1 => -a,
            Operation.Multiply when a.Whole == 1 => b,
            Operation.Multiply when a.Whole == -1 => -b,
            Operation.Multiply => PowerFusion.Fuse(a, b),
            Operation.Negate when a.Op == Operation.Negate => a[0],
            Operation.Abs or Operation.Cos when a.Op == Operation.Negate => a[0].Apply(operation),
            Operation.Abs when a.Op == Operation.Abs => a,
            Operation.Power when b.Whole == 0 => a.Graph.Number(1),
            Operation.Power when a == a.Graph.E => b.Apply(Operation.Exp),
            Operation.Not when a.Op == Operation.Not => a[0],
            Operation.Not when a.IsTruth => a.Graph.Truth(!a.IsTrue),
            Operation.And when a.IsTruth => a.IsTrue ? b : a,
            Operation.And when b.IsTruth => b.IsTrue ? a : b,
            Operation.Or when a.IsTruth => a.IsTrue ? a : b,
            Operation.Or when b.IsTruth => b.IsTrue ? b : a,
            Operation.Select when a.IsTruth => a.IsTrue ? arguments[1] : arguments[2],
            Operation.Select when arguments[1] == arguments[2] => arguments[1],
            _ => null,
        };
    }

    /// <summary>The value itself, if it is sure to pass a check of this kind; otherwise null.</summary>
    public static Expr? WithoutCheck(ExprKind check, Expr value) => check switch
    {
        ExprKind.Whole when value.Whole is not null || value.Kind is ExprKind.Index or ExprKind.Whole => value,
        ExprKind.Degree when value.Whole is >= 0 and <= SafeDegree => value,
        _ => null,
    };

    /// <summary>The result of an operation with an absent argument; null if that argument is simply 0.</summary>
    public static Expr? WithoutAbsent(Operation? operation, Expr[] arguments)
    {
        var a = arguments[0];
        var b = arguments[^1];
        return operation switch
        {
            Operation.Add => a.IsAbsent ? b : a,
            Operation.Subtract => b.IsAbsent ? a : -b,
            Operation.Multiply => a.Graph.Absent,
            Operation.Divide or Operation.Negate when a.IsAbsent => a,
            Operation.Select when arguments[1] == arguments[2] => arguments[1],
            _ => null,
        };
    }

    private static bool IsNegative(Expr a) => a.Op == Operation.Negate || (a.IsNumber && a.Value.Sign < 0);
}
