using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Algebra;

/// <summary>Symbolic differentiation. At a kink or a jump it gives the derivative of the branch that is taken.</summary>
/// <param name="seed">The derivative of the variable at a position.</param>
internal sealed class Derivative(Func<Expr, Expr> seed)
{
    private readonly Dictionary<Expr, Expr> known = [];
    private readonly Dictionary<Expr, Expr> flat = [];

    /// <summary>The gradient, dotted with the direction.</summary>
    public static Derivative Directional() => new(position => position.Apply(Op.Direction));

    /// <summary>The partial derivative by the variable at a position, which may be known only at run time.</summary>
    public static Derivative Partial(Expr by) => new(position =>
        position == by ? by.Graph.Number(1) : position.Apply(Op.Equal, by).Apply(Op.Select, by.Graph.Number(1), by.Graph.Absent) is { Whole: not 0 } unit ? unit : by.Graph.Absent);

    public Expr Of(Expr e)
    {
        if (!e.Varies)
        {
            return e.IsError ? e : e.Graph.Absent;
        }

        Limits.CheckStack();
        return known.TryGetValue(e, out var derivative) ? derivative : known[e] = Differentiate(e);
    }

    /// <summary>p − 1, but 0 for p = 0, so that the derivative of x^0 is 0 at x = 0 too.</summary>
    private static Expr Lowered(Expr p) => p.Apply(Op.Equal, p.Graph.Number(0)).Apply(Op.Select, p.Graph.Number(0), p - 1);

    private static Expr TakesFirst(Expr e) => e.Op == Op.Min ? e[0].Apply(Op.LessOrEqual, e[1]) : e[1].Apply(Op.LessOrEqual, e[0]);

    private static Expr Unless(Expr isFlat, Expr derivative) => isFlat.Op == Op.True ? isFlat.Graph.Absent : isFlat.Apply(Op.Select, isFlat.Graph.Absent, derivative);

    private static Expr OfSpecial(Expr e)
    {
        var x = e[0];
        return e.Text switch
        {
            "Tan" => (e * e) + 1,
            "Asin" => 1 / ((1 - x) * (x + 1)).Apply(Op.Sqrt),
            "Acos" => -1 / ((1 - x) * (x + 1)).Apply(Op.Sqrt),
            "Atan" => 1 / ((x * x) + 1),
            "Sinh" => x.Special("Cosh"),
            "Cosh" => x.Special("Sinh"),
            "Tanh" => 1 / (x.Special("Cosh") * x.Special("Cosh")),
            "Asinh" => 1 / ((x * x) + 1).Apply(Op.Sqrt),
            "Acosh" => 1 / ((x - 1) * (x + 1)).Apply(Op.Sqrt),
            "Atanh" => 1 / ((1 - x) * (x + 1)),
            "Erf" => 2 / e.Graph.Leaf(Op.Constant, "Pi").Apply(Op.Sqrt) * (-(x * x)).Apply(Op.Exp),
            "Gamma" => e * x.Special("Polygamma", e.Graph.Number(0)),
            "Polygamma" => Shifted(1),
            "BesselI" => (Shifted(-1) + Shifted(1)) / 2,
            "BesselK" => (Shifted(-1) + Shifted(1)) / -2,
            _ => (Shifted(-1) - Shifted(1)) / 2,
        };

        Expr Shifted(int by) => x.Special(e.Text, e[1] + by);
    }

    /// <summary>Each derivative is a multiple of a polynomial of one degree less (DLMF 18.9).</summary>
    private static Expr OfPolynomial(Expr e)
    {
        var (n, graph) = (e[0], e.Graph);
        return e.Text switch
        {
            "Hermite" => n * Lower("Hermite"),
            "Legendre" => Lower("Gegenbauer", graph.Number(new(3, 2))),
            "Chebyshev" => n * Lower("Gegenbauer", graph.Number(1)),
            "Gegenbauer" => 2 * e[2] * Lower("Gegenbauer", e[2] + 1),
            "Laguerre" => -Lower("Laguerre", e.Arguments.Length > 2 ? e[2] + 1 : graph.Number(1)),
            _ => (n + e[2] + e[3] + 1) / 2 * Lower("Jacobi", e[2] + 1, e[3] + 1),
        };

        Expr Lower(string family, params Expr[] parameters) => graph.Make(Op.Polynomial, [n - 1, e[1], .. parameters], family);
    }

