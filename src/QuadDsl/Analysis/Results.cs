using System.Numerics;

namespace QuadDsl;

/// <summary>Whether a condition of the theory is met.</summary>
public enum Verdict
{
    /// <summary>Neither could be shown.</summary>
    Undecided,

    /// <summary>It is met.</summary>
    Holds,

    /// <summary>It is not met.</summary>
    Fails,
}

/// <summary>What is asked of a least-squares rule, to within a tolerance σ.</summary>
public enum Guarantee
{
    /// <summary>‖G − I‖ ≤ σ.</summary>
    Gramian,

    /// <summary>|M w − ω| ≤ σ |ω| at every node.</summary>
    RelativeError,

    /// <summary>|M w − ω| ≤ σ at every node.</summary>
    AbsoluteError,

    /// <summary>Σ |w| / W ≤ (1 + σ) ‖L/W‖₁. The theorem's bound has a further term of order 1/√M, whose constant is unknown.</summary>
    Stability,

    /// <summary>No weight is negative.</summary>
    Positivity,
}

/// <summary>A verdict with its reason.</summary>
/// <param name="Verdict">The verdict.</param>
/// <param name="Reason">A sentence.</param>
public sealed record Finding(Verdict Verdict, string Reason)
{
    internal bool Holds => Verdict == Verdict.Holds;

    internal bool Fails => Verdict == Verdict.Fails;
}

/// <summary>A quantity of the theory.</summary>
/// <param name="Value">Its value: infinite if the exponents show that, and NaN if it is not known to be finite.</param>
/// <param name="IsExact">Whether it follows from a formula or from the exponents. If not, it is a numerical estimate.</param>
public readonly record struct Estimate(double Value, bool IsExact);

/// <summary>The sample sizes for which a theorem gives its guarantee. They are infinite if they pass the range of doubles.</summary>
/// <param name="Threshold">The least J that the proof can use; NaN for the Gramian bound, which has none.</param>
/// <param name="Least">The least M.</param>
/// <param name="Most">The greatest M: with more samples, one of them is too likely to fall where weights are amplified.</param>
public sealed record SampleWindow(double Threshold, double Least, double Most);

/// <summary>The paper's functions at one point.</summary>
/// <param name="Christoffel">k.</param>
/// <param name="Representer">L.</param>
/// <param name="InducedDensity">k/N.</param>
/// <param name="SamplingDensity">τ².</param>
/// <param name="ApproximationWeight">W.</param>
/// <param name="ReferenceWeight">ω = conj(L)/τ², the limit of M w.</param>
/// <param name="Alignment">cos γ = |L| / (‖𝓛‖ √k).</param>
/// <param name="Amplification">A = ‖𝓛‖ √k / τ².</param>
/// <param name="ReferenceMagnitude">|ω| / W.</param>
public sealed record PointAnalysis(
    double Christoffel,
    Complex Representer,
    double InducedDensity,
    double SamplingDensity,
    double ApproximationWeight,
    Complex ReferenceWeight,
    double Alignment,
    double Amplification,
    double ReferenceMagnitude);

/// <summary>
/// The statistics of many independent least-squares rules. A trial with a singular Gramian counts as infinite in each quantile.
/// </summary>
/// <param name="Concentrated">The share with ‖G − I‖ ≤ 1/2.</param>
/// <param name="MedianConditionNumber">The median of Σ |w|, unweighted.</param>
/// <param name="MedianRelativeError">The median of max |M w − ω| / |ω|.</param>
/// <param name="MedianAbsoluteError">The median of max |M w − ω|.</param>
/// <param name="LargestWeight">The 95th percentile of max |M w|.</param>
/// <param name="Positive">The share with no negative weight.</param>
/// <param name="Singular">The number whose Gramian is singular in double precision.</param>
public sealed record TrialSummary(
    double Concentrated,
    double MedianConditionNumber,
    double MedianRelativeError,
    double MedianAbsoluteError,
    double LargestWeight,
    double Positive,
    int Singular);
