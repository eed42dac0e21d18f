using QuadDsl.Generators.Algebra;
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
            return [MultipleOfIntegral("integral(f)", binder.Graph.Number(1))];
        }

        var self = new FunctionalBinder(binder);
        var terms = self.Terms(functional);
        if (Array.Exists(terms, term => term.IsOpen && !term.Coefficient.IsError))
        {
            const string Message = "A linear functional gives a number: put f inside integral(...), or take it at a point, as in f(0).";
            return self.Fail(Catalogue.Misplaced, functional, Message);
        }

        return terms.Length > 0 ? terms : [MultipleOfIntegral(functional.Span.Label, binder.Graph.Number(0))];
    }

    private static FunctionalTerm MultipleOfIntegral(string text, Expr coefficient) =>
        new(text, coefficient, Loops: [], Derivative: [], IsIntegral: true);

    private FunctionalTerm[] Terms(Node node)
    {
        Limits.CheckStack();
        return node switch
        {
            { MentionsF: false } => WithoutF(node),
            Name => [new FunctionalTerm("f", binder.Graph.Number(1), Loops: [], Derivative: [])],
            Unary { Operator: "-" } negative => Negated(negative.Operand),
            Binary { Operator: "+" } sum => FunctionalTerms.Merge([.. Terms(sum.Left), .. Terms(sum.Right)]),
            Binary { Operator: "-" } difference => FunctionalTerms.Merge([.. Terms(difference.Left), .. Negated(difference.Right)]),
            Binary { Operator: "*", Left.MentionsF: false } product => ScaledBy(product.Left, product.Right, (k, c) => k * c),
            Binary { Operator: "*", Right.MentionsF: false } product => ScaledBy(product.Right, product.Left, (k, c) => c * k),
            Binary { Operator: "/", Right.MentionsF: false } quotient => ScaledBy(quotient.Right, quotient.Left, (k, c) => c / k),
            Call call => OfCall(call),
            _ => NotLinear(node),
        };
    }

    private FunctionalTerm[] OfCall(Call call) => call switch
    {
        { Function: "integral", Arguments: [var integrand] } => Close(Terms(integrand), call, term => term with { IsIntegral = true }),
        { Function: "integral" } =>
            Fail(Catalogue.Arguments, call, "Wrong number of arguments: write integral(g * f). It is taken over the whole measure."),
        { Function: "sum", Arguments: [Comprehension terms] } when AreFreeOfF(terms.Clauses) => Sum(terms),
        { Function: "diff", Arguments.Length: > 1 } when AreFreeOfF(call.Arguments.Skip(1)) => Diff(call),
        { Function: "diff" } => Fail(Catalogue.Arguments, call, "Wrong arguments: write diff(f, x)."),
        { Function: "if", Arguments: [{ MentionsF: false }, _, _] } => Branch(call),
        { Target.MentionsF: true } when AreFreeOfF(call.Arguments) => AtPoint(call),
        { Function: { } name and not "f" } when !CallBinder.IsFunction(name, binder) => UnknownFunction(call),
        _ => NotLinear(call),
    };

    private static bool AreFreeOfF(IEnumerable<Node> nodes) => !nodes.Any(node => node.MentionsF);

    /// <summary>The only linear expression without f is 0.</summary>
    private FunctionalTerm[] WithoutF(Node node)
    {
        // The plain binder would call an integral misplaced, which here is not the mistake.
        var value = node is Call { Function: "integral" } ? binder.Graph.Number(1) : binder.Value(node);
        return value switch
        {
            { IsError: true } => Failed(),
            { IsReal: true, Re.Whole: 0 } => [],
            _ => Fail(Catalogue.NotLinear, node, $"A functional must be linear in f, but its term '{node.Span.Label}' has no f."),
        };
    }

    private FunctionalTerm[] Negated(Node operand) => FunctionalTerms.Scale(Terms(operand), coefficient => -coefficient);

    /// <summary>The terms of an operand, with a factor's value and each coefficient combined, in that order.</summary>
    private FunctionalTerm[] ScaledBy(Node factor, Node operand, Func<ComplexExpr, ComplexExpr, ComplexExpr> combine)
    {
        var value = binder.Value(factor);
        return Scaled(operand, factor, coefficient => combine(value, coefficient));
    }

    /// <summary>The terms of an operand, scaled by something that <paramref name="factor"/> is the text of.</summary>
    private FunctionalTerm[] Scaled(Node operand, Node factor, Func<ComplexExpr, ComplexExpr> scale)
    {
        var terms = Terms(operand);
        bool factorVaries = scale(binder.Graph.Number(1)).Varies;
        if (factorVaries && Array.Exists(terms, term => !term.IsOpen))
        {
            string text = factor.Span.Label;
            string message = $"The coefficient of an integral or a point value must not depend on a variable, but '{text}' does.";
            return Fail(Catalogue.NotConstant, factor, message);
        }

        return FunctionalTerms.Scale(terms, scale);
    }

    private FunctionalTerm[] Sum(Comprehension sum)
    {
        var inner = new FunctionalBinder(binder.Enter(sum, out var loops));
        return FunctionalTerms.Sum(inner.Terms(sum.Body), loops);
    }

    private FunctionalTerm[] Diff(Call call)
    {
        var positions = DiffArguments.Positions(call, binder);
        var terms = Terms(call[0]);
        foreach (var position in positions)
        {
            terms = FunctionalTerms.Differentiate(terms, position);
        }

        return terms;
    }

    private FunctionalTerm[] Branch(Call call)
    {
        var condition = binder.Condition(call[0]);
        ComplexExpr none = binder.Graph.Absent;
        var whereTrue = Scaled(call[1], call[0], coefficient => ComplexExpr.Select(condition, coefficient, none));
        var whereFalse = Scaled(call[2], call[0], coefficient => ComplexExpr.Select(condition, none, coefficient));
        return FunctionalTerms.Merge([.. whereTrue, .. whereFalse]);
    }

    private FunctionalTerm[] AtPoint(Call call)
    {
        var terms = Terms(call.Target);

        // f(x, y) with the variables themselves is another way to write f.
        var arguments = call.Arguments.Select(argument => (argument as Name)?.Text);
        if (arguments.SequenceEqual(binder.Names.Variables.Declared.Select(variable => variable.Name)))
        {
            return terms;
        }

        var point = DiffArguments.Point(call, binder);
        if (point is null)
        {
            return Failed();
        }

        return Close(terms, call, term => term with { Point = point, Coefficient = term.Coefficient.Map(new Substitution(point).Of) });
    }

    /// <summary>Makes numbers of terms that are still functions of the variables, by integrating them or taking them at a point.</summary>
    private FunctionalTerm[] Close(FunctionalTerm[] terms, Node node, Func<FunctionalTerm, FunctionalTerm> close)
    {
        if (!Array.TrueForAll(terms, term => term.IsOpen))
        {
            const string Message = "An integral or a point value of f cannot stand inside another. Write it as a term of its own.";
            return Fail(Catalogue.Misplaced, node, Message);
        }

        return Array.ConvertAll(terms, term => term.Coefficient.IsError ? term : close(term with { Text = node.Span.Label }));
    }

    /// <summary>Leaves the message to the plain binder, but keeps the arguments from it, in which it would not know f.</summary>
    private FunctionalTerm[] UnknownFunction(Call call)
    {
        binder.Any(call with { Arguments = [] });
        return Failed();
    }

    private FunctionalTerm[] NotLinear(Node node) =>
        Fail(Catalogue.NotLinear, node, $"A functional must be linear in f, but '{node.Span.Label}' is not.");

    private FunctionalTerm[] Fail(Rule rule, Node node, string message)
    {
        binder.Fail(rule, node, message);
        return Failed();
    }

    /// <summary>An open term with an error for its coefficient fits anywhere, so it causes no further message.</summary>
    private FunctionalTerm[] Failed() => [new FunctionalTerm("", binder.Graph.Error, Loops: [], Derivative: [])];
}
