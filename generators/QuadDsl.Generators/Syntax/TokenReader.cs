using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

/// <summary>Abandons the item being parsed.</summary>
internal sealed class SyntaxException(Mistake mistake) : Exception(mistake.Message)
{
    public Mistake Mistake => mistake;
}

/// <summary>A position in the tokens of one attribute.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    public int Position { get; set; }

    public Token Next => tokens[Position];

    public Token Last => tokens[Position - 1];

    public bool AtEnd => Next.Kind == TokenKind.End;

    public Token Take() => tokens[Position++];

    public bool Sees(string sign) => Next.Kind == TokenKind.Sign && Next.Text == sign;

    public bool Accept(string sign)
    {
        bool seen = Sees(sign);
        Position += seen ? 1 : 0;
        return seen;
    }

    public void Expect(string sign, string purpose = "")
    {
        if (!Accept(sign))
        {
            throw Unexpected($"'{sign}'{purpose}");
        }
    }

    public Name ExpectName(string what) => Next.Kind == TokenKind.Name ? new(Next.Span, Take().Text) : throw Unexpected(what);

    /// <summary>The span from a token to the last one taken.</summary>
    public Span Since(Token first) => first.Span.To(Last.Span);

    public SyntaxException Unexpected(string expected)
    {
        string advice = Next.Text switch
        {
            "&&" or "&" => " Write 'and'.",
            "|" when tokens[Position + 1].Text == "|" => " Write 'or'.",
            "!" => " Write 'not' for a negation, or gamma(n + 1) for a factorial.",
            "'" => " The quote is never closed.",
            "\"" => " Text stands in single quotes.",
            "²" or "³" => " Write a power with '^'.",
            ";" => " Separate items with commas.",
            "?" => " Write if(condition, a, b).",
            _ => "",
        };
        string found = AtEnd ? (Position == 0 ? "the text is empty" : "the text ends")
            : char.IsControl(Next.Text[0]) || char.GetUnicodeCategory(Next.Text[0]) == System.Globalization.UnicodeCategory.Format ? $"found the invisible character U+{(int)Next.Text[0]:X4}"
            : $"found '{Next.Span.Label}'";
        return new(new(Catalogue.Syntax, Next.Span, $"Expected {expected}, but {found}.{advice}"));
    }
}