    private Expr Differentiate(Expr e)
    {
        Expr a = e[0], b = e.Arguments[^1];
        return e.Op switch
        {
            Op.Variable => seed(a),
            Op.Add => Of(a) + Of(b),
            Op.Subtract => Of(a) - Of(b),
            Op.Negate => -Of(a),
            Op.Multiply => a == b ? 2 * a * Of(a) : (Of(a) * b) + (a * Of(b)),
            Op.Divide => (Of(a) - (e * Of(b))) / b,
            Op.Pow when b.IsNumber && (b.Value - 1).Sign > 0 => b * a.Apply(Op.Pow, b - 1) * Of(a),
            Op.Pow => Steep(b * a.Apply(Op.Pow, Lowered(b)), a) + Steep(e * a.Apply(Op.Log), b),
            Op.Abs => a.Apply(Op.Sign) * Of(a),
            Op.Sqrt => Unless(Flat(a), Of(a) / (2 * e)),
            Op.Exp => e * Of(a),
            Op.Log => Of(a) / a,
            Op.Sin => a.Apply(Op.Cos) * Of(a),
            Op.Cos => -(a.Apply(Op.Sin) * Of(a)),
            Op.Min or Op.Max => TakesFirst(e).Apply(Op.Select, Of(a), Of(b)),
            Op.Atan2 => Unless(Flat(a).Apply(Op.And, Flat(b)), ((b * Of(a)) - (a * Of(b))) / ((a * a) + (b * b))),
            Op.Special when e.Text is "Asin" or "Acos" or "Acosh" or "BesselJ" or "BesselI" => Steep(OfSpecial(e), a),
            Op.Special => OfSpecial(e) * Of(a),
            Op.Polynomial => OfPolynomial(e) * Of(e[1]),
            Op.Select => a.Apply(Op.Select, Of(e[1]), Of(b)),
            Op.Part => a.Op == Op.Fold ? OfFold(Fold.Of(a), e.Value.Whole!.Value) : OfComplexPower(a, e.Value.Sign == 0),
            _ => e.Graph.Absent,
        };
    }

    /// <summary>
    /// The chain rule for a function that is finite where its slope is not. If the argument is flat
    /// the result is 0 and not ∞ · 0: so for sqrt(max(0, x)) left of 0, and for sqrt(x) along x = 0.
    /// </summary>
    private Expr Steep(Expr slope, Expr argument) => Unless(Flat(argument), slope * Of(argument));

    /// <summary>Where an expression is constant nearby, by its structure. A slope that merely passes through 0 does not count.</summary>
    private Expr Flat(Expr e)
    {
        if (Of(e).IsAbsent)
        {
            return e.Graph.Truth(true);
        }

        Limits.CheckStack();
        return flat.TryGetValue(e, out var condition) ? condition : flat[e] = e.Op switch
        {
            Op.Variable => Of(e).Apply(Op.Equal, e.Graph.Number(0)),
            Op.Min or Op.Max => Either(TakesFirst(e), Flat(e[0]), Flat(e[1])),
            Op.Select => Either(e[0], Flat(e[1]), Flat(e[2])),
            Op.Part or Op.State => e.Graph.Truth(false),
            _ => e.Arguments.Select(Flat).Distinct().Aggregate((all, one) => all.Apply(Op.And, one)),
        };

        static Expr Either(Expr test, Expr a, Expr b) =>
            a == b ? a : a.Op == Op.True ? test.Apply(Op.Or, b) : b.Op == Op.True ? test.Apply(Op.Not).Apply(Op.Or, a)
            : test.Apply(Op.And, a).Apply(Op.Or, test.Apply(Op.Not).Apply(Op.And, b));
    }

    private Expr OfComplexPower(Expr power, bool realPart)
    {
        var z = new ComplexExpr(power[0], power[1]);
        var derivative = (ComplexExpr)power[2] * Elementary.Pow(z, Lowered(power[2])) * z.Map(Of);
        return realPart ? derivative.Re : derivative.Im;
    }

    /// <summary>A sum is differentiated term by term. Any other fold carries the derivative of each value along with it.</summary>
    private Expr OfFold(Fold fold, int part)
    {
        if (fold.Values is [{ Next.Op: Op.Add } only] && only.Next[0] == only.State)
        {
            return Fold.Sum(fold.Loop, Of(only.Next[1]));
        }

        var graph = fold.Loop.Index.Graph;
        foreach (var value in fold.Values.Where(value => !known.ContainsKey(value.State)))
        {
            known[value.State] = graph.State(fold.Loop.Index, value.State.Text + "Slope", varies: true);
        }

        var slopes = fold.Values.Select(value => new Carried(known[value.State], graph.Number(0), Of(value.Next)));
        return (fold with { Values = [.. fold.Values, .. slopes] }).ToExpr().Part(fold.Values.Length + part);
    }
}
