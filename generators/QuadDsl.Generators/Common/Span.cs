namespace QuadDsl.Generators.Common;

/// <summary>A run of characters in an attribute's text.</summary>
internal readonly record struct Span(AttributeText Source, int Start, int End)
{
    // Two lines of a terminal. A message that quoted more would bury its own advice.
    private const int LongestLabel = 160;

    public string Text => Source.Text.Substring(Start, End - Start);

    /// <summary>The text on one line and of modest length, for messages and comments.</summary>
    public string Label => OneLine(LongestLabel);

    /// <summary>The whole text of an attribute.</summary>
    public static Span Of(AttributeText source) => new(source, 0, source.Text.Length);

    /// <summary>From the start of this span to the end of a later one.</summary>
    public Span To(Span last) => this with { End = last.End };

    /// <summary>The text with each run of white space made one space, cut off at a length.</summary>
    public string OneLine(int longest)
    {
        string[] words = Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string line = string.Join(" ", words);
        return line.Length <= longest ? line : line.Substring(0, longest) + "...";
    }
}
