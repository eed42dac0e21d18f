using QuadDsl.Analysis;

namespace QuadDsl;

// The hypotheses of the theorems.
public sealed partial class ProblemAnalysis
{
    /// <summary>Whether τ² is positive wherever k is, as every theorem assumes.</summary>
    public Finding Coverage => field ??= DecideCoverage();

    /// <summary>
    /// Whether V is closed under conjugation, 𝓛 is real-preserving and L ≥ 0: then the limiting weights are nonnegative.
    /// </summary>
    public Finding NonnegativePair => field ??= DecideNonnegativePair();

    /// <summary>Whether Q is finite and J·p_J → 0, which gives the weights relative accuracy.</summary>
    public Finding RelativeAdmissibility => field ??= DecideRelativeAdmissibility();

    /// <summary>Whether Q is finite and J·q_J → 0, which gives the weights absolute accuracy.</summary>
    public Finding AbsoluteAdmissibility => field ??= Coverage.Fails ? Coverage : Conditions.AbsoluteAdmissibility();

    /// <summary>Whether |ω|/W is sub-exponential under the sampler, which bounds the condition number.</summary>
    public Finding ReferenceWeightConcentration => field ??= FunctionalNorm > 0
        ? Conditions.Concentration()
        : new Finding(Verdict.Holds, "The functional is zero, and so is ω.");

    private Finding DecideCoverage()
    {
        if (density is null)
        {
            return new Finding(Verdict.Holds, "This sampler's density is positive wherever k is.");
        }

        // The values come first, since evaluating them refuses a negative density.
        var numerical = CoverageCondition.AtNodes(Nodes, Domain);
        if (density.Expression is null)
        {
            return numerical;
        }

        var symbolic = CoverageCondition.AtSites(Singularities);
        return symbolic.Verdict == Verdict.Undecided ? numerical : symbolic;
    }

    private Finding DecideNonnegativePair()
    {
        if (!Basis.IsClosed)
        {
            return new Finding(Verdict.Fails, "The space is not closed under conjugation.");
        }

        if (!Functional.IsRealPreserving)
        {
            return new Finding(Verdict.Fails, "The functional is not real on the real functions.");
        }

        if (FunctionalNorm == 0 || RepresenterSign.IsPlainlyNonnegative(Functions))
        {
            return new Finding(Verdict.Holds, "The space is real, and the form of L shows that it is nowhere negative.");
        }

        return RepresenterSign.Search(Functions.Representer, Singularities, Search, Domain);
    }

    private Finding DecideRelativeAdmissibility()
    {
        if (Coverage.Fails)
        {
            return Coverage;
        }

        return FunctionalNorm > 0
            ? Conditions.RelativeAdmissibility()
            : new Finding(Verdict.Undecided, "The functional is zero, so cos γ is not defined.");
    }
}
