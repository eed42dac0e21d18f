using System.Diagnostics.CodeAnalysis;

namespace QuadDsl;

/// <summary>What a rule promises.</summary>
public enum RuleKind
{
    /// <summary>Positive weights on at most N nodes.</summary>
    Positive,

    /// <summary>The least-squares rule on all M samples.</summary>
    Intermediate,

    /// <summary>Real or complex weights on at most N nodes.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    Signed,

    /// <summary>Positive weights on as few nodes as could be found.</summary>
    Minimal,
}
