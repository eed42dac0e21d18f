using QuadDsl.Generators.Common;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

/// <summary>Parses the text of each attribute. After a mistake it goes on with the next basis item or attribute.</summary>
internal sealed class AttributeParser
{
    private static readonly (AttributeKind Kind, string Example)[] Required =
    [
        (AttributeKind.Measure, "x ~ Uniform(0, 1)"),
        (AttributeKind.Basis, "polynomials(5)"),
    ];

    private readonly SpaceSyntax space;
    private readonly AttributeText source;
    private readonly Report report;
    private readonly List<Token> allTokens;
    private readonly TokenReader tokens;
    private readonly Parser parser;

    private AttributeParser(SpaceSyntax space, AttributeText source, Report report)
    {
        this.space = space;
        this.source = source;
        this.report = report;
        allTokens = Lexer.Read(source);
        tokens = new TokenReader(allTokens);
        parser = new Parser(tokens, report);
    }

    public static SpaceSyntax Parse(IReadOnlyList<AttributeText> attributes, Report report)
    {
        var space = new SpaceSyntax();
        foreach (var attribute in attributes)
        {
            new AttributeParser(space, attribute, report).Parse();
        }

        foreach (var (kind, example) in Required)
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
        int countWithoutEnd = allTokens.Count - 1;
        if (countWithoutEnd > Limits.Tokens)
        {
            report.Add(Catalogue.Limit, Span.Of(source), Limits.TooManyTokens);
            DoubtAllNames();
            return;
        }

        try
        {
            ParseByKind();
        }
        catch (SyntaxException error)
        {
            report.Add(error.Mistake);
            DoubtAllNames();
        }
    }

    private void ParseByKind()
    {
        switch (source.Kind)
        {
            case AttributeKind.Measure:
                space.Measures.Add(Measure());
                break;
            case AttributeKind.Density:
                space.Densities.Add(Rest());
                break;
            case AttributeKind.Where:
                space.Conditions.Add(Rest());
                break;
            case AttributeKind.Let:
                space.Lets.Add(Let());
                break;
            case AttributeKind.Basis:
                Basis();
                break;
            case AttributeKind.Functional:
                space.Functional = Rest();
                break;
            case AttributeKind.ApproximationWeight:
                space.ApproximationWeight = Rest();
                break;
            case AttributeKind.Normalize:
                space.IsNormalised = true;
                break;
        }
    }

    private MeasureSyntax Measure()
    {
        var span = allTokens[0].Span.To(allTokens[^1].Span);
        bool isBracketed = tokens.Accept("(");
        var variables = new List<VariableSyntax>();
        do
        {
            variables.Add(Variable());
        }
        while (tokens.Accept(","));

        if (isBracketed)
        {
            tokens.Expect(")");
        }

        tokens.Expect("~", " as in x ~ Normal(0, 1)");
        return new MeasureSyntax(span, [.. variables], Law: Rest());
    }

    private VariableSyntax Variable()
    {
        var name = tokens.ExpectName("the name of a variable");
        if (!tokens.Accept("["))
        {
            return new VariableSyntax(name, null, null);
        }

        var from = parser.Sum();
        tokens.Expect("..", " as in x[1..d]");
        var to = parser.Sum();
        tokens.Expect("]");
        return new VariableSyntax(name, from, to);
    }

    private LetSyntax Let()
    {
        var name = tokens.ExpectName("a name to define");
        tokens.Expect("=", " as in r = sqrt(x^2 + y^2)");
        return new LetSyntax(name, Rest());
    }

    private void Basis()
    {
        do
        {
            BasisItem();
        }
        while (tokens.Accept(",") && !tokens.AtEnd && !report.IsFull);
    }

    private void BasisItem()
    {
        int start = tokens.Position;
        try
        {
            var item = parser.Item();
            if (!tokens.AtEnd && !tokens.Sees(","))
            {
                throw tokens.Unexpected("an operator or a comma");
            }

            space.Basis.Add(item);
        }
        catch (SyntaxException error)
        {
            report.Add(error.Mistake);
            SkipItem(start);
        }
    }

    /// <summary>Moves to the first comma after the mistake that is outside all brackets.</summary>
    private void SkipItem(int start)
    {
        int mistake = tokens.Position;
        int openBrackets = 0;
        for (tokens.Position = start; !tokens.AtEnd; tokens.Position++)
        {
            if (tokens.Sees("(") || tokens.Sees("["))
            {
                openBrackets++;
            }
            else if (tokens.Sees(")") || tokens.Sees("]"))
            {
                openBrackets--;
            }
            else if (tokens.Sees(",") && openBrackets <= 0 && tokens.Position >= mistake)
            {
                return;
            }
        }
    }

    /// <summary>The expression that ends the text. A mistake in it leaves what came before it standing.</summary>
    private Node Rest()
    {
        try
        {
            var node = parser.Item();
            return tokens.AtEnd ? node : throw tokens.Unexpected("an operator or the end of the text");
        }
        catch (SyntaxException error)
        {
            report.Add(error.Mistake);
            return new Broken(Span.Of(source));
        }
    }

    private void DoubtAllNames() =>
        space.Doubtful.UnionWith(allTokens.Where(token => token.Kind == TokenKind.Name).Select(token => token.Text));
}
