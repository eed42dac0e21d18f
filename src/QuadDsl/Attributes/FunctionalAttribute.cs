namespace QuadDsl;

/// <summary>Declares what a rule must reproduce on the space. The default is <c>integral(f)</c>.</summary>
/// <example><c>[Functional("integral(x * f) + f(0)")]</c></example>
/// <param name="text">An expression that is linear in <c>f</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FunctionalAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
