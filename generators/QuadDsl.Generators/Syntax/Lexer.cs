using System.Text.RegularExpressions;
using QuadDsl.Generators.Common;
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
    private const string NumberPattern = @"(?<Number>([0-9]+(\.(?!\.)[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?)";
    private const string NamePattern = @"(?<Name>[\p{L}_][\p{L}\p{Nd}\p{Mn}_]*|∞)";
    private const string QuotedPattern = "(?<Quoted>'[^']*')";
    private const string LongSignPattern = @"\*\*|\.\.|[<>=!]=|&&";

    // A surrogate pair stays whole, so that a message can quote it.
    private const string CharacterPattern = @"[\uD800-\uDBFF][\uDC00-\uDFFF]|\S";

    private static readonly Regex Pattern = new(
        string.Join("|", NumberPattern, NamePattern, QuotedPattern, LongSignPattern, CharacterPattern),
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);

    private static readonly string[] Keywords = ["and", "for", "if", "in", "not", "or"];

    private static readonly Dictionary<string, string> UsualSpellings = new()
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
        var match = Pattern.Match(source.Text);
        while (match.Success && tokens.Count <= Limits.Tokens)
        {
            string text = UsualSpellings.TryGetValue(match.Value, out string? usual) ? usual : match.Value;
            var span = new Span(source, match.Index, match.Index + match.Length);
            tokens.Add(new Token(KindOf(match), text, span));
            match = match.NextMatch();
        }

        // A mistake at the end points at the last token, since an empty span is hard to see.
        var end = tokens.Count > 0 ? tokens[^1].Span : Span.Of(source);
        tokens.Add(new Token(TokenKind.End, "", end));
        return tokens;
    }

    private static TokenKind KindOf(Match match)
    {
        if (match.Groups["Number"].Success)
        {
            return TokenKind.Number;
        }

        if (match.Groups["Quoted"].Success)
        {
            return TokenKind.Quoted;
        }

        bool isName = match.Groups["Name"].Success && !Keywords.Contains(match.Value);
        return isName ? TokenKind.Name : TokenKind.Sign;
    }
}
