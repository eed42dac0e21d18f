namespace QuadDsl.Cli.Declarations;

/// <summary>An attribute given on the command line.</summary>
/// <param name="Attribute">Its name in C#, such as <c>Basis</c>.</param>
/// <param name="Name">Its flag, such as <c>--basis</c>.</param>
/// <param name="Text">What the user wrote; empty for <c>Normalize</c>, which has no argument.</param>
internal sealed record Flag(string Attribute, string Name, string Text)
{
    // The attributes that the tool treats apart from the others.
    public const string Measure = "Measure";
    public const string Let = "Let";
    public const string Basis = "Basis";
    public const string Normalize = "Normalize";
}
