using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Declarations;

/// <summary>A parameter's value as the user wrote it. The parameter's type says how it is read.</summary>
internal sealed record Setting(string Name, string Value)
{
    /// <summary>The value as a number; NaN if it is not one.</summary>
    public double Number => NumberText.Parse(Value);

    /// <summary>Whether the value is a whole number that an int can hold.</summary>
    public bool IsWhole => double.IsInteger(Number) && Math.Abs(Number) <= int.MaxValue;

    public static Setting Of(string name, double value) => new(name, NumberText.Exact(value));

    public static Setting Parse(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is not [var name, var value] || !Names.IsIdentifier(name) || value == "")
        {
            throw new InvalidProblemException($"--set takes NAME=VALUE, such as N=60, but was given '{text}'.");
        }

        return new Setting(name, value);
    }

    public InvalidProblemException Fault(string wanted) => new($"The parameter {Name} must be {wanted}, but is '{Value}'.");
}
