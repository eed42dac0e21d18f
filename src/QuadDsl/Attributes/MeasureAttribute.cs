namespace QuadDsl;

/// <summary>Declares variables and their measure. Several measures form a product, in order.</summary>
/// <example><c>[Measure("x ~ Normal(0, 1)")]</c></example>
/// <param name="text">The variables, a tilde, and their law or domain.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class MeasureAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
