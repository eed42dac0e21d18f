using System.Collections.Immutable;

namespace QuadDsl;

/// <summary>The declaration that a rule was made for.</summary>
/// <param name="Attributes">Each attribute's name, such as <c>Basis</c>, and its text, in order. That of <c>Normalize</c> is empty.</param>
/// <param name="Parameters">The numeric parameters and constants that the attributes use.</param>
public sealed record RuleSource(
    ImmutableArray<KeyValuePair<string, string>> Attributes,
    ImmutableArray<KeyValuePair<string, double>> Parameters)
{
    internal static RuleSource None { get; } = new([], []);
}
