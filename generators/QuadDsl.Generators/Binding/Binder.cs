using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>Turns the syntax of an expression into algebra. A comprehension binds its body with a copy that knows its indices.</summary>
internal sealed record Binder(Names Names, Graph Graph, Report Report)
{
    private readonly StrongBox<int> depth = new();

    /// <summary>The call of <c>polynomials</c> that the engine evaluates; here it counts as 1.</summary>
    public Node? Polynomials { get; init; }

    public IEnumerable<string> IndexNames => Indices.Keys;

    public Binder Outermost => this with { Indices = Indices.Clear(), Polynomials = null };

    private ImmutableSortedDictionary<string, Loop> Indices { get; init; } = ImmutableSortedDictionary.Create<string, Loop>(StringComparer.Ordinal);

    public Expr Fail(Rule rule, Node node, string message)
    {
        Report.Add(rule, node.Span, message);
        return Graph.Error;
    }

    /// <summary>A number or a condition.</summary>
    public ComplexExpr Any(Node node)
    {
        Limits.CheckStack();
        Report.Focus = depth.Value == 0 ? node.Span : Report.Focus;
        var value = ++depth.Value <= Limits.Depth + Limits.Nesting ? Bind(node) : throw Limits.TooDeep(Limits.Depth);
        depth.Value--;
        return value.IsError ? Graph.Error : value;
    }

    /// <summary>A number. A condition counts as 1 where it holds, and 0 elsewhere.</summary>
    public ComplexExpr Value(Node node)
    {
        var value = Any(node);
        return value.Re.IsCondition ? value.Re.Apply(Op.Select, Graph.Number(1), Graph.Number(0)) : value;
    }

    public Expr Condition(Node node) => Any(node).Re is var value && (value.IsCondition || value.IsError) ? value
        : Fail(Catalogue.NotCondition, node, $"Expected a condition, but '{node.Span.Label}' is a number. Compare it, as in '{node.Span.Label} > 0'.");

    /// <summary>A real number, which a message would call <paramref name="what"/>.</summary>
    public Expr Real(Node node, string what) => Value(node) switch
    {
        { IsReal: false } => Fail(Catalogue.NotReal, node, $"{what} must be real, but '{node.Span.Label}' is complex. Take its re, im or abs."),
        var value => value.Re.IsAbsent ? Graph.Number(0) : value.Re,
    };

    /// <summary>A real number that is the same at every point.</summary>
    public Expr Constant(Node node, string what) => Steady(Real(node, what), node, what);

    /// <summary>A constant that must be whole. Unless it is a literal, the caller leaves that to a run-time check.</summary>
    public Expr Whole(Node node, string what, bool natural = false) => Constant(node, what) switch
    {
        { IsNumber: true, Whole: null } or { Op: Op.Constant } => Fail(Catalogue.OutOfRange, node, $"{what} must be a whole number within the limit of ±1e9, but '{node.Span.Label}' is not."),
        { Whole: < 0 } when natural => Fail(Catalogue.OutOfRange, node, $"{what} must not be negative, but '{node.Span.Label}' is."),
        var value => value,
    };

    /// <summary>A whole number, with its run-time check.</summary>
    public Expr Checked(Node node, string what, bool natural = false) => Graph.Make(Op.Whole, [Whole(node, what, natural)], node.Span.Label);

    /// <summary>The ends of an index's range; for any other value, that value twice.</summary>
    public (Expr Least, Expr Most) RangeOf(Expr value) => Indices.TryGetValue(value.Text, out var loop) && loop.Index == value ? (loop.From, loop.To) : (value, value);

