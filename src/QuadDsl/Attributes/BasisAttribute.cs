namespace QuadDsl;

/// <summary>Lists functions that span the space. They need not be orthogonal, scaled or independent.</summary>
/// <example><c>[Basis("polynomials(p), x^n * ln(x) for n in 0..p")]</c></example>
/// <param name="text">Expressions, comprehensions and polynomial spaces, separated by commas.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class BasisAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
