using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

/// <summary>Parses the text of each attribute. After a mistake it goes on with the next basis item or attribute.</summary>
internal sealed class AttributeParser
{
    private readonly SpaceSyntax space;
    private readonly AttributeText source;
    private readonly Report report;
    private readonly List<Token> all;
    private readonly TokenReader tokens;
    private readonly Parser parser;

    private AttributeParser(SpaceSyntax space, AttributeText source, Report report)
    {
        (this.space, this.source, this.report, all) = (space, source, report, Lexer.Read(source));
        tokens = new(all);
        parser = new(tokens, report);
    }

    public static SpaceSyntax Parse(IReadOnlyList<AttributeText> attributes, Report report)
    {
        var space = new SpaceSyntax();
        foreach (var attribute in attributes)
        {
            new AttributeParser(space, attribute, report).Parse();
        }

        foreach (var (kind, example) in new[] { (AttributeKind.Measure, "x ~ Uniform(0, 1)"), (AttributeKind.Basis, "polynomials(5)") })
        {
            if (attributes.All(attribute => attribute.Kind != kind))
            {
                report.Add(Catalogue.MissingAttribute, null, $"The declaration needs a {kind}, such as \"{example}\".");
            }
        }

        return space;
    }

    private void Parse()
    {
        if (all.Count - 1 > Limits.Tokens)
        {
            report.Add(Catalogue.Limit, Span.Of(source), $"The text passes the limit of {Limits.Tokens} names, numbers and signs. Write repeated parts as a comprehension or a sum.");
            Doubt();
            return;
        }

        Action parse = source.Kind switch
        {
            AttributeKind.Measure => Measure,
            AttributeKind.Let => Let,
            AttributeKind.Basis => Basis,
            AttributeKind.Density => () => space.Densities.Add(Rest()),
            AttributeKind.Where => () => space.Conditions.Add(Rest()),
            AttributeKind.Functional => () => space.Functional = Rest(),
            _ => () => space.ApproximationWeight = Rest(),
        };
        if (!Try(parse))
        {
            Doubt();
        }
    }

    private void Measure()
    {
        var first = tokens.Next;
        bool bracketed = tokens.Accept("(");
        var variables = new List<VariableSyntax>();
        do
        {
            variables.Add(Variable());
        }
        while (tokens.Accept(","));

        if (bracketed)
        {
            tokens.Expect(")");
        }

        tokens.Expect("~", " as in x ~ Normal(0, 1)");
        var law = Rest();
        space.Measures.Add(new(first.Span.To(all[^1].Span), [.. variables], law));
    }

    private VariableSyntax Variable()
    {
        var name = tokens.ExpectName("the name of a variable");
        if (!tokens.Accept("["))
        {
            return new(name, null, null);
        }

        var from = parser.Sum();
        tokens.Expect("..", " as in x[1..d]");
        var to = parser.Sum();
        tokens.Expect("]");
        return new(name, from, to);
    }

    private void Let()
    {
        var name = tokens.ExpectName("a name to define");
        tokens.Expect("=", " as in r = sqrt(x^2 + y^2)");
        space.Lets.Add(new(name, Rest()));
    }

    private void Basis()
    {
        do
        {
            int start = tokens.Position;
            if (!Try(() => space.Basis.Add(Ended(parser.Item(), tokens.AtEnd || tokens.Sees(","), "an operator or a comma"))))
            {
                SkipItem(start);
            }
        }
        while (tokens.Accept(",") && !tokens.AtEnd && !report.IsFull);
    }

    /// <summary>Moves to the first comma after the mistake that is outside all brackets.</summary>
    private void SkipItem(int start)
    {
        int mistake = tokens.Position, open = 0;
        for (tokens.Position = start; !tokens.AtEnd && !(open <= 0 && tokens.Position >= mistake && tokens.Sees(",")); tokens.Take())
        {
            open += tokens.Sees("(") || tokens.Sees("[") ? 1 : tokens.Sees(")") || tokens.Sees("]") ? -1 : 0;
        }
    }

    /// <summary>The expression that ends the text.</summary>
    private Node Rest()
    {
        Node node = new Broken(Span.Of(source));
        Try(() => node = Ended(parser.Item(), tokens.AtEnd, "an operator or the end of the text"));
        return node;
    }

    private Node Ended(Node node, bool ended, string expected) => ended ? node : throw tokens.Unexpected(expected);

    private void Doubt() => space.Doubtful.UnionWith(all.Where(token => token.Kind == TokenKind.Name).Select(token => token.Text));

    private bool Try(Action parse)
    {
        try
        {
            parse();
            return true;
        }
        catch (SyntaxException error)
        {
            report.Add(error.Mistake.Rule, error.Mistake.Span, error.Message);
            return false;
        }
    }
}
