using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Diagnostics;

/// <summary>A run of characters in an attribute's text.</summary>
internal readonly record struct Span(AttributeText Source, int Start, int End)
{
    private const int LongestLabel = 160;

    public string Text => Source.Text.Substring(Start, End - Start);

    /// <summary>The text on one line and of modest length, for messages and comments.</summary>
    public string Label => OneLine(LongestLabel);

    public static Span Of(AttributeText source) => new(source, 0, source.Text.Length);

    public Span To(Span last) => this with { End = last.End };

    public string OneLine(int longest)
    {
        string line = string.Join(" ", Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= longest ? line : line.Substring(0, longest) + "...";
    }
}
