using System.Globalization;

namespace QuadDsl.Cli.Notation;

/// <summary>
/// Numbers and ranges with commas between: <c>1, 4..60:2</c>. A range includes both ends, and its step is 1 unless given.
/// </summary>
internal static class NumberList
{
    /// <summary>Refuses a mistyped step before its values fill the memory.</summary>
    private const int MostValues = 100_000;

    /// <summary>A range keeps its last value if rounding leaves it short by less than this share of a step.</summary>
    private const double StepSlack = 1e-9;

    public static double[] Parse(string flag, string text)
    {
        var values = text.Split(',').SelectMany(item => Expand(flag, item));
        return [.. values.Distinct()];
    }

    private static List<double> Expand(string flag, string item)
    {
        string[] rangeAndStep = item.Split(':');
        string[] ends = rangeAndStep[0].Split("..");
        double first = NumberText.Parse(ends[0]);
        double last = NumberText.Parse(ends[^1]);
        double step = rangeAndStep.Length == 2 ? NumberText.Parse(rangeAndStep[1]) : 1;

        bool isWellFormed = (ends.Length, rangeAndStep.Length) is (1, 1) or (2, 1) or (2, 2);
        bool ascends = double.IsFinite(first + last + step) && step > 0 && last >= first;
        if (!isWellFormed || !ascends)
        {
            throw new InvalidProblemException(
                $"{flag} takes numbers and ascending ranges, such as 4,8 or 4..60:2, but was given '{item}'.");
        }

        double steps = Math.Floor(((last - first) / step) + StepSlack);
        if (steps >= MostValues)
        {
            throw new InvalidProblemException($"{flag}: the range {item} passes the limit of {MostValues} values.");
        }

        List<double> values = [first];
        for (int k = 1; k <= steps; k++)
        {
            values.Add(RoundToDecimal(first + (k * step)));
        }

        return values;
    }

    /// <summary>Fifteen digits make the third step of 0.1 the 0.3 that the user means.</summary>
    private static double RoundToDecimal(double value) => NumberText.Parse(value.ToString("G15", CultureInfo.InvariantCulture));
}
