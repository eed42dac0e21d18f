using System.Collections.Immutable;

namespace QuadDsl;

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

    /// <summary>The relative error of the moments that the rule was fitted to.</summary>
    public double MomentError { get; init; } = double.NaN;

    /// <summary>Whether <see cref="MomentError"/> is a bound or an estimate.</summary>
    public MomentErrorKind MomentErrorKind { get; init; }

    /// <summary>
    /// The natural logarithm of the mass that the measure was divided by; NaN without <see cref="NormalizeAttribute"/>.
    /// </summary>
    public double LogMass { get; init; } = double.NaN;

    /// <summary>The condition number κ_W = Σ |w| / W, with coincident nodes combined.</summary>
    public double ConditionNumber { get; init; } = double.NaN;

    /// <summary>The seed of the random samples.</summary>
    public long Seed { get; init; }

    /// <summary>M: the number of points that the nodes were chosen from.</summary>
    public long Samples { get; init; }

    /// <summary>What a user should know before relying on the rule, a sentence each.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
