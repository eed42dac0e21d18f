namespace QuadDsl;

/// <summary>Declares the weight W in which approximation errors are measured. The default is 1.</summary>
/// <example><c>[ApproximationWeight("induced")]</c></example>
/// <param name="text">A real expression, or the word <c>induced</c> for W⁻² = k/N.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ApproximationWeightAttribute(string text) : Attribute
{
    /// <summary>The declaration as it was written.</summary>
    public string Text { get; } = text;
}
