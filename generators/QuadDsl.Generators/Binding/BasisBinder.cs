using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>Binds one item of a <c>Basis</c>.</summary>
internal static class BasisBinder
{
    private static readonly string[] IndexSets = ["total", "tensor", "hyperbolic"];

    public static BasisItem Bind(Node item, Binder binder)
    {
        var (body, loops) = (item, new List<Loop>());
        while (body is Comprehension comprehension)
        {
            binder = binder.Enter(comprehension, out var entered);
            loops.AddRange(entered);
            body = comprehension.Body;
        }

        // (cos(n*x), sin(n*x)) for n in 1..p declares two functions in each turn.
        var functions = body is Bracketed list ? list.Items : [body];
        return new(item.Span.Label, [.. loops], [.. functions.Select(function => Function(function, binder))]);
    }

    private static BasisFunction Function(Node node, Binder binder)
    {
        var polynomials = FindPolynomials(node);
        var value = (binder with { Polynomials = polynomials }).Value(node);
        return polynomials?.Arguments switch
        {
            null => new(node.Span.Label, value),
            [var degree] => new(node.Span.Label, value, Degree(degree)),
            [var degree, var set] => new(node.Span.Label, value, Degree(degree), IndexSet(set, binder)),
            _ => new(node.Span.Label, binder.Fail(Catalogue.Arguments, polynomials, "Wrong number of arguments: write polynomials(p), polynomials(p, tensor) or polynomials(p, hyperbolic).")),
        };

        Expr Degree(Node degree) => binder.Checked(degree, "A degree", natural: true);
    }

    /// <summary>The call of <c>polynomials</c> that is a factor of the item, if one is.</summary>
    private static Call? FindPolynomials(Node node) => node switch
    {
        Call { Function: "polynomials" } call => call,
        Unary { Operator: "-" } negative => FindPolynomials(negative.Operand),
        Binary { Operator: "*" } product => FindPolynomials(product.Left) ?? FindPolynomials(product.Right),
        Binary { Operator: "/" } quotient => FindPolynomials(quotient.Left),
        _ => null,
    };

    private static string IndexSet(Node node, Binder binder)
    {
        string name = node.Span.Label;
        if (!IndexSets.Contains(name))
        {
            binder.Fail(Catalogue.Arguments, node, $"Expected total, tensor or hyperbolic, but found '{name}'.{Suggestion.For(name, IndexSets)}");
        }

        return char.ToUpperInvariant(name[0]) + name[1..];
    }
}
