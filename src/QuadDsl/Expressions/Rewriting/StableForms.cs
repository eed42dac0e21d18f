using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// Rewrites the commonest spellings that cancel into forms that do not: ln(1 + a), exp(a) − 1, 2 − cos a − cos b,
/// √(x² + 1) − x.
/// This only saves time. What it does not recognise is evaluated with more digits.
/// </summary>
internal static class StableForms
{
    // A longer sum is not looked into, as each of its partial sums would be unfolded anew.
    private const int MostTerms = 8;

    public static Node[] Of(IReadOnlyList<Node> roots) => Array.ConvertAll(Graph.Fold<(Node Node, int Terms)>(roots, (node, of) =>
    {
        var (a, b) = (of(node.A), of(node.B));
        var rebuilt = node.A is null ? node : node.With(a.Node, b.Node, of(node.C).Node);
        int terms = node.Operation is Operation.Add or Operation.Subtract ? Math.Min(MostTerms + 1, a.Terms + b.Terms) : 1;
        var stable = rebuilt switch
        {
            _ when terms is > 1 and <= MostTerms => Sum(rebuilt) ?? Conjugate(rebuilt) ?? Saturating(rebuilt),
            { Operation: Operation.Less or Operation.LessOrEqual } => WithoutRoot(rebuilt),
            { Operation: Operation.Log } => Logarithm(rebuilt.A!),

            // A panel can be anchored at a zero of the cosine, but not at a pole inside a function.
            { Function.Kind: Special.Tan } => (Symbol.Sin(a.Node.Symbol) / Symbol.Cos(a.Node.Symbol)).Node,
            _ => null,
        };
        return (stable ?? rebuilt, terms);
    }), entry => entry.Node);

    /// <summary>Where 1 + a can vanish, it is better left as a sum, whose zero a panel can be anchored at.</summary>
    private static Node? Logarithm(Node sum)
    {
        var rest = sum.Operation != Operation.Add ? null : sum.A!.Is(1) ? sum.B : sum.B!.Is(1) ? sum.A : null;
        return rest is not null && IsNonnegative(rest) ? Symbol.Apply(Special.Log1p, rest.Symbol).Node : null;
    }

    private static bool IsNonnegative(Node node) =>
        new Tape(node).Run<Interval>([.. Enumerable.Repeat(Interval.Reachable, node.Last + 1)])[0].Low >= 0;

    /// <summary>A distance that is only compared with a constant is squared, or panels would shrink towards its centre.</summary>
    private static Node? WithoutRoot(Node comparison)
    {
        var form = LinearForm.Of((comparison.A!.Symbol - comparison.B!.Symbol).Node);
        if (form.Terms.ToList() is not [(var factor, { Operation: Operation.Sqrt, A: { } square })]
            || !(factor.Value * form.Constant.Value < 0) || !IsNonnegative(square))
        {
            return null;
        }

        var limit = Symbol.Pow(form.Constant.Symbol / factor.Symbol, 2).Node;
        return factor.Value > 0 ? comparison.With(square, limit, null) : comparison.With(limit, square, null);
    }

    /// <summary>A constant less multiples of functions that are 1 at zero, where the multiples add up to it.</summary>
    private static Node? Sum(Node sum)
    {
        var form = LinearForm.Of(sum);
        var terms = form.Terms.ToList();
        double constant = form.Constant.Value;
        if (terms.Count == 0 || !terms.TrueForAll(term => term.Coefficient.Value * constant < 0)
            || !terms.Aggregate(form.Constant.Symbol, (total, term) => total + term.Coefficient.Symbol).Node.Is(0))
        {
            return null;
        }

        var changes = terms.ConvertAll(term => (term.Coefficient, Part: LessOne(term.Part)));
        return changes.TrueForAll(term => term.Part is not null) ? LinearForm.Sum(Node.Zero, changes!) : null;
    }

    /// <summary>A root plus a term whose square is part of what is under it.</summary>
    private static Node? Conjugate(Node sum)
    {
        var form = LinearForm.Of(sum);
        var terms = form.Terms.Append((form.Constant, Node.One)).Where(term => !term.Item1.Is(0));
        if (terms.OrderByDescending(term => term.Item2.Operation == Operation.Sqrt).ToList()
            is not [(var a, { Operation: Operation.Sqrt } root), (var b, var other)])
        {
            return null;
        }

        static Symbol Square(Node factor, Node part) =>
            factor.Symbol * factor.Symbol * (part.Operation == Operation.Sqrt ? part.A!.Symbol : part.Symbol * part.Symbol);
        static int Size(LinearForm form) => form.Terms.Count() + (form.Constant.Is(0) ? 0 : 1);
        Symbol first = Square(a, root), second = Square(b, other);
        var difference = LinearForm.Of((first - second).Node);
        if (Size(difference) > Size(LinearForm.Of(first.Node)) + Size(LinearForm.Of(second.Node)) - 2)
        {
            return null;
        }

        double sign = Math.Sign(a.Value);
        var opposed = -sign * b.Symbol * other.Symbol;
        var sizes = (sign * a.Symbol * root.Symbol) + Symbol.Abs(opposed);
        var quotient = LinearForm.Sum(difference.Constant, difference.Terms).Symbol / sizes;
        return (sign * Symbol.Select(Symbol.Less(0, opposed), quotient, sizes)).Node;
    }

    /// <summary>1 ± erf, 1 ± tanh and 1 − tanh², which cancel in a tail.</summary>
    private static Node? Saturating(Node sum)
    {
        var form = LinearForm.Of(sum);
        if (form.Terms.ToList() is not [(var factor, var part)] || Math.Abs(factor.Value) != Math.Abs(form.Constant.Value))
        {
            return null;
        }

        double sign = factor.Value / form.Constant.Value;
        Symbol? stable = part switch
        {
            { Function.Kind: Special.Erf } => Symbol.Apply(Special.Erfc, -sign * part.A!.Symbol),
            { Function.Kind: Special.Tanh } => 2 / (1 + Symbol.Exp(-2 * sign * part.A!.Symbol)),
            { Operation: Operation.Power, Value: 2, A.Function.Kind: Special.Tanh } when sign < 0 =>
                Symbol.Pow(Symbol.Apply(Special.Cosh, part.A.A!.Symbol), -2),
            _ => null,
        };
        return (form.Constant.Symbol * stable)?.Node;
    }

    private static Node? LessOne(Node part) => part switch
    {
        { Operation: Operation.Exp } => Symbol.Apply(Special.Expm1, part.A!.Symbol).Node,
        { Operation: Operation.Cos } => (-2 * Symbol.Pow(Symbol.Sin(part.A!.Symbol / 2), 2)).Node,
        { Function.Kind: Special.Cosh } => (2 * Symbol.Pow(Symbol.Apply(Special.Sinh, part.A!.Symbol / 2), 2)).Node,
        _ => null,
    };
}
