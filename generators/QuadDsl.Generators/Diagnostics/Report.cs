using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Diagnostics;

/// <summary>One diagnostic. Without a span it points at the name of the type.</summary>
internal sealed record Mistake(Rule Rule, Span? Span, string Message);

/// <summary>Collects the mistakes of one declaration.</summary>
internal sealed class Report(IEnumerable<Mistake> known)
{
    // More would only bury the first ones.
    private const int MostMistakes = 100;

    private readonly List<Mistake> mistakes = [.. known];

    /// <summary>The expression being worked on, which is blamed if a limit ends the work.</summary>
    public Span? Focus { get; set; }

    public bool HasErrors => mistakes.Exists(mistake => !mistake.Rule.IsWarning);

    /// <summary>The mistakes in the order of the text.</summary>
    public ValueList<Mistake> Mistakes => new(mistakes.OrderBy(mistake => (mistake.Span?.Source.Position, mistake.Span?.Start)));

    public bool IsFull => mistakes.Count >= MostMistakes && HasErrors;

    public void Add(Rule rule, Span? span, string message)
    {
        var mistake = new Mistake(rule, span, message);
        if (!IsFull && !mistakes.Contains(mistake))
        {
            mistakes.Add(mistake);
        }
    }
}
