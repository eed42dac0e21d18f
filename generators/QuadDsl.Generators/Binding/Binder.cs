using System.Collections.Immutable;
using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;
using QuadDsl.Language;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// Turns the syntax of an expression into algebra. A comprehension binds its body with a copy that knows its indices.
/// Where a method takes <c>what</c>, that is how a message would begin to speak of the value.
/// </summary>
internal sealed record Binder(Names Names, Graph Graph, Report Report)
{
    private static readonly ImmutableSortedDictionary<string, Loop> NoLoops =
        ImmutableSortedDictionary.Create<string, Loop>(StringComparer.Ordinal);

    private readonly Recursion recursion = new();

    /// <summary>The call of <c>polynomials</c> that the engine evaluates; here it counts as 1.</summary>
    public Node? Polynomials { get; init; }

    public IEnumerable<string> IndexNames => Loops.Keys;

    /// <summary>The binder for a <c>Let</c>, which sees no index of the place where it is used.</summary>
    public Binder Outermost => this with { Loops = NoLoops, Polynomials = null };

    /// <summary>The loops around the expression, by the names of their indices.</summary>
    private ImmutableSortedDictionary<string, Loop> Loops { get; init; } = NoLoops;

    public Expr Fail(Rule rule, Node node, string message)
    {
        Report.Add(rule, node.Span, message);
        return Graph.Error;
    }

    /// <summary>A number or a condition.</summary>
    public ComplexExpr Any(Node node)
    {
        Limits.CheckStack();
        if (recursion.Depth == 0)
        {
            Report.Focus = node.Span;
        }

        // The parser has limited each attribute. Only Let names, each bound inside the one that uses it, can go deeper.
        if (recursion.Depth >= Limits.Depth + Limits.Nesting)
        {
            throw Limits.TooDeep(Limits.Depth);
        }

        recursion.Depth++;
        var value = Bind(node);
        recursion.Depth--;
        return value.IsError ? Graph.Error : value;
    }

    /// <summary>A number. A condition counts as 1 where it holds, and 0 elsewhere.</summary>
    public ComplexExpr Value(Node node)
    {
        var value = Any(node);
        return value.Re.IsCondition ? value.Re.Indicator() : value;
    }

    public Expr Condition(Node node)
    {
        var value = Any(node).Re;
        if (value.IsCondition || value.IsError)
        {
            return value;
        }

        string text = node.Span.Label;
        return Fail(Catalogue.NotCondition, node, $"Expected a condition, but '{text}' is a number. Compare it, as in '{text} > 0'.");
    }

    /// <summary>A real number.</summary>
    public Expr Real(Node node, string what)
    {
        var value = Value(node);
        if (!value.IsReal)
        {
            return Fail(Catalogue.NotReal, node, $"{what} must be real, but '{node.Span.Label}' is complex. Take its re, im or abs.");
        }

        return Graph.ZeroIfAbsent(value.Re);
    }

    /// <summary>A real number that is the same at every point.</summary>
    public Expr Constant(Node node, string what) => RequireConstant(Real(node, what), node, what);

    /// <summary>A constant that must be whole. Unless it is a literal, the caller leaves that to a run-time check.</summary>
    public Expr Whole(Node node, string what, bool natural = false)
    {
        var value = Constant(node, what);
        if (value is { IsNumber: true, Whole: null } or { Kind: ExprKind.Constant })
        {
            string message = $"{what} must be a whole number within the limit of ±1e9, but '{node.Span.Label}' is not.";
            return Fail(Catalogue.OutOfRange, node, message);
        }

        if (natural && value.Whole < 0)
        {
            return Fail(Catalogue.OutOfRange, node, $"{what} must not be negative, but '{node.Span.Label}' is.");
        }

        return value;
    }

    /// <summary>A whole number, with its run-time check.</summary>
    public Expr Checked(Node node, string what, bool natural = false) =>
        Graph.Make(new Head(ExprKind.Whole, node.Span.Label), Whole(node, what, natural));

    /// <summary>The ends of an index's range; for any other value, that value twice.</summary>
    public (Expr Least, Expr Most) RangeOf(Expr value) =>
        Loops.TryGetValue(value.Text, out var loop) && loop.Index == value ? (loop.From, loop.To) : (value, value);

