using System.Collections.Immutable;
using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>A coefficient times one function of each of some variables.</summary>
internal sealed record SeparatedProduct(double Coefficient, ImmutableSortedDictionary<int, Node> Factors);

/// <summary>Writes expressions as sums of products of functions of one variable, whose integrals factor.</summary>
internal static class Separation
{
    // Each product costs a pass over the basis. A power of a sum above the second number has too many.
    private const int MostProducts = 10_000;
    private const int HighestExpandedPower = 64;

    /// <summary>The products that add up to each root; null for a root that does not separate.</summary>
    public static SeparatedProduct[]?[] Of(IReadOnlyList<Node> roots) =>
        Array.ConvertAll(Graph.Fold<SeparatedProduct[]?>(roots, Separate), products => IsInRange(products) ? products : null);

    /// <summary>Whether an expression has the form for it, whatever its constants.</summary>
    public static bool IsSeparable(Node root) => Graph.Fold<SeparatedProduct[]?>([root], Separate)[0] is not null;

    /// <summary>Whether no coefficient has overflowed or underflowed, as one may while the whole does not.</summary>
    private static bool IsInRange(SeparatedProduct[]? products) => products?.All(product => double.IsNormal(product.Coefficient)) == true;

    private static SeparatedProduct[]? Separate(Node node, Func<Node?, SeparatedProduct[]?> of) => node.Operation switch
    {
        Operation.Constant => node.Is(0) ? [] : Constant(node.Value),
        _ when node.First == node.Last => Single(node),
        Operation.Add => Sum(of(node.A), of(node.B)),
        Operation.Subtract => Sum(of(node.A), Negative(of(node.B))),
        Operation.Negate => Negative(of(node.A)),
        Operation.Multiply => Product(of(node.A), of(node.B)),
        Operation.Divide => Product(of(node.A), Each(of(node.B), factor => 1 / factor)),
        Operation.Abs => Each(of(node.A), Symbol.Abs),
        Operation.Sign => Each(of(node.A), Symbol.Sign),
        Operation.Sqrt when node.A!.Operation == Operation.Abs => Each(of(node.A), Symbol.Sqrt),
        Operation.Power when of(node.A) is [_] && (double.IsInteger(node.Value) || node.A!.Operation == Operation.Abs) =>
            Each(of(node.A), factor => Symbol.Pow(factor, node.Value)),
        Operation.Power when double.IsInteger(node.Value) && node.Value is > 0 and <= HighestExpandedPower =>
            Enumerable.Repeat(of(node.A), (int)node.Value).Aggregate(Product),
        Operation.Exp => Summands(of(node.A))?.Select(term => Single(Symbol.Exp(term).Node)).Aggregate<SeparatedProduct[]?>(Product),
        Operation.Sin or Operation.Cos => Wave(Summands(of(node.A)), node.Operation),
        Operation.Select => Selection(Graph.Conjuncts(node.A!), of(node.B), of(node.C)),
        _ => null,
    };

    private static SeparatedProduct[] Constant(double value) => value == 0 ? [] : [new(value, ImmutableSortedDictionary<int, Node>.Empty)];

    private static SeparatedProduct[] Single(Node node) => node.IsConstant
        ? Constant(node.Value)
        : [new(1, ImmutableSortedDictionary<int, Node>.Empty.Add(node.First, node))];

    private static SeparatedProduct[]? Negative(SeparatedProduct[]? a) => Product(Constant(-1), a);

    private static SeparatedProduct[]? Sum(SeparatedProduct[]? a, SeparatedProduct[]? b) =>
        a is null || b is null || a.Length + b.Length > MostProducts ? null : [.. a, .. b];

    private static SeparatedProduct[]? Product(SeparatedProduct[]? a, SeparatedProduct[]? b) =>
        a is null || b is null || (long)a.Length * b.Length > MostProducts
            ? null
            : [.. a.SelectMany(left => b.Select(right => Times(left, right)))];

    private static SeparatedProduct Times(SeparatedProduct a, SeparatedProduct b)
    {
        var factors = a.Factors;
        foreach (var (variable, factor) in b.Factors)
        {
            factors = factors.SetItem(variable, (factors.GetValueOrDefault(variable, Node.One).Symbol * factor.Symbol).Node);
        }

        return new(a.Coefficient * b.Coefficient, factors);
    }

    /// <summary>Applies a function that distributes over a product.</summary>
    private static SeparatedProduct[]? Each(SeparatedProduct[]? a, Func<Symbol, Symbol> function) => a is [var only]
        ? [new(
            function(only.Coefficient).Node.Value,
            only.Factors.ToImmutableSortedDictionary(pair => pair.Key, pair => function(pair.Value.Symbol).Node))]
        : null;

    /// <summary>A sum regrouped into one summand for each variable, if no product mixes variables.</summary>
    private static Symbol[]? Summands(SeparatedProduct[]? a) => a is null or [] || a.Any(product => product.Factors.Count > 1) ? null :
    [
        .. a.GroupBy(product => product.Factors.Keys.FirstOrDefault(-1))
            .Select(group => group
                .Select(product => product.Coefficient * Graph.Product(product.Factors.Values).Symbol)
                .Aggregate((x, y) => x + y)),
    ];

    private static SeparatedProduct[]? Wave(Symbol[]? angles, Operation operation)
    {
        SeparatedProduct[]? cosine = Constant(1), sine = [];
        foreach (var angle in angles ?? [])
        {
            SeparatedProduct[] c = Single(Symbol.Cos(angle).Node), s = Single(Symbol.Sin(angle).Node);
            (cosine, sine) = (Sum(Product(cosine, c), Negative(Product(sine, s))), Sum(Product(sine, c), Product(cosine, s)));
        }

        return angles is null ? null : operation == Operation.Sin ? sine : cosine;
    }

    /// <summary>The second branch applies where the first condition fails, or it holds and the next fails, and so on.</summary>
    private static SeparatedProduct[]? Selection(List<Node> conditions, SeparatedProduct[]? then, SeparatedProduct[]? otherwise)
    {
        SeparatedProduct[]? failing = [];
        foreach (var condition in conditions)
        {
            failing = Sum(failing, Guarded(otherwise, Symbol.Not(condition.Symbol).Node));
            otherwise = Guarded(otherwise, condition);
            then = Guarded(then, condition);
        }

        return Sum(then, failing);
    }

    /// <summary>The products where a condition on one variable holds, and zero elsewhere, though they be undefined there.</summary>
    private static SeparatedProduct[]? Guarded(SeparatedProduct[]? a, Node condition)
    {
        int variable = condition.First;
        return a is null || variable != condition.Last ? null : Array.ConvertAll(a, product =>
        {
            var guarded = Symbol.Select(condition.Symbol, product.Factors.GetValueOrDefault(variable, Node.One).Symbol, 0);
            return product with { Factors = product.Factors.SetItem(variable, guarded.Node) };
        });
    }
}
