using System.Globalization;

namespace QuadDsl;

/// <summary>Numbers and points as they appear in messages, the same in every culture.</summary>
internal static class Text
{
    public static string Of(double value, int digits = 6) => double.IsInfinity(value)
        ? (value > 0 ? "inf" : "-inf")
        : (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static string Point(IReadOnlyList<string> names, ReadOnlySpan<double> point)
    {
        const int Shown = 6;
        var parts = point[..Math.Min(Shown, point.Length)].ToArray().Select((value, i) => $"{names[i]} = {Of(value)}");
        return string.Join(", ", parts) + (point.Length > Shown ? ", ..." : "");
    }
}
