using System.Text.RegularExpressions;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Syntax;

internal enum TokenKind
{
    Number,
    Name,
    Quoted,

    /// <summary>An operator, a bracket, a keyword, or a character that is none of the language's.</summary>
    Sign,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, Span Span);

/// <summary>Splits text into tokens. It refuses nothing: the parser says what it expected.</summary>
internal static class Lexer
{
    // The point in "1..N" belongs to the range, not to the number.
    private static readonly Regex Pattern = new(
        @"(?<Number>([0-9]+(\.(?!\.)[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?)|(?<Name>[\p{L}_][\p{L}\p{Nd}\p{Mn}_]*|∞)|(?<Quoted>'[^']*')|\*\*|\.\.|[<>=!]=|&&|[\uD800-\uDBFF][\uDC00-\uDFFF]|\S",
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);

    private static readonly string[] Keywords = ["and", "for", "if", "in", "not", "or"];

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["**"] = "^",
        ["−"] = "-",
        ["∞"] = "inf",
        ["·"] = "*",
        ["×"] = "*",
        ["≤"] = "<=",
        ["≥"] = ">=",
        ["≠"] = "!=",
    };

    /// <summary>The tokens up to just past the limit, then an end token.</summary>
    public static List<Token> Read(AttributeText source)
    {
        var tokens = new List<Token>();
        for (var match = Pattern.Match(source.Text); match.Success && tokens.Count <= Limits.Tokens; match = match.NextMatch())
        {
            var kind = match.Groups["Number"].Success ? TokenKind.Number
                : match.Groups["Quoted"].Success ? TokenKind.Quoted
                : match.Groups["Name"].Success && !Keywords.Contains(match.Value) ? TokenKind.Name
                : TokenKind.Sign;
            tokens.Add(new(kind, Spellings.TryGetValue(match.Value, out string? usual) ? usual : match.Value, new(source, match.Index, match.Index + match.Length)));
        }

        // A mistake at the end points at the last token, since an empty span is hard to see.
        tokens.Add(new(TokenKind.End, "", tokens.Count > 0 ? tokens[^1].Span : Span.Of(source)));
        return tokens;
    }
}
