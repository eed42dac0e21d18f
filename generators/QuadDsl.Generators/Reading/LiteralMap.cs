using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace QuadDsl.Generators.Reading;

/// <summary>Finds where characters of a string's value stand in its literal, past quotes, escapes and indentation.</summary>
internal static class LiteralMap
{
    // C# has four hexadecimal digits after \u, eight after \U, and up to four after \x.
    private const int ShortEscapeDigits = 4;
    private const int LongEscapeDigits = 8;

    // A backslash and the letter after it.
    private const int EscapeStart = 2;

    /// <summary>The place of a run of characters; the whole argument if that is not one literal.</summary>
    public static Location Locate(SyntaxNode argument, int start, int end)
    {
        if (argument is not LiteralExpressionSyntax { Token: { Value: string value } token } || token.ContainsDiagnostics)
        {
            return argument.GetLocation();
        }

        // The attribute's text has LF for CRLF.
        var places = Places(token, value).Where((_, i) => !StartsCrLf(value, i)).ToList();
        if (places.Count == 0)
        {
            return argument.GetLocation();
        }

        int from = start < places.Count ? places[start].Start : places[^1].End;
        int to = end > start ? places[end - 1].End : from;
        return Location.Create(argument.SyntaxTree, TextSpan.FromBounds(token.SpanStart + from, token.SpanStart + to));
    }

    private static bool StartsCrLf(string value, int at) => value[at] == '\r' && at + 1 < value.Length && value[at + 1] == '\n';

    /// <summary>For each character of the value, its place in the text of the token.</summary>
    private static IEnumerable<TextSpan> Places(SyntaxToken token, string value) => token.Kind() switch
    {
        SyntaxKind.MultiLineRawStringLiteralToken => InRawLines(token.Text, value),
        SyntaxKind.SingleLineRawStringLiteralToken => InRawLine(token.Text, value),
        _ when token.Text[0] == '@' => InVerbatim(value),
        _ => InRegular(token.Text, value),
    };

    /// <summary>Each line of the value is the end of a line of the source, after the line of the opening quotes.</summary>
    private static IEnumerable<TextSpan> InRawLines(string literal, string value)
    {
        var sourceLines = SourceText.From(literal).Lines;
        foreach (var line in SourceText.From(value).Lines)
        {
            int start = sourceLines[line.LineNumber + 1].End - line.Span.Length;
            for (int i = 0; i < line.SpanIncludingLineBreak.Length; i++)
            {
                yield return new TextSpan(start + i, 1);
            }
        }
    }

    private static IEnumerable<TextSpan> InRawLine(string literal, string value)
    {
        int openingQuotes = (literal.Length - value.Length) / 2;
        return Enumerable.Range(openingQuotes, value.Length).Select(at => new TextSpan(at, 1));
    }

    private static IEnumerable<TextSpan> InVerbatim(string value)
    {
        int at = "@\"".Length;
        foreach (char character in value)
        {
            // A quote is written twice.
            int length = character == '"' ? 2 : 1;
            yield return new TextSpan(at, length);
            at += length;
        }
    }

    private static IEnumerable<TextSpan> InRegular(string literal, string value)
    {
        int at = "\"".Length;
        foreach (char character in value)
        {
            int length = literal[at] == '\\' ? EscapeStart + EscapeDigits(literal, at) : 1;
            yield return new TextSpan(at, length);

            // One \U may stand for both halves of a surrogate pair.
            bool isFirstHalf = length == EscapeStart + LongEscapeDigits && char.IsHighSurrogate(character);
            if (!isFirstHalf)
            {
                at += length;
            }
        }
    }

    private static int EscapeDigits(string literal, int backslash) => literal[backslash + 1] switch
    {
        'u' => ShortEscapeDigits,
        'U' => LongEscapeDigits,
        'x' => literal.Skip(backslash + EscapeStart).Take(ShortEscapeDigits).TakeWhile(Uri.IsHexDigit).Count(),
        _ => 0,
    };
}
