using System.Globalization;

namespace QuadDsl.Cli.Options;

/// <summary>Numbers and ranges with commas between: <c>1, 4..60:2</c>. A range includes both ends, and its step is 1 unless given.</summary>
internal static class NumberList
{
    private const int MostValues = 100_000;

    public static double[] Parse(string flag, string text) => [.. text.Split(',').SelectMany(item => Expand(flag, item)).Distinct()];

    private static IEnumerable<double> Expand(string flag, string item)
    {
        string[] stepped = item.Split(':'), ends = stepped[0].Split("..");
        double first = NumberOption.Parse(ends[0]), last = NumberOption.Parse(ends[^1]), step = stepped is [_, var text] ? NumberOption.Parse(text) : 1;
        if (stepped.Length > ends.Length || ends.Length > 2 || !double.IsFinite(first + last + step) || step <= 0 || last < first)
        {
            throw new InvalidProblemException($"{flag} takes numbers and ascending ranges, such as 4,8 or 4..60:2, but was given '{item}'.");
        }

        // Fifteen digits make the third step of 0.1 the 0.3 that the user means.
        double steps = Math.Floor(((last - first) / step) + 1e-9);
        return steps < MostValues
            ? Enumerable.Range(0, (int)steps + 1).Select(k => k == 0 ? first : NumberOption.Parse((first + (k * step)).ToString("G15", CultureInfo.InvariantCulture)))
            : throw new InvalidProblemException($"{flag}: the range {item} passes the limit of {MostValues} values.");
    }
}
