using System.Globalization;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Declarations;

/// <summary>A measure that takes data: <c>(x, y) ~ Samples(argument)</c> or <c>(x, y) ~ Polygon(argument)</c>.</summary>
internal sealed record DataMeasure(string Left, string Law, string Argument)
{
    public const string Samples = "Samples";
    public const string Polygon = "Polygon";

    public bool IsSamples => Law == Samples;

    /// <summary>The argument's text if it is in quotes.</summary>
    public string? QuotedText => Argument is ['\'', .., '\''] or ['"', .., '"'] ? Argument[1..^1] : null;

    /// <summary>The columns that the variables are written in; none if a parameter sets their number.</summary>
    public IReadOnlyList<string> Variables
    {
        get
        {
            string[] parts = Left.Split(["[", "..", "]"], StringSplitOptions.TrimEntries);
            return parts is [var stem, var first, var last, _] ? IndexedVariables(stem, first, last) : Names.In(Left);
        }
    }

    /// <summary>Null for any other measure.</summary>
    public static DataMeasure? Parse(string text)
    {
        if (text.Split('~', 2, StringSplitOptions.TrimEntries) is not [var left, var call] || !call.EndsWith(')'))
        {
            return null;
        }

        if (call[..^1].Split('(', 2, StringSplitOptions.TrimEntries) is not [var law, var argument])
        {
            return null;
        }

        return law is Samples or Polygon ? new DataMeasure(left, law, argument) : null;
    }

    public override string ToString() => $"{Left} ~ {Law}({Argument})";

    /// <summary>The columns of <c>x[1..3]</c> are x1, x2 and x3.</summary>
    private static List<string> IndexedVariables(string stem, string firstText, string lastText)
    {
        if (!int.TryParse(firstText, CultureInfo.InvariantCulture, out int first)
            || !int.TryParse(lastText, CultureInfo.InvariantCulture, out int last))
        {
            return [];
        }

        int count = last - first + 1;
        if (count is < 1 or > Limits.Variables)
        {
            return [];
        }

        return [.. Enumerable.Range(first, count).Select(index => $"{stem}{index}")];
    }
}