    /// <summary>The loops of a comprehension, and the binder for its body.</summary>
    public Binder Enter(Comprehension comprehension, out Loop[] loops)
    {
        var inner = this;
        loops = new Loop[comprehension.Clauses.Length];
        for (int i = 0; i < loops.Length; i++)
        {
            var clause = comprehension.Clauses[i];
            string name = clause.Index.Text;
            if (Names.IsVariable(name) || inner.Indices.ContainsKey(name))
            {
                Fail(Catalogue.DuplicateName, clause.Index, $"'{name}' is already {(Names.IsVariable(name) ? "a variable" : "an index")}. Choose another name for this index.");
            }

            Expr from = inner.Checked(clause.From, "The start of a range"), to = inner.Checked(clause.To, "The end of a range"), index = Graph.Index(name);
            if (from.Whole > to.Whole)
            {
                Report.Add(Catalogue.EmptyRange, clause.From.Span.To(clause.To.Span), "This range is empty: a range counts upwards and includes both ends.");
            }

            var loop = new Loop(clause.Span.Label, index, from, to, Graph.Truth(true));
            inner = inner with { Indices = inner.Indices.SetItem(name, loop) };
            var filters = clause.Filters.Select(filter => Steady(inner.Condition(filter), filter, "The filter of a comprehension"));
            loops[i] = loop with { Filter = filters.Aggregate(loop.Filter, (all, filter) => all.Apply(Op.And, filter)) };
        }

        return inner;
    }

    private Expr Steady(Expr value, Node node, string what) =>
        value.Varies ? Fail(Catalogue.NotConstant, node, $"{what} must not depend on a variable, but '{node.Span.Label}' does.") : value;

    private ComplexExpr Bind(Node node) => node switch
    {
        _ when ReferenceEquals(node, Polynomials) => Graph.Number(1),
        Number number => Rational.Parse(number.Digits) is { } value ? Graph.Number(value) : Fail(Catalogue.OutOfRange, node, $"A double cannot hold {number.Digits}. Infinity is written 'inf'."),
        Name name => Indices.TryGetValue(name.Text, out var loop) ? loop.Index : Names.Value(name, this),
        Subscript subscript => Names.Element(subscript, subscript.Target.Text, Whole(subscript.Index, "A subscript"), this),
        Unary { Operator: "-" } unary => -Value(unary.Operand),
        Unary { Operator: "|" } unary => Value(unary.Operand).Abs,
        Unary unary => Condition(unary.Operand).Apply(Op.Not),
        Binary { Operator: "and" or "or" } both => Condition(both.Left).Apply(both.Operator == "and" ? Op.And : Op.Or, Condition(both.Right)),
        Binary binary => Arithmetic(binary.Operator, Value(binary.Left), Value(binary.Right)),
        Comparison comparison => Compare(comparison),
        Call call => Functions.Bind(call, this),
        Quoted => Fail(Catalogue.Misplaced, node, "Quoted text can only be the argument of Polygon."),
        Bracketed => Fail(Catalogue.Misplaced, node, "Expected one value, but this is a list."),
        Comprehension => Fail(Catalogue.Misplaced, node, "A comprehension can only be a basis item, or the argument of sum, product, min or max."),
        _ => Graph.Error,
    };

    private static ComplexExpr Arithmetic(string sign, ComplexExpr a, ComplexExpr b) => sign switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => Elementary.Pow(a, b),
    };

    private Expr Compare(Comparison chain)
    {
        Expr[] operands = [.. chain.Operands.Select(operand => Real(operand, "Each side of a comparison"))];
        return chain.Operators.Select((sign, i) => sign switch
        {
            "<" => operands[i].Apply(Op.Less, operands[i + 1]),
            "<=" => operands[i].Apply(Op.LessOrEqual, operands[i + 1]),
            ">" => operands[i + 1].Apply(Op.Less, operands[i]),
            ">=" => operands[i + 1].Apply(Op.LessOrEqual, operands[i]),
            "!=" => operands[i].Apply(Op.Equal, operands[i + 1]).Apply(Op.Not),
            _ => operands[i].Apply(Op.Equal, operands[i + 1]),
        }).Aggregate((all, link) => all.Apply(Op.And, link));
    }
}
