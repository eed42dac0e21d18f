using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// Takes a functional apart into terms. Only operations that keep an expression linear in f have a
/// rule here, so whatever has none is not linear.
/// </summary>
internal sealed class FunctionalBinder(Binder binder)
{
    public static FunctionalTerm[] Bind(Node? functional, Binder binder)
    {
        if (functional is null)
        {
            return [new("integral(f)", binder.Graph.Number(1), [], [], IsIntegral: true)];
        }

        var self = new FunctionalBinder(binder);
        var terms = self.Terms(functional);
        return Array.Exists(terms, term => term.IsOpen && !term.Coefficient.IsError)
            ? self.Fail(Catalogue.Misplaced, functional, "A linear functional gives a number: put f inside integral(...), or take it at a point, as in f(0).")
            : terms.Length > 0 ? terms : [new(functional.Span.Label, binder.Graph.Number(0), [], [], IsIntegral: true)];
    }

    /// <summary>Adds up terms that differ only in their coefficients. Integrated apart, each might diverge.</summary>
    private static FunctionalTerm[] Merge(IEnumerable<FunctionalTerm> terms) => [.. terms
        .Where(term => !term.Coefficient.IsAbsent)
        .GroupBy(term => (new ValueList<Loop>(term.Loops), new ValueList<Expr>(term.Derivative), new ValueList<Expr>(term.Point ?? []), term.IsIntegral))
        .Select((alike, count) =>
        {
            Limits.CheckSize(count);
            return alike.Aggregate((sum, term) => sum with
            {
                Text = sum.Text == term.Text || sum.Text.EndsWith("...", StringComparison.Ordinal) ? sum.Text : sum.Text + " + ...",
                Coefficient = sum.Coefficient + term.Coefficient,
            });
        })];

    /// <summary>The product rule: (g · Df)′ = g′ · Df + g · (Df)′.</summary>
    private static FunctionalTerm[] Differentiate(FunctionalTerm[] terms, Expr by) => Merge(terms.Where(term => term.IsOpen).SelectMany(term => new[]
    {
        term with { Coefficient = term.Coefficient.Map(Derivative.Partial(by).Of) },
        term with { Derivative = [.. term.Derivative.Append(by).OrderBy(position => position.Whole)] },
    }));

    /// <summary>A sum stays in the coefficient unless the derivative or the point changes with its index.</summary>
    private static FunctionalTerm Sum(Loop loop, FunctionalTerm term) =>
        term.Loops.Length == 0 && !term.Derivative.Concat(term.Point ?? []).Any(part => part.Indices.Contains(loop.Index.Indices[0]))
            ? term with { Coefficient = term.Coefficient.Map(part => Fold.Sum(loop, part)) }
            : term with { Loops = [loop, .. term.Loops] };

    private FunctionalTerm[] Terms(Node node)
    {
        Limits.CheckStack();
        return node switch
        {
            { MentionsF: false } => Constant(node),
            Name => [new("f", binder.Graph.Number(1), [], [])],
            Unary { Operator: "-" } negative => Scale(negative.Operand, node, coefficient => -coefficient),
            Binary { Operator: "+" } sum => Merge([.. Terms(sum.Left), .. Terms(sum.Right)]),
            Binary { Operator: "-" } difference => Merge([.. Terms(difference.Left), .. Scale(difference.Right, node, coefficient => -coefficient)]),
            Binary { Operator: "*", Left.MentionsF: false } product when binder.Value(product.Left) is var factor => Scale(product.Right, product.Left, coefficient => factor * coefficient),
            Binary { Operator: "*" or "/", Right.MentionsF: false } product when binder.Value(product.Right) is var factor =>
                Scale(product.Left, product.Right, coefficient => product.Operator == "*" ? coefficient * factor : coefficient / factor),
            Call { Function: "integral", Arguments: [var integrand] } => Close(Terms(integrand), node, term => term with { IsIntegral = true }),
            Call { Function: "sum", Arguments: [Comprehension terms] } when !Array.Exists(terms.Clauses, clause => clause.MentionsF) => Sum(terms),
            Call { Function: "diff", Arguments.Length: > 1 } call when !call.Arguments.Skip(1).Any(by => by.MentionsF) =>
                Functions.DiffVariables(call, binder).Aggregate(Terms(call[0]), Differentiate),
            Call { Function: "if", Arguments: [{ MentionsF: false }, _, _] } call => Branch(call),
            Call { Target.MentionsF: true } call when !Array.Exists(call.Arguments, argument => argument.MentionsF) => AtPoint(call),
            Call { Function: "integral" } => Fail(Catalogue.Arguments, node, "Wrong number of arguments: write integral(g * f). It is taken over the whole measure."),
            Call { Function: "diff" } => Fail(Catalogue.Arguments, node, "Wrong arguments: write diff(f, x)."),
            Call { Function: { } name and not "f" } call when !Functions.Names.Contains(name) => Failed(binder.Any(call with { Arguments = [] }).Re),
            _ => Fail(Catalogue.NotLinear, node, $"A functional must be linear in f, but '{node.Span.Label}' is not."),
        };
    }

