using System.Globalization;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

/// <summary>Abandons the item being parsed.</summary>
internal sealed class SyntaxException(Rule rule, Span span, string message) : Exception(message)
{
    public Mistake Mistake => new(rule, span, Message);
}

/// <summary>A position in the tokens of one attribute.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    public int Position { get; set; }

    public Token Next => tokens[Position];

    /// <summary>The token that was taken last.</summary>
    public Token Last => tokens[Position - 1];

    public bool AtEnd => Next.Kind == TokenKind.End;

    public Token Take() => tokens[Position++];

    public bool Sees(string sign) => Next.Kind == TokenKind.Sign && Next.Text == sign;

    /// <summary>Takes the next token if it is this sign.</summary>
    public bool Accept(string sign)
    {
        if (!Sees(sign))
        {
            return false;
        }

        Position++;
        return true;
    }

    public void Expect(string sign, string purpose = "")
    {
        if (!Accept(sign))
        {
            throw Unexpected($"'{sign}'{purpose}");
        }
    }

    public Name ExpectName(string what)
    {
        if (Next.Kind != TokenKind.Name)
        {
            throw Unexpected(what);
        }

        var token = Take();
        return new Name(token.Span, token.Text);
    }

    /// <summary>The span from a token to the last one taken.</summary>
    public Span Since(Token first) => first.Span.To(Last.Span);

    public SyntaxException Unexpected(string expected) =>
        new(Catalogue.Syntax, Next.Span, $"Expected {expected}, but {Found()}.{Advice()}");

    private string Found()
    {
        if (AtEnd)
        {
            return Position == 0 ? "the text is empty" : "the text ends";
        }

        char first = Next.Text[0];
        bool isInvisible = char.IsControl(first) || char.GetUnicodeCategory(first) == UnicodeCategory.Format;
        return isInvisible ? $"found the invisible character U+{(int)first:X4}" : $"found '{Next.Span.Label}'";
    }

    /// <summary>Our way to write what the next token means in other languages.</summary>
    private string Advice() => Next.Text switch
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
}
