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
        var body = item;
        var loops = new List<Loop>();
        while (body is Comprehension comprehension)
        {
            binder = binder.Enter(comprehension, out var entered);
            loops.AddRange(entered);
            body = comprehension.Body;
        }

        // (cos(n*x), sin(n*x)) for n in 1..p declares two functions in each turn.
        var functions = body is Bracketed list ? list.Items : [body];
        return new BasisItem(item.Span.Label, [.. loops], Array.ConvertAll(functions, function => Function(function, binder)));
    }

    private static BasisFunction Function(Node node, Binder binder)
    {
        string text = node.Span.Label;
        var polynomials = FindPolynomials(node);
        var value = (binder with { Polynomials = polynomials }).Value(node);
        if (polynomials is null)
        {
            return new BasisFunction(text, value);
        }

        if (polynomials.Arguments.Length is not (1 or 2))
        {
            const string Message = "Wrong number of arguments: write polynomials(p), polynomials(p, tensor) or polynomials(p, hyperbolic).";
            return new BasisFunction(text, binder.Fail(Catalogue.Arguments, polynomials, Message));
        }

        var space = new BasisFunction(text, value, binder.Checked(polynomials[0], "A degree", natural: true));
        return polynomials.Arguments is [_, var set] ? space with { IndexSet = IndexSet(set, binder) } : space;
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

    /// <summary>The member of the engine's enum <c>IndexSet</c> that a word names.</summary>
    private static string IndexSet(Node node, Binder binder)
    {
        string name = node.Span.Label;
        if (!IndexSets.Contains(name))
        {
            string message = $"Expected total, tensor or hyperbolic, but found '{name}'.{Suggestion.For(name, IndexSets)}";
            binder.Fail(Catalogue.Arguments, node, message);
        }

        return char.ToUpperInvariant(name[0]) + name[1..];
    }
}
