namespace QuadDsl;

/// <summary>Multiplies the measure by an expression, without normalising.</summary>
/// <example><c>[Density("exp(-x^2)")]</c></example>
/// <param name="text">A real expression that is nowhere negative on the domain.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DensityAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
