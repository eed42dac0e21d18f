using QuadDsl.Generators.Diagnostics;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// Rewrites an expression so that its constant parts are computed on symbols, and not on doubles. The engine keeps the
/// definition of such a constant, so gamma(200) does not overflow, and n·c² still has its digits when it cancels.
/// Exponents, orders, degrees, subscripts and the ends of loops stay plain numbers.
/// </summary>
internal sealed class SymbolicConstants
{
    private readonly Dictionary<Expr, Expr> known = [];

    /// <summary>An expression of the same value, for <c>Describe</c> only.</summary>
    public Expr Of(Expr e)
    {
        Limits.CheckStack();
        if (!known.TryGetValue(e, out var rewritten))
        {
            rewritten = Rewrite(e);
            known[e] = rewritten;
            if (e.Graph.NameOf(e) is { } name)
            {
                e.Graph.Named(rewritten, name);
            }
        }

        return rewritten;
    }

    private static Expr AsSymbol(Expr e) => e.Varies ? e : e.Graph.Make(new Head(ExprKind.Symbolic), e);

    /// <summary>A fraction that is no double becomes a quotient, or a sum of two doubles. Either rounds as the fraction does.</summary>
    private static Expr OfNumber(Expr number)
    {
        var graph = number.Graph;
        var value = number.Value;
        var rounded = value.Rounded();
        var rest = value - rounded;
        if (rest.Sign == 0 || !rest.Fits || !rounded.Fits)
        {
            return number;
        }

        return value.HasExactParts
            ? AsSymbol(graph.Number(new Rational(value.Numerator, 1))) / graph.Number(new Rational(value.Denominator, 1))
            : AsSymbol(graph.Number(rounded)) + graph.Number(rest);
    }

    private static bool MayRound(Expr e) => !e.IsCondition && e.Op is not
        (Operation.Negate or Operation.Abs or Operation.Min or Operation.Max or Operation.Floor or Operation.Sign or Operation.Select);

    /// <summary>
    /// Whether this sets a variable against a number, as x − 0.1 and x &lt; 0.1 do. The basis, the data and the ends of the
    /// measure have that place as a double, so it must be the same double here.
    /// </summary>
    private static bool MarksPlace(Expr e) =>
        (e.IsCondition || e.Op is Operation.Add or Operation.Subtract or Operation.Min or Operation.Max)
        && Array.Exists(e.Arguments, argument => argument.Kind == ExprKind.Variable)
        && Array.Exists(e.Arguments, argument => argument.IsNumber);

    private Expr Rewrite(Expr e) => e.Kind switch
    {
        ExprKind.Number when e.Whole is null => OfNumber(e),
        ExprKind.Operation when MarksPlace(e) => e,
        ExprKind.Operation when e.Op is Operation.Power or Operation.Special && !e[e.Arguments.Length - 1].Varies => WithSymbolAt(e, 0),
        ExprKind.Operation => OfOperation(e),
        ExprKind.Polynomial => WithSymbolAt(e, 1),
        ExprKind.ComplexPower => e.Graph.Make(e.Head, AsSymbol(Of(e[0])), Of(e[1]), e[2]),
        ExprKind.Part => Of(e[0]).Part(e.Ordinal),
        ExprKind.Fold => OfFold(Fold.Of(e)),
        ExprKind.State when !e.Varies => e.Graph.State(e[0], e.Text, varies: true),
        _ => e,
    };

    /// <summary>One operand that is a symbol makes the operation one on symbols.</summary>
    private Expr OfOperation(Expr e)
    {
        var operands = Array.ConvertAll(e.Arguments, Of);
        if (MayRound(e) && !Array.Exists(operands, operand => operand.Varies))
        {
            operands[0] = AsSymbol(operands[0]);
        }

        return e.Graph.Make(e.Head, operands);
    }

    /// <summary>For a function whose other arguments must be plain numbers.</summary>
    private Expr WithSymbolAt(Expr e, int position)
    {
        Expr[] arguments = [.. e.Arguments];
        arguments[position] = AsSymbol(Of(e[position]));
        return e.Graph.Make(e.Head, arguments);
    }

    private Expr OfFold(Fold fold)
    {
        var values = Array.ConvertAll(fold.Values, value => new Carried(Of(value.State), value.Start, Of(value.Next)));
        return new Fold(fold.Loop, values).ToExpr();
    }
}
