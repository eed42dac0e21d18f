using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Compiling;

/// <summary>Prints diagnostics with carets under the place, in a flag's text or in a file.</summary>
internal static class DiagnosticText
{
    /// <summary>More would push the first, which is often the cause of the others, far off the screen.</summary>
    private const int MostShown = 20;

    /// <summary>The characters shown on each side of a place in a long line, and the most that are underlined.</summary>
    private const int Context = 70;

    /// <summary>If there is an error, throws it together with the other errors and the warnings.</summary>
    public static void ThrowOnError(IEnumerable<Diagnostic> diagnostics, IReadOnlyList<Source> sources)
    {
        var reported = Reported(diagnostics);
        if (!reported.Exists(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
        {
            return;
        }

        List<string> messages = [.. reported.Take(MostShown).Select(diagnostic => Format(diagnostic, sources))];
        if (reported.Count > MostShown)
        {
            messages.Add($"… and {reported.Count - MostShown} more.");
        }

        throw new InvalidProblemException(string.Join("\nquaddsl: ", messages));
    }

    public static string Warnings(IEnumerable<Diagnostic> diagnostics, IReadOnlyList<Source> sources) =>
        string.Concat(Reported(diagnostics).Select(diagnostic => $"quaddsl: {Format(diagnostic, sources)}\n"));

    private static List<Diagnostic> Reported(IEnumerable<Diagnostic> diagnostics) => diagnostics
        .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning && !diagnostic.IsSuppressed)
        .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
        .ToList();

    private static string Format(Diagnostic diagnostic, IReadOnlyList<Source> sources)
    {
        string severity = diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning";
        string message = $"{severity} {diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
        string? path = diagnostic.Location.GetLineSpan().Path;
        var source = sources.FirstOrDefault(each => each.Path == path);
        if (source is null)
        {
            return message;
        }

        var span = diagnostic.Location.SourceSpan;
        return source.IsFromFlags ? InFlag(message, source, span) : InFile(message, source, span);
    }

    private static string InFile(string message, Source source, TextSpan span)
    {
        var code = SourceText.From(source.Code);
        var start = code.Lines.GetLinePosition(span.Start);
        return $"{source.Path}({start.Line + 1},{start.Character + 1}): {message}\n{Underline(code, span)}";
    }

    private static string InFlag(string message, Source source, TextSpan span)
    {
        var literal = source.Literals.FirstOrDefault(each => each.Overlaps(span.Start, span.End));
        if (literal is null)
        {
            return message;
        }

        var spanInText = TextSpan.FromBounds(literal.IndexInText(span.Start), literal.IndexInText(span.End));
        return $"{literal.Flag}: {message}\n{Underline(SourceText.From(literal.Text), spanInText)}";
    }

    /// <summary>Two lines: the one where a span starts, shortened if it is long, and carets under the span.</summary>
    private static string Underline(SourceText text, TextSpan span)
    {
        var line = text.Lines.GetLineFromPosition(span.Start);
        int markedStart = Math.Min(span.Start, line.End);
        int markedEnd = Math.Min(Math.Min(span.End, line.End), markedStart + Context);
        int shownStart = Math.Max(line.Start, markedStart - Context);
        int shownEnd = Math.Min(line.End, markedEnd + Context);

        string before = shownStart > line.Start ? "…" : "";
        string after = shownEnd < line.End ? "…" : "";
        string shown = Wording.Printable(text.ToString(TextSpan.FromBounds(shownStart, shownEnd)));
        string indent = new(' ', before.Length + markedStart - shownStart);
        string carets = new('^', Math.Max(1, markedEnd - markedStart));
        return $"  {before}{shown}{after}\n  {indent}{carets}";
    }
}
