using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

/// <summary>
/// Parses expressions by recursive descent. From loosest to tightest: <c>for</c>, <c>or</c>,
/// <c>and</c>, <c>not</c>, comparisons, <c>+ -</c>, <c>* /</c>, signs, <c>^</c>, calls.
/// </summary>
internal sealed class Parser(TokenReader tokens, Report report)
{
    private static readonly string[] Comparisons = ["<", "<=", ">", ">=", "==", "=", "!="];

    private int nesting;
    private bool insideBars;

    /// <summary>An expression, with the clauses of a comprehension if it has any.</summary>
    public Node Item()
    {
        var first = tokens.Next;
        var body = Expression();
        var clauses = new List<Clause>();
        while (tokens.Sees("for"))
        {
            clauses.Add(clauses.Count < Limits.Nesting ? Clause() : throw TooNested());
        }

        return clauses.Count == 0 ? body : new Comprehension(tokens.Since(first), body, [.. clauses]);
    }

    public Node Sum() => Chain(Product, "+", "-");

    private Node Expression() => Chain(() => Chain(Negation, "and"), "or");

    private Clause Clause()
    {
        var first = tokens.Take();
        var index = tokens.ExpectName("the name of an index");
        tokens.Expect("in");
        var from = Sum();
        tokens.Expect("..", " in the range");
        var to = Sum();
        var span = tokens.Since(first);
        var filters = new List<Node>();
        while (tokens.Accept("if"))
        {
            filters.Add(Expression());
        }

        return new(span, index, from, to, [.. filters]);
    }

    private Node Chain(Func<Node> operand, params string[] operators)
    {
        var first = tokens.Next;
        var left = operand();
        while (Array.Exists(operators, tokens.Sees))
        {
            left = Join(first, tokens.Take().Text, left, operand());
        }

        return left;
    }

    private Binary Join(Token first, string sign, Node left, Node right) => left.Depth < Limits.Depth
        ? new(tokens.Since(first), sign, left, right)
        : throw new SyntaxException(new(Catalogue.Limit, tokens.Since(first), Limits.TooDeep(Limits.Depth).Message));

    private Node Negation()
    {
        var first = tokens.Next;
        if (tokens.Accept("not"))
        {
            var operand = Nested(Negation, insideBars);
            return new Unary(tokens.Since(first), "not", operand);
        }

        var (operands, operators) = (new List<Node> { Sum() }, new List<string>());
        while (Array.Exists(Comparisons, tokens.Sees))
        {
            operators.Add(tokens.Take().Text);
            operands.Add(Sum());
        }

        return operators.Count == 0 ? operands[0] : new Comparison(tokens.Since(first), [.. operators], [.. operands]);
    }

    private Node Product()
    {
        var first = tokens.Next;
        var left = Signed();
        while (true)
        {
            var before = tokens.Last;
            if (tokens.Accept("*") || tokens.Accept("/"))
            {
                left = Join(first, tokens.Last.Text, left, Signed());
            }
            else if (before.Kind != TokenKind.Quoted && (tokens.Next.Kind is TokenKind.Number or TokenKind.Name || tokens.Sees("(") || (before.Kind == TokenKind.Number && Opens())))
            {
                var right = Signed();
                var last = left is Binary { Operator: "*" or "/" } product && product.Right.Span.End == left.Span.End ? product.Right : left;
                report.Add(Catalogue.MissingTimes, last.Span.To(right.Span), $"An operator or a comma is missing. Did you mean '{last.Span.Label}*{right.Span.Label}'?");
                left = Join(first, "*", left, right);
            }
            else
            {
                return left;
            }
        }

        // A bar that touches a number opens an absolute value, unless one is open or it is half of "||".
        bool Opens() => !insideBars && tokens.Sees("|") && tokens.Next.Span.Start == tokens.Last.Span.End;
    }

    private Node Signed()
    {
        var first = tokens.Next;
        if (tokens.Accept("-") || tokens.Accept("+"))
        {
            var operand = Nested(Signed, insideBars);
            return first.Text == "-" ? new Unary(tokens.Since(first), "-", operand) : operand;
        }

        var value = Postfix();
        return tokens.Accept("^") ? Join(first, "^", value, Nested(Signed, insideBars)) : value;
    }

    private Node Postfix()
    {
        var first = tokens.Next;
        var value = Primary();
        if (value is Name name && tokens.Accept("["))
        {
            var index = Nested(Sum);
            tokens.Expect("]");
            return new Subscript(tokens.Since(first), name, index);
        }

        // Only a name can be called, or a derivative, or something in f: diff(f, x)(0). All else is a product.
        while (tokens.Sees("(") && (value is Name or Call { Function: "diff" } || value.MentionsF) && value.Depth < Limits.Depth)
        {
            var arguments = List();
            value = new Call(tokens.Since(first), value, arguments);
        }

        return value;
    }

    private Node Primary()
    {
        var first = tokens.Next;
        if (first.Kind is TokenKind.Name or TokenKind.Number && first.Text.Length > Limits.TokenLength)
        {
            throw new SyntaxException(new(Catalogue.Limit, first.Span, $"This passes the limit of {Limits.TokenLength} characters in a name or number."));
        }

        if (tokens.Sees("("))
        {
            var items = List();
            return items.Length == 0 ? throw new SyntaxException(new(Catalogue.Syntax, tokens.Since(first), "Expected an expression between the brackets."))
                : items is [var only] ? (only is Name ? only : only with { Span = tokens.Since(first) })
                : new Bracketed(tokens.Since(first), items);
        }

        if (tokens.Accept("|"))
        {
            var operand = Nested(Sum, bars: true);
            tokens.Expect("|", " to close the absolute value");
            return new Unary(tokens.Since(first), "|", operand);
        }

        return first.Kind switch
        {
            TokenKind.Number => new Number(first.Span, tokens.Take().Text),
            TokenKind.Quoted => new Quoted(first.Span, tokens.Take().Text[1..^1]),
            _ when tokens.Accept("if") => tokens.Sees("(") ? new Name(first.Span, "if") : throw tokens.Unexpected("'(' as in if(condition, a, b)"),
            _ => tokens.ExpectName("an expression"),
        };
    }

    private Node[] List()
    {
        tokens.Take();
        var items = new List<Node>();
        while (items.Count == 0 ? !tokens.Sees(")") : tokens.Accept(","))
        {
            items.Add(Nested(Item));
        }

        tokens.Expect(")");
        return [.. items];
    }

    private Node Nested(Func<Node> parse, bool bars = false)
    {
        bool outer = insideBars;
        try
        {
            insideBars = bars;
            Limits.CheckStack();
            return ++nesting <= Limits.Nesting ? parse() : throw TooNested();
        }
        finally
        {
            (nesting, insideBars) = (nesting - 1, outer);
        }
    }

    private SyntaxException TooNested() =>
        new(new(Catalogue.Limit, tokens.Last.Span, $"This passes the limit of {Limits.Nesting} levels of nesting. Name an inner part with Let."));
}
