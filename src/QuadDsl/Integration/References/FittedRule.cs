using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>A reference rule, and the declared basis with its polynomials fitted to it.</summary>
internal sealed record FittedRule(ReferenceRule Reference, DeclaredBasis Basis);
