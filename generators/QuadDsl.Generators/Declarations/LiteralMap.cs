using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace QuadDsl.Generators.Declarations;

/// <summary>Finds where characters of a string's value stand in its literal, past quotes, escapes and indentation.</summary>
internal static class LiteralMap
{
    /// <summary>The place of a run of characters; the whole argument if that is not one literal.</summary>
    public static Location Locate(SyntaxNode argument, int start, int end)
    {
        if (argument is not LiteralExpressionSyntax { Token: { Value: string value } token } || token.ContainsDiagnostics)
        {
            return argument.GetLocation();
        }

        // The attribute's text has LF for CRLF.
        var places = Places(token, value).Where((_, i) => !(value[i] == '\r' && i + 1 < value.Length && value[i + 1] == '\n')).ToList();
        if (places.Count == 0)
        {
            return argument.GetLocation();
        }

        int from = start < places.Count ? places[start].Start : places[^1].End;
        int to = end > start ? places[end - 1].End : from;
        return Location.Create(argument.SyntaxTree, TextSpan.FromBounds(token.SpanStart + from, token.SpanStart + to));
    }

    private static IEnumerable<TextSpan> Places(SyntaxToken token, string value) =>
        token.IsKind(SyntaxKind.MultiLineRawStringLiteralToken) ? Lines(token.Text, value)
        : token.IsKind(SyntaxKind.SingleLineRawStringLiteralToken) ? value.Select((_, i) => new TextSpan(((token.Text.Length - value.Length) / 2) + i, 1))
        : Escaped(token.Text, value);

    /// <summary>In a raw literal each line of the value is the end of a line of the source.</summary>
    private static IEnumerable<TextSpan> Lines(string literal, string value)
    {
        var sourceLines = SourceText.From(literal).Lines;
        return SourceText.From(value).Lines.SelectMany(line => Enumerable
            .Range(sourceLines[line.LineNumber + 1].End - line.Span.Length, line.SpanIncludingLineBreak.Length)
            .Select(at => new TextSpan(at, 1)));
    }

    private static IEnumerable<TextSpan> Escaped(string literal, string value)
    {
        bool verbatim = literal[0] == '@';
        int at = verbatim ? 2 : 1;
        for (int i = 0; i < value.Length; i++)
        {
            int length = verbatim ? (literal[at] == '"' ? 2 : 1) : literal[at] != '\\' ? 1 : literal[at + 1] switch
            {
                'u' => 6,
                'U' => 10,
                'x' => 2 + literal.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
                _ => 2,
            };
            yield return new(at, length);

            // \U may stand for both halves of a surrogate pair.
            if (length != 10 || !char.IsHighSurrogate(value[i]))
            {
                at += length;
            }
        }
    }
}
