namespace QuadDsl;

/// <summary>Restricts the measure to where a condition holds, without normalising.</summary>
/// <example><c>[Where("x^2 + y^2 &gt;= 1/4")]</c></example>
/// <param name="text">A condition on the variables.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class WhereAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
