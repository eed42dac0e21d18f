using System.Globalization;

namespace QuadDsl.Cli.Declarations;

/// <summary>A measure that takes data: <c>(x, y) ~ Samples(argument)</c> or <c>(x, y) ~ Polygon(argument)</c>.</summary>
internal sealed record DataMeasure(string Left, string Law, string Argument)
{
    public bool IsSamples => Law == "Samples";

    /// <summary>The argument's text if it is in quotes.</summary>
    public string? Quoted => Argument is [('\'' or '"') and var open, .. var text, var close] && open == close ? text : null;

    /// <summary>The columns that the variables are written in; none if a parameter sets their number.</summary>
    public IReadOnlyList<string> Variables
    {
        get
        {
            if (Left.Split(["[", "..", "]"], StringSplitOptions.TrimEntries) is not [var name, var from, var to, _])
            {
                return Names.In(Left);
            }

            return int.TryParse(from, CultureInfo.InvariantCulture, out int first) && int.TryParse(to, CultureInfo.InvariantCulture, out int last) && last - first is >= 0 and < Limits.Variables
                ? [.. Enumerable.Range(first, last - first + 1).Select(index => $"{name}{index}")]
                : [];
        }
    }

    public static DataMeasure? Parse(string text) =>
        text.Split('~', 2, StringSplitOptions.TrimEntries) is [var left, [.. var call, ')']]
        && call.Split('(', 2, StringSplitOptions.TrimEntries) is [("Samples" or "Polygon") and var law, var argument]
            ? new(left, law, argument)
            : null;

    public override string ToString() => $"{Left} ~ {Law}({Argument})";
}
