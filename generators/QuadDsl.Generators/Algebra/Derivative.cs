using QuadDsl.Generators.Diagnostics;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// Symbolic differentiation: a walk over the graph that applies the language's rules, and adds those for loops and
/// polynomials. At a kink or a jump it gives the derivative of the branch that is taken.
/// </summary>
/// <param name="ofVariable">The derivative of a variable.</param>
internal sealed class Derivative(Func<Expr, Expr> ofVariable) : DerivativeRules
{
    private readonly Dictionary<Expr, Expr> derivatives = [];
    private readonly Dictionary<Expr, Expr> flatness = [];

    /// <summary>At a tie, min and max have the derivative of their first argument.</summary>
    protected override Operation TieBreak => Operation.LessOrEqual;

    /// <summary>The gradient, dotted with the direction.</summary>
    public static Derivative Directional() => new(variable =>
    {
        var graph = variable.Graph;
        var entry = graph.Make(new Head(ExprKind.Direction), variable[0]);
        return graph.Named(entry, "d" + graph.NameOf(variable));
    });

    /// <summary>The partial derivative by the variable at a position, which may be known only at run time.</summary>
    public static Derivative Partial(Expr by) => new(variable =>
    {
        var position = variable[0];
        var unit = position == by ? by.Graph.Number(1) : position.Apply(Operation.Equal, by).Indicator();
        return unit.Whole == 0 ? by.Graph.Absent : unit;
    });

    /// <summary>The derivative; absent if it is zero by the structure of the expression.</summary>
    public Expr Of(Expr e)
    {
        if (!e.Varies)
        {
            return e.IsError ? e : e.Graph.Absent;
        }

        Limits.CheckStack();
        if (!derivatives.TryGetValue(e, out var derivative))
        {
            derivative = Differentiate(e);
            derivatives[e] = derivative;
        }

        return derivative;
    }

    protected override ITerm ChangeOf(ITerm operand) => Of((Expr)operand);

    protected override bool IsNoChange(ITerm change) => ((Expr)change).IsAbsent;

    /// <summary>A gradient must be finite along a face of the domain, as that of sqrt(x) + y is along x = 0.</summary>
    protected override ITerm ZeroWhereFlat(ITerm derivative, params ITerm[] operands)
    {
        var isFlat = AllFlat(operands.Cast<Expr>());
        var absent = isFlat.Graph.Absent;
        return isFlat.IsTrue ? absent : isFlat.Select(absent, (Expr)derivative);
    }

    /// <summary>Only a number above 1 is known to give a finite slope at 0.</summary>
    protected override bool NeedsGuard(ITerm exponent)
    {
        var power = (Expr)exponent;
        return !power.IsNumber || (power.Value - 1).Sign <= 0;
    }

    private Expr Differentiate(Expr e) => e.Kind switch
    {
        ExprKind.Variable => ofVariable(e),
        ExprKind.Operation => (Expr?)ByRule(e) ?? e.Graph.Absent,
        ExprKind.Polynomial => OrthogonalPolynomials.Slope(e) * Of(e[1]),
        ExprKind.Part when e[0].Kind == ExprKind.Fold => OfFold(Fold.Of(e[0]), e.Ordinal),
        ExprKind.Part => OfComplexPower(e[0], e.Ordinal),
        _ => e.Graph.Absent,
    };

    private ITerm? ByRule(Expr e)
    {
        var second = e.Arguments.ElementAtOrDefault(1);
        var third = e.Arguments.ElementAtOrDefault(2);
        return e.Op == Operation.Special
            ? OfSpecial(e.Function, e, e[0], order: second ?? e.Graph.Number(0))
            : OfOperation(e.Op!.Value, e, e[0], second, third);
    }

    private Expr OfComplexPower(Expr power, int part)
    {
        var z = new ComplexExpr(power[0], power[1]);
        var exponent = power[2];
        var derivative = (ComplexExpr)exponent * ComplexFunctions.Pow(z, (Expr)Lowered(exponent)) * z.Map(Of);
        return part == 0 ? derivative.Re : derivative.Im;
    }

    /// <summary>A sum is differentiated term by term. Any other fold carries the derivative of each value along with it.</summary>
    private Expr OfFold(Fold fold, int part)
    {
        if (fold.Values is [{ Next.Op: Operation.Add } sum] && sum.Next[0] == sum.State)
        {
            return Fold.Sum(fold.Loop, Of(sum.Next[1]));
        }

        // Each next value may use every state, so all the states get their derivatives first.
        var graph = fold.Loop.Index.Graph;
        foreach (var value in fold.Values)
        {
            if (!derivatives.ContainsKey(value.State))
            {
                derivatives[value.State] = graph.State(fold.Loop.Index, value.State.Text + "Slope", varies: true);
            }
        }

        var slopes = fold.Values.Select(value => new Carried(derivatives[value.State], graph.Number(0), Of(value.Next)));
        var extended = new Fold(fold.Loop, [.. fold.Values, .. slopes]);
        return extended.ToExpr().Part(fold.Values.Length + part);
    }

    /// <summary>Where an expression is constant nearby, by its structure. A slope that merely passes through 0 does not count.</summary>
    private Expr Flat(Expr e)
    {
        if (Of(e).IsAbsent)
        {
            return e.Graph.Truth(true);
        }

        Limits.CheckStack();
        if (!flatness.TryGetValue(e, out var condition))
        {
            condition = FindFlat(e);
            flatness[e] = condition;
        }

        return condition;
    }

    private Expr FindFlat(Expr e) => e switch
    {
        { Kind: ExprKind.Variable } => Of(e).Apply(Operation.Equal, e.Graph.Number(0)),
        { Kind: ExprKind.Part or ExprKind.State } => e.Graph.Truth(false),
        { Op: Operation.Min or Operation.Max } => Either((Expr)TakesFirst(e.Op.Value, e[0], e[1]), Flat(e[0]), Flat(e[1])),
        { Op: Operation.Select } => Either(e[0], Flat(e[1]), Flat(e[2])),
        _ => AllFlat(e.Arguments),
    };

    private Expr AllFlat(IEnumerable<Expr> expressions) => expressions.Select(Flat).Distinct().Aggregate((all, one) => all.And(one));

    /// <summary>The condition <paramref name="a"/> where the test holds, and <paramref name="b"/> elsewhere.</summary>
    private static Expr Either(Expr test, Expr a, Expr b)
    {
        if (a == b)
        {
            return a;
        }

        if (a.IsTrue)
        {
            return test.Or(b);
        }

        return b.IsTrue ? test.Not().Or(a) : test.And(a).Or(test.Not().And(b));
    }
}
