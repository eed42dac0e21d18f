namespace QuadDsl.Measures;

/// <summary>The mass that a measure was divided by.</summary>
/// <param name="LogMass">Its natural logarithm.</param>
/// <param name="Error">Its relative error.</param>
/// <param name="IsErrorBound">Whether that is a bound, and not an estimate.</param>
internal sealed record Normalisation(double LogMass, double Error, bool IsErrorBound);
