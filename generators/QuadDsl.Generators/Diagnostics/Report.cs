using QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Diagnostics;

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
    public ValueList<Mistake> Mistakes => new(mistakes
        .OrderBy(mistake => mistake.Span?.Source.Position)
        .ThenBy(mistake => mistake.Span?.Start));

    /// <summary>Whether further mistakes are dropped. Warnings alone never fill a report, or they could hide an error.</summary>
    public bool IsFull => mistakes.Count >= MostMistakes && HasErrors;

    public void Add(Rule rule, Span? span, string message) => Add(new Mistake(rule, span, message));

    public void Add(Mistake mistake)
    {
        if (!IsFull && !mistakes.Contains(mistake))
        {
            mistakes.Add(mistake);
        }
    }
}
