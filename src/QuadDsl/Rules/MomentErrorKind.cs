namespace QuadDsl;

/// <summary>How far <see cref="RuleEvidence.MomentError"/> can be relied on.</summary>
public enum MomentErrorKind
{
    /// <summary>The rule's file does not say.</summary>
    Unknown,

    /// <summary>The moments come from numerical integration, which estimates its own error.</summary>
    Estimate,

    /// <summary>The moments are exact but for rounding: they come from an exact Gauss rule or a finite sum, or were given.</summary>
    Bound,
}
