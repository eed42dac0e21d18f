using QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Diagnostics;

/// <summary>One diagnostic. Without a span it points at the name of the type.</summary>
internal sealed record Mistake(Rule Rule, Span? Span, string Message);
