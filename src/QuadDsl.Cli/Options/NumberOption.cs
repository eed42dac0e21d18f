using System.CommandLine;
using System.Globalization;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Options;

/// <summary>A flag that takes a number, with a message that says which numbers it takes. It reads as null if it is absent.</summary>
internal sealed class NumberOption(Command command, string flag, string placeholder, string description)
{
    private readonly Option<string> option = command.AddFlag(flag, placeholder, description);

    /// <summary>A whole number, which may be written like 1e6.</summary>
    public long? ReadLong(ParseResult parsed, long least = long.MinValue, long most = long.MaxValue)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        if (long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most)
        {
            return value;
        }

        string range = least == long.MinValue ? "" : $" from {least} to the limit of {most}";
        throw Fault($"a whole number{range}", text);
    }

    /// <inheritdoc cref="ReadLong"/>
    public int? ReadInt(ParseResult parsed, int least, int most) => (int?)ReadLong(parsed, least, most);

    /// <summary>A number above 0 and at most 1.</summary>
    public double? ReadShare(ParseResult parsed)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        double value = NumberText.Parse(text);
        if (value is > 0 and <= 1)
        {
            return value;
        }

        throw Fault("a number above 0 and at most 1", text);
    }

    /// <summary>A number strictly between two bounds.</summary>
    public double? ReadBetween(ParseResult parsed, double low, double high = double.PositiveInfinity)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        double value = NumberText.Parse(text);
        if (value > low && value < high)
        {
            return value;
        }

        string upperBound = double.IsFinite(high) ? $" and below {Text.Of(high)}" : "";
        throw Fault($"a number above {Text.Of(low)}{upperBound}", text);
    }

    private InvalidProblemException Fault(string wanted, string text) => new($"{option.Name} must be {wanted}, but is '{text}'.");
}
