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

    /// <summary>Whether the innermost open bracket is the bar of an absolute value.</summary>
    private bool insideBars;

    /// <summary>An expression, with the clauses of a comprehension if it has any.</summary>
    public Node Item()
    {
        var first = tokens.Next;
        var body = Disjunction();
        var clauses = new List<Clause>();
        while (tokens.Sees("for"))
        {
            if (clauses.Count >= Limits.Nesting)
            {
                throw TooNested();
            }

            clauses.Add(Clause());
        }

        return clauses.Count == 0 ? body : new Comprehension(tokens.Since(first), body, [.. clauses]);
    }

    /// <summary>An expression with no comparison or logic outside brackets.</summary>
    public Node Sum() => Chain(Product, "+", "-");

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
            filters.Add(Disjunction());
        }

        return new Clause(span, index, from, to, [.. filters]);
    }

    private Node Disjunction() => Chain(Conjunction, "or");

    private Node Conjunction() => Chain(Negation, "and");

    private Node Negation()
    {
        var first = tokens.Next;
        if (!tokens.Accept("not"))
        {
            return Comparison();
        }

        var operand = Nested(Negation, insideBars);
        return new Unary(tokens.Since(first), "not", operand);
    }

    private Node Comparison()
    {
        var first = tokens.Next;
        List<Node> operands = [Sum()];
        List<string> operators = [];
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
            if (tokens.Sees("*") || tokens.Sees("/"))
            {
                string sign = tokens.Take().Text;
                left = Join(first, sign, left, Signed());
            }
            else if (SeesFactorWithoutSign())
            {
                // Reading on as if the sign were there finds the mistakes after this one.
                var right = Signed();
                ReportMissingTimes(left, right);
                left = Join(first, "*", left, right);
            }
            else
            {
                return left;
            }
        }
    }

    private bool SeesFactorWithoutSign()
    {
        if (tokens.Last.Kind == TokenKind.Quoted)
        {
            return false;
        }

        if (tokens.Next.Kind is TokenKind.Number or TokenKind.Name || tokens.Sees("("))
        {
            return true;
        }

        // A bar that touches a number opens an absolute value, unless one is open.
        bool touchesNumber = tokens.Last.Kind == TokenKind.Number && tokens.Next.Span.Start == tokens.Last.Span.End;
        return tokens.Sees("|") && touchesNumber && !insideBars;
    }

    private void ReportMissingTimes(Node left, Node right)
    {
        // Of a product that is not in brackets, only the last factor is quoted.
        var last = left is Binary { Operator: "*" or "/" } product && product.Right.Span.End == left.Span.End ? product.Right : left;
        string message = $"An operator or a comma is missing. Did you mean '{last.Span.Label}*{right.Span.Label}'?";
        report.Add(Catalogue.MissingTimes, last.Span.To(right.Span), message);
    }

    private Node Signed()
    {
        var first = tokens.Next;
        if (!tokens.Accept("-") && !tokens.Accept("+"))
        {
            return Power();
        }

        var operand = Nested(Signed, insideBars);
        return first.Text == "-" ? new Unary(tokens.Since(first), "-", operand) : operand;
    }

    private Node Power()
    {
        var first = tokens.Next;
        var value = Postfix();
        if (!tokens.Accept("^"))
        {
            return value;
        }

        var exponent = Nested(Signed, insideBars);
        return Join(first, "^", value, exponent);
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

        while (tokens.Sees("(") && CanBeCalled(value) && value.Depth < Limits.Depth)
        {
            var arguments = List();
            value = new Call(tokens.Since(first), value, arguments);
        }

        return value;
    }

    /// <summary>Only a name can be called, or a derivative, or something in f: diff(f, x)(0). All else is a product.</summary>
    private static bool CanBeCalled(Node value) => value is Name or Call { Function: "diff" } || value.MentionsF;

    private Node Primary()
    {
        var first = tokens.Next;
        if (first.Kind is TokenKind.Name or TokenKind.Number && first.Text.Length > Limits.TokenLength)
        {
            string message = $"This passes the limit of {Limits.TokenLength} characters in a name or number.";
            throw new SyntaxException(Catalogue.Limit, first.Span, message);
        }

        return first.Kind switch
        {
            TokenKind.Number => new Number(first.Span, tokens.Take().Text),
            TokenKind.Quoted => new Quoted(first.Span, tokens.Take().Text[1..^1]),
            _ when tokens.Sees("(") => Brackets(),
            _ when tokens.Sees("|") => AbsoluteValue(),
            _ when tokens.Sees("if") => IfAsFunction(),
            _ => tokens.ExpectName("an expression"),
        };
    }

    private Node Brackets()
    {
        var first = tokens.Next;
        var items = List();
        var span = tokens.Since(first);
        return items switch
        {
            [] => throw new SyntaxException(Catalogue.Syntax, span, "Expected an expression between the brackets."),
            [Name name] => name,
            [var only] => only with { Span = span },
            _ => new Bracketed(span, items),
        };
    }

    private Unary AbsoluteValue()
    {
        var first = tokens.Take();
        var operand = Nested(Sum, bars: true);
        tokens.Expect("|", " to close the absolute value");
        return new Unary(tokens.Since(first), "|", operand);
    }

    /// <summary>Where an expression starts, the keyword of a filter can only be the function of that name.</summary>
    private Name IfAsFunction()
    {
        var keyword = tokens.Take();
        return tokens.Sees("(") ? new Name(keyword.Span, "if") : throw tokens.Unexpected("'(' as in if(condition, a, b)");
    }

    /// <summary>Items between round brackets.</summary>
    private Node[] List()
    {
        tokens.Expect("(");
        var items = new List<Node>();
        if (!tokens.Sees(")"))
        {
            do
            {
                items.Add(Nested(Item));
            }
            while (tokens.Accept(","));
        }

        tokens.Expect(")");
        return [.. items];
    }

    /// <summary>Operands with operators between them, grouped from the left.</summary>
    private Node Chain(Func<Node> operand, params string[] operators)
    {
        var first = tokens.Next;
        var left = operand();
        while (Array.Exists(operators, tokens.Sees))
        {
            string sign = tokens.Take().Text;
            left = Join(first, sign, left, operand());
        }

        return left;
    }

    private Binary Join(Token first, string sign, Node left, Node right)
    {
        var span = tokens.Since(first);
        if (left.Depth >= Limits.Depth)
        {
            throw new SyntaxException(Catalogue.Limit, span, Limits.TooDeep(Limits.Depth).Message);
        }

        return new Binary(span, sign, left, right);
    }

    /// <summary>Parses one level further in. All recursion passes through here, and so is limited.</summary>
    private Node Nested(Func<Node> parse, bool bars = false)
    {
        Limits.CheckStack();
        if (nesting >= Limits.Nesting)
        {
            throw TooNested();
        }

        bool wasInsideBars = insideBars;
        insideBars = bars;
        nesting++;
        try
        {
            return parse();
        }
        finally
        {
            nesting--;
            insideBars = wasInsideBars;
        }
    }

    private SyntaxException TooNested()
    {
        string message = $"This passes the limit of {Limits.Nesting} levels of nesting. Name an inner part with Let.";
        return new SyntaxException(Catalogue.Limit, tokens.Last.Span, message);
    }
}
