using System.Globalization;

namespace QuadDsl;

/// <summary>Numbers and points as they appear in messages, the same in every culture.</summary>
internal static class Text
{
    private const int MostCoordinatesShown = 6;

    public static string Of(double value, int digits = 6)
    {
        if (double.IsInfinity(value))
        {
            return value > 0 ? "inf" : "-inf";
        }

        double withoutNegativeZero = value + 0.0;
        string format = "g" + digits.ToString(CultureInfo.InvariantCulture);
        return withoutNegativeZero.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A point, as in "x = 1, y = 2".</summary>
    public static string Point(IReadOnlyList<string> names, ReadOnlySpan<double> point)
    {
        var shown = point[..Math.Min(MostCoordinatesShown, point.Length)].ToArray();
        string text = string.Join(", ", shown.Select((value, i) => $"{names[i]} = {Of(value)}"));
        return shown.Length < point.Length ? text + ", ..." : text;
    }
}
