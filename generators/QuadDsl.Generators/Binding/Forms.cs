using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;
using QuadDsl.Language;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// What is called like a function, but is more than a formula in its arguments: it takes a complex value apart,
/// or takes a condition, a degree, a range or a variable. Plain functions are in the <see cref="FunctionTable"/>.
/// </summary>
internal static class Forms
{
    private const int Many = int.MaxValue;

    public static readonly Callable[] All =
    [
        new Callable("re", "x", 1, 1, (call, binder) => binder.Value(call[0]).Re),
        new Callable("im", "x", 1, 1, (call, binder) => binder.Value(call[0]).Im),
        new Callable("conj", "x", 1, 1, (call, binder) => binder.Value(call[0]).Conjugate),
        new Callable("min", "a, b, ...", 1, Many, (call, binder) => Extreme(Operation.Min, call, binder)),
        new Callable("max", "a, b, ...", 1, Many, (call, binder) => Extreme(Operation.Max, call, binder)),
        Family(OrthogonalPolynomials.Legendre, "n", "x"),
        Family(OrthogonalPolynomials.Chebyshev, "n", "x"),
        Family(OrthogonalPolynomials.Laguerre, "n", "x"),
        Family(OrthogonalPolynomials.Hermite, "n", "x"),
        Family(OrthogonalPolynomials.Jacobi, "n", "a", "b", "x"),
        new Callable("if", "condition, a, b", 3, 3, If),
        new Callable("sum", "e for k in a..b", 1, 1, (call, binder) => Reduction(Fold.Sum, call, binder)),
        new Callable("product", "e for k in a..b", 1, 1, (call, binder) => Reduction(Fold.Product, call, binder)),
        new Callable("diff", "e, x", 2, Many, Diff),
    ];

    private static Callable Family(string family, params string[] parameters) => new(
        family.ToLowerInvariant(),
        string.Join(", ", parameters),
        Fewest: parameters.Length,
        Most: parameters.Length,
        (call, binder) => Polynomial(family, call, binder));

    /// <summary>The degree comes first and the argument last, with the family's parameters between them.</summary>
    private static Expr Polynomial(string family, Call call, Binder binder)
    {
        var degree = binder.Whole(call[0], "A degree", natural: true);
        var checkedDegree = binder.Graph.Make(new Head(ExprKind.Degree, call.Span.Label), degree);
        var between = call.Arguments.Skip(1).Take(call.Arguments.Length - 2);
        Expr[] parameters = [.. between.Select(node => binder.Constant(node, $"A parameter of {call.Function}"))];
        var x = binder.Real(call[^1], "The argument of an orthogonal polynomial");
        return OrthogonalPolynomials.Make(family, checkedDegree, x, parameters);
    }

    private static ComplexExpr If(Call call, Binder binder) =>
        ComplexExpr.Select(binder.Condition(call[0]), binder.Value(call[1]), binder.Value(call[2]));

    /// <summary>The minimum or maximum of the arguments, or over a range.</summary>
    private static Expr Extreme(Operation operation, Call call, Binder binder)
    {
        string name = call.Function!;
        string what = $"An argument of {name}";
        if (call.Arguments is not [Comprehension terms])
        {
            return call.Arguments.Select(node => binder.Real(node, what)).Aggregate((a, b) => a.Apply(operation, b));
        }

        var neutral = operation == Operation.Min ? binder.Graph.Infinity : -binder.Graph.Infinity;
        var result = binder.Enter(terms, out var loops).Real(terms.Body, what);
        foreach (var loop in Enumerable.Reverse(loops))
        {
            result = Fold.Reduce(loop, name, operation, neutral, result);
        }

        return result;
    }

    /// <summary>A sum or a product, folded from the innermost loop outwards.</summary>
    private static ComplexExpr Reduction(Func<Loop, ComplexExpr, ComplexExpr> fold, Call call, Binder binder)
    {
        if (call[0] is not Comprehension terms)
        {
            return binder.Fail(Catalogue.Arguments, call[0], $"Expected a range: write {call.Function}(e for k in a..b).");
        }

        var result = binder.Enter(terms, out var loops).Value(terms.Body);
        foreach (var loop in Enumerable.Reverse(loops))
        {
            result = fold(loop, result);
        }

        return result;
    }

    private static ComplexExpr Diff(Call call, Binder binder)
    {
        var positions = DiffArguments.Positions(call, binder);
        var result = binder.Value(call[0]);
        foreach (var position in positions)
        {
            result = position.IsError ? position : result.Map(Derivative.Partial(position).Of);
        }

        return result;
    }
}
