using QuadDsl;

namespace SnapshotTest;

/// <summary>Polynomials, and polynomials times a logarithm.</summary>
[Measure("x ~ Lebesgue(0, 1)")]
[Basis("polynomials(degree), ln(x) * polynomials(degree)")]
internal sealed partial class LogEnriched(int degree);
