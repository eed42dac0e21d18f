using System.Collections.Immutable;
using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>A coefficient times one function of each of some variables.</summary>
internal sealed record SeparatedProduct(double Coefficient, ImmutableSortedDictionary<int, Node> Factors);

/// <summary>Writes expressions as sums of products of functions of one variable, whose integrals factor.</summary>
internal static class Separation
{
    private const int MostProducts = 10_000;

    /// <summary>The products that add up to each root; null for a root that does not separate.</summary>
    public static SeparatedProduct[]?[] Of(IReadOnlyList<Node> roots) => Graph.Fold<SeparatedProduct[]?>(roots, (node, of) => node.Operation switch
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
        Operation.Power when double.IsInteger(node.Value) && node.Value is > 0 and <= 64 =>
            Enumerable.Repeat(of(node.A), (int)node.Value).Aggregate(Product),
        Operation.Exp => Summands(of(node.A))?.Select(term => Single(Symbol.Exp(term).Node)).Aggregate<SeparatedProduct[]?>(Product),
        Operation.Sin or Operation.Cos => Wave(Summands(of(node.A)), node.Operation),
        Operation.Select => Sum(of(node.C), Product(Indicator(node.A!), Sum(of(node.B), Negative(of(node.C))))),
        _ => null,
    });

    private static SeparatedProduct[] Constant(double value) => [new(value, ImmutableSortedDictionary<int, Node>.Empty)];

    private static SeparatedProduct[] Single(Node node) => node.IsConstant
        ? Constant(node.Value)
        : [new(1, ImmutableSortedDictionary<int, Node>.Empty.Add(node.First, node))];

    private static SeparatedProduct[]? Negative(SeparatedProduct[]? a) => Product(Constant(-1), a);

    private static SeparatedProduct[]? Sum(SeparatedProduct[]? a, SeparatedProduct[]? b) =>
        a is null || b is null || a.Length + b.Length > MostProducts ? null : [.. a, .. b];

    private static SeparatedProduct[]? Product(SeparatedProduct[]? a, SeparatedProduct[]? b) =>
        a is null || b is null || (long)a.Length * b.Length > MostProducts ? null : [.. a.SelectMany(left => b.Select(right => Times(left, right)))];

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
        ? [new(function(only.Coefficient).Node.Value, only.Factors.ToImmutableSortedDictionary(pair => pair.Key, pair => function(pair.Value.Symbol).Node))]
        : null;

    /// <summary>A sum regrouped into one summand for each variable, if no product mixes variables.</summary>
    private static Symbol[]? Summands(SeparatedProduct[]? a) => a is null or [] || a.Any(product => product.Factors.Count > 1) ? null :
    [
        .. a.GroupBy(product => product.Factors.Keys.FirstOrDefault(-1))
            .Select(group => group.Select(product => product.Coefficient * Graph.Product(product.Factors.Values).Symbol).Aggregate((x, y) => x + y)),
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

    private static SeparatedProduct[]? Indicator(Node condition) => Graph.Conjuncts(condition)
        .Select(part => part.First == part.Last ? Single(Symbol.Select(part.Symbol, 1, 0).Node) : null)
        .Aggregate(Product);
}
