using System.CommandLine;
using System.Globalization;

namespace QuadDsl.Cli.Options;

/// <summary>A flag that takes a number, with a message that says which numbers it takes.</summary>
internal sealed class NumberOption
{
    private readonly Option<string> option;

    public NumberOption(Command command, string flag, string placeholder, string description) =>
        command.Add(option = new(flag) { Description = description, HelpName = placeholder });

    /// <summary>Reads a decimal number, a fraction such as 1/3, or inf. NaN if the text is none of these.</summary>
    public static double Parse(string text) => text.Trim() switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ when text.Split('/') is [var top, var bottom] => Parse(top) / Parse(bottom),
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN,
    };

    /// <summary>The flag's value, which may be written like 1e6; null if it is absent.</summary>
    public long? Whole(ParseResult parsed, long least = long.MinValue, long most = long.MaxValue)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most
            ? value
            : throw Fault(least == long.MinValue ? "a whole number" : $"a whole number from {least} to the limit of {most}", text);
    }

    /// <summary>The flag's value, above 0 and at most 1; null if it is absent.</summary>
    public double? Share(ParseResult parsed) => parsed.GetValue(option) is not { } text ? null
        : Parse(text) is > 0 and <= 1 and double value ? value
        : throw Fault("a number above 0 and at most 1", text);

    /// <summary>The flag's value, strictly between two bounds; null if it is absent.</summary>
    public double? Between(ParseResult parsed, double low, double high = double.PositiveInfinity) => parsed.GetValue(option) is not { } text ? null
        : Parse(text) is var value && value > low && value < high ? value
        : throw Fault($"a number above {Text.Of(low)}" + (double.IsFinite(high) ? $" and below {Text.Of(high)}" : ""), text);

    private InvalidProblemException Fault(string wanted, string text) => new($"{option.Name} must be {wanted}, but is '{text}'.");
}