    private FunctionalTerm[] Constant(Node node)
    {
        var value = node is Call { Function: "integral" } ? binder.Graph.Number(1) : binder.Value(node);
        return value.IsError ? Failed(value.Re)
            : value is { IsReal: true, Re.Whole: 0 } ? []
            : Fail(Catalogue.NotLinear, node, $"A functional must be linear in f, but its term '{node.Span.Label}' has no f.");
    }

    private FunctionalTerm[] Scale(Node node, Node factor, Func<ComplexExpr, ComplexExpr> scale) => Scale(Terms(node), factor, scale);

    private FunctionalTerm[] Scale(FunctionalTerm[] terms, Node factor, Func<ComplexExpr, ComplexExpr> scale) =>
        scale(binder.Graph.Number(1)).Varies && Array.Exists(terms, term => !term.IsOpen)
            ? Fail(Catalogue.NotConstant, factor, $"The coefficient of an integral or a point value must not depend on a variable, but '{factor.Span.Label}' does.")
            : Merge(terms.Select(term => term with { Coefficient = scale(term.Coefficient) }));

    private FunctionalTerm[] Sum(Comprehension sum)
    {
        var terms = new FunctionalBinder(binder.Enter(sum, out var loops)).Terms(sum.Body);
        return Merge(terms.Select(term => Enumerable.Reverse(loops).Aggregate(term, (inner, loop) => Sum(loop, inner))));
    }

    private FunctionalTerm[] Branch(Call call)
    {
        var condition = binder.Condition(call[0]);
        ComplexExpr none = binder.Graph.Absent;
        return Merge([
            .. Scale(call[1], call[0], coefficient => ComplexExpr.Select(condition, coefficient, none)),
            .. Scale(call[2], call[0], coefficient => ComplexExpr.Select(condition, none, coefficient))]);
    }

    private FunctionalTerm[] AtPoint(Call call)
    {
        // f(x, y) with the variables themselves is another way to write f.
        var terms = Terms(call.Target);
        if (call.Arguments.Select(argument => (argument as Name)?.Text).SequenceEqual(binder.Names.Variables.Select(variable => variable.Name)))
        {
            return terms;
        }

        return Functions.PointOf(call, binder) is { } point
            ? Close(terms, call, term => term with { Point = point, Coefficient = term.Coefficient.Map(new Substitution(point).Of) })
            : Failed(binder.Graph.Error);
    }

    private FunctionalTerm[] Close(FunctionalTerm[] terms, Node node, Func<FunctionalTerm, FunctionalTerm> close) => Array.TrueForAll(terms, term => term.IsOpen)
        ? [.. terms.Select(term => term.Coefficient.IsError ? term : close(term with { Text = node.Span.Label }))]
        : Fail(Catalogue.Misplaced, node, "An integral or a point value of f cannot stand inside another. Write it as a term of its own.");

    private FunctionalTerm[] Fail(Rule rule, Node node, string message) => Failed(binder.Fail(rule, node, message));

    /// <summary>An open term with an error for its coefficient fits anywhere, so it causes no further message.</summary>
    private static FunctionalTerm[] Failed(Expr error) => [new("", error, [], [])];
}
