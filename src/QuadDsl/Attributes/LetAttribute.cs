namespace QuadDsl;

/// <summary>Names an expression, for use in the other attributes.</summary>
/// <example><c>[Let("r = sqrt(x^2 + y^2)")]</c></example>
/// <param name="text">A name, an equals sign, and an expression or a condition.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class LetAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
