using System.Collections.Immutable;
using QuadDsl.Sampling;

namespace QuadDsl;

/// <summary>What a rule promises.</summary>
public enum RuleKind
{
    /// <summary>Positive weights on at most N nodes.</summary>
    Positive,

    /// <summary>The least-squares rule on all M samples.</summary>
    Intermediate,

    /// <summary>Real or complex weights on at most N nodes.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    Signed,

    /// <summary>Positive weights on as few nodes as could be found.</summary>
    Minimal,
}

/// <summary>The method that produced a rule's weights.</summary>
public enum RuleRoute
{
    /// <summary>Least-squares weights on random samples, pruned unless the rule is intermediate.</summary>
    LeastSquares,

    /// <summary>A nonnegative solve on random samples.</summary>
    NonnegativeSolve,

    /// <summary>Pruning of a given point set, or of the rule that the moments came from.</summary>
    Pruning,

    /// <summary>Removal of nodes, with the others moved to restore exactness.</summary>
    NodeElimination,

    /// <summary>Not recorded: the rule was read from a file that holds only nodes and weights.</summary>
    Unknown,
}

/// <summary>How exact a rule is, and how it was found. A figure that is not known is NaN.</summary>
public sealed record RuleEvidence
{
    /// <summary>What the rule promises.</summary>
    public RuleKind Kind { get; init; }

    /// <summary>The method that produced the weights.</summary>
    public RuleRoute Route { get; init; }

    /// <summary>N: the dimension of the space, after dependent functions are dropped.</summary>
    public int Dimension { get; init; }

    /// <summary>
    /// The largest |Σ w f − 𝓛(f)| / max(Σ |w f|, ∫ |g f| dμ) over the declared functions, measured
    /// afresh from the rule's nodes and weights.
    /// </summary>
    public double Residual { get; init; } = double.NaN;

    /// <summary>The estimated relative error of the moments that the rule was fitted to.</summary>
    public double MomentError { get; init; } = double.NaN;

    /// <summary>The condition number κ_W = Σ |w| / W, with coincident nodes combined.</summary>
    public double ConditionNumber { get; init; } = double.NaN;

    /// <summary>The seed of the random samples.</summary>
    public long Seed { get; init; }

    /// <summary>M: the number of points that the nodes were chosen from.</summary>
    public long Samples { get; init; }

    /// <summary>What a user should know before relying on the rule, a sentence each.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>The declaration that a rule was made for.</summary>
/// <param name="Attributes">Each attribute's name, such as <c>Basis</c>, and its text, in order.</param>
/// <param name="Parameters">The numeric parameters and constants that the attributes use.</param>
public sealed record RuleSource(ImmutableArray<KeyValuePair<string, string>> Attributes, ImmutableArray<KeyValuePair<string, double>> Parameters)
{
    internal static RuleSource None { get; } = new([], []);
}
