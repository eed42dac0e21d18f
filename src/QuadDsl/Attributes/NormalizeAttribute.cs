namespace QuadDsl;

/// <summary>
/// Divides the measure, with its densities and conditions, by its mass. That may lie outside the range of doubles;
/// <see cref="RuleEvidence.LogMass"/> keeps its logarithm. In a pruning, the points' weights are divided by their sum.
/// </summary>
/// <example><c>[Density("p^3900 * (1 - p)^7300"), Normalize]</c></example>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NormalizeAttribute : Attribute;
