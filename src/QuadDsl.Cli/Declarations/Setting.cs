using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Declarations;

/// <summary>A parameter's value as the user wrote it. The parameter's type says how it is read.</summary>
internal sealed record Setting(string Name, string Value)
{
    /// <summary>The value as a number; NaN if it is not one.</summary>
    public double Number => NumberOption.Parse(Value);

    public bool IsWhole => double.IsInteger(Number) && Math.Abs(Number) <= int.MaxValue;

    public static Setting Parse(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } value] && Names.IsIdentifier(name)
        ? new(name, value)
        : throw new InvalidProblemException($"--set takes NAME=VALUE, such as N=60, but was given '{text}'.");

    public InvalidProblemException Fault(string wanted) => new($"The parameter {Name} must be {wanted}, but is '{Value}'.");
}
