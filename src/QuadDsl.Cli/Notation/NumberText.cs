using System.Globalization;

namespace QuadDsl.Cli.Notation;

/// <summary>A number as it is written in a flag, and in the tool's own tables.</summary>
internal static class NumberText
{
    /// <summary>Reads a decimal number, a fraction such as 1/3, or inf. NaN if the text is none of these.</summary>
    public static double Parse(string text)
    {
        switch (text.Trim())
        {
            case "inf" or "+inf":
                return double.PositiveInfinity;
            case "-inf":
                return double.NegativeInfinity;
        }

        if (text.Split('/') is [var numerator, var denominator])
        {
            return Parse(numerator) / Parse(denominator);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }

    /// <summary>The shortest text that reads back to the same bits.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