    /// <summary>The binder for the body of a comprehension, and its loops from the outermost on.</summary>
    public Binder Enter(Comprehension comprehension, out Loop[] loops)
    {
        var inner = this;
        loops = new Loop[comprehension.Clauses.Length];
        for (int i = 0; i < loops.Length; i++)
        {
            var clause = comprehension.Clauses[i];
            var loop = inner.UnfilteredLoop(clause);
            inner = inner with { Loops = inner.Loops.SetItem(clause.Index.Text, loop) };
            loops[i] = loop with { Filter = inner.Filter(clause) };
        }

        return inner;
    }

    private Loop UnfilteredLoop(Clause clause)
    {
        string name = clause.Index.Text;
        if (Names.IsVariable(name) || Loops.ContainsKey(name))
        {
            string role = Names.IsVariable(name) ? "a variable" : "an index";
            Fail(Catalogue.DuplicateName, clause.Index, $"'{name}' is already {role}. Choose another name for this index.");
        }

        var from = Checked(clause.From, "The start of a range");
        var to = Checked(clause.To, "The end of a range");
        if (from.Whole > to.Whole)
        {
            var range = clause.From.Span.To(clause.To.Span);
            Report.Add(Catalogue.EmptyRange, range, "This range is empty: a range counts upwards and includes both ends.");
        }

        return new Loop(clause.Span.Label, Graph.Index(name), from, to, Filter: Graph.Truth(true));
    }

    private Expr Filter(Clause clause)
    {
        var all = Graph.Truth(true);
        foreach (var filter in clause.Filters)
        {
            all = all.And(RequireConstant(Condition(filter), filter, "The filter of a comprehension"));
        }

        return all;
    }

    private Expr RequireConstant(Expr value, Node node, string what) => value.Varies
        ? Fail(Catalogue.NotConstant, node, $"{what} must not depend on a variable, but '{node.Span.Label}' does.")
        : value;

    private ComplexExpr Bind(Node node) => node switch
    {
        _ when ReferenceEquals(node, Polynomials) => Graph.Number(1),
        Number number => Literal(number),
        Name name => Loops.TryGetValue(name.Text, out var loop) ? loop.Index : Names.Value(name, this),
        Subscript subscript => Names.Element(subscript, Whole(subscript.Index, "A subscript"), this),
        Unary { Operator: "-" } negative => -Value(negative.Operand),
        Unary { Operator: "|" } size => Value(size.Operand).Abs,
        Unary negation => Condition(negation.Operand).Not(),
        Binary { Operator: "and" } both => Condition(both.Left).And(Condition(both.Right)),
        Binary { Operator: "or" } either => Condition(either.Left).Or(Condition(either.Right)),
        Binary binary => Arithmetic(binary.Operator, Value(binary.Left), Value(binary.Right)),
        Comparison chain => Compare(chain),
        Call call => CallBinder.Bind(call, this),
        Quoted => Misplaced(node, "Quoted text can only be the argument of Polygon."),
        Bracketed => Misplaced(node, "Expected one value, but this is a list."),
        Comprehension => Misplaced(node, "A comprehension can only be a basis item, or the argument of sum, product, min or max."),
        _ => Graph.Error,
    };

    private Expr Misplaced(Node node, string message) => Fail(Catalogue.Misplaced, node, message);

    private Expr Literal(Number number) => Rational.Parse(number.Digits) is { } value
        ? Graph.Number(value)
        : Fail(Catalogue.OutOfRange, number, $"A double cannot hold {number.Digits}. Infinity is written 'inf'.");

    private static ComplexExpr Arithmetic(string sign, ComplexExpr a, ComplexExpr b) => sign switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => ComplexFunctions.Pow(a, b),
    };

    private Expr Compare(Comparison chain)
    {
        var operands = Array.ConvertAll(chain.Operands, operand => Real(operand, "Each side of a comparison"));
        var all = Graph.Truth(true);
        for (int i = 0; i < chain.Operators.Length; i++)
        {
            all = all.And(Compare(chain.Operators[i], operands[i], operands[i + 1]));
        }

        return all;
    }

    private static Expr Compare(string sign, Expr a, Expr b) => sign switch
    {
        "<" => a.Apply(Operation.Less, b),
        "<=" => a.Apply(Operation.LessOrEqual, b),
        ">" => b.Apply(Operation.Less, a),
        ">=" => b.Apply(Operation.LessOrEqual, a),
        "!=" => a.Apply(Operation.Equal, b).Not(),
        _ => a.Apply(Operation.Equal, b),
    };

    /// <summary>How many calls of <see cref="Any"/> are under way. All copies of a binder share one.</summary>
    private sealed class Recursion
    {
        public int Depth { get; set; }
    }
}
