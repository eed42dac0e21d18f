using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace QuadDsl.Cli.Compiling;

/// <summary>Prints diagnostics with carets under the place, in a flag's text or in a file.</summary>
internal static class DiagnosticText
{
    private const int MostShown = 20;

    /// <summary>The characters shown on each side of a place in a long line.</summary>
    private const int Context = 70;

    public static void ThrowOnError(IEnumerable<Diagnostic> diagnostics, IReadOnlyList<Source> sources)
    {
        var shown = Shown(diagnostics);
        if (shown.Exists(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
        {
            string more = shown.Count > MostShown ? $"\nquaddsl: … and {shown.Count - MostShown} more." : "";
            throw new InvalidProblemException(string.Join("\nquaddsl: ", shown.Take(MostShown).Select(diagnostic => Format(diagnostic, sources))) + more);
        }
    }

    public static string Warnings(IEnumerable<Diagnostic> diagnostics, IReadOnlyList<Source> sources) =>
        string.Concat(Shown(diagnostics).Select(diagnostic => $"quaddsl: {Format(diagnostic, sources)}\n"));

    private static List<Diagnostic> Shown(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false }).OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];

    private static string Format(Diagnostic diagnostic, IReadOnlyList<Source> sources)
    {
        string message = $"{(diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning")} {diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
        var span = diagnostic.Location.SourceSpan;
        string? path = diagnostic.Location.GetLineSpan().Path;
        if (sources.FirstOrDefault(each => each.Path == path) is not { } source)
        {
            return message;
        }

        if (source.Path.Length > 0)
        {
            var code = SourceText.From(source.Code);
            var start = code.Lines.GetLinePosition(span.Start);
            return $"{source.Path}({start.Line + 1},{start.Character + 1}): {message}\n{Underline(code, span)}";
        }

        // A diagnostic on the whole literal starts at its quote, one character before the text.
        if (source.Literals.FirstOrDefault(each => span.Start <= each.Offsets[^1] && span.End >= each.Offsets[0]) is not { } literal)
        {
            return message;
        }

        int InText(int position) => Math.Min(literal.Offsets.Count(offset => offset < position), literal.Text.Length);
        return $"{literal.Flag}: {message}\n{Underline(SourceText.From(literal.Text), TextSpan.FromBounds(InText(span.Start), InText(span.End)))}";
    }

    private static string Underline(SourceText text, TextSpan span)
    {
        var line = text.Lines.GetLineFromPosition(span.Start);
        int start = Math.Min(span.Start, line.End), end = Math.Min(Math.Min(span.End, line.End), start + Context);
        int from = Math.Max(line.Start, start - Context), to = Math.Min(line.End, end + Context);
        string before = from > line.Start ? "…" : "", after = to < line.End ? "…" : "";
        string excerpt = string.Concat(text.ToString(TextSpan.FromBounds(from, to)).Select(c => char.IsControl(c) ? ' ' : c));
        return $"  {before}{excerpt}{after}\n  {new string(' ', before.Length + start - from)}{new string('^', Math.Max(1, end - start))}";
    }
}
