namespace QuadDsl.Analysis;

/// <summary>
/// How the functions that depend on the sampler grow at a site, and what that says of their tails. If Y grows along a site,
/// then P(Y² ≥ J) is the ρ-mass beyond the place where Y² = J; so J·P → 0 just if Y² times the mass
/// beyond tends to zero. That gives the paper's bounds d/2 on zeros and d/4 on poles, with the
/// measure's own exponents and the borderline cases too.
/// </summary>
/// <param name="sampler">The sampler; null for the user's own.</param>
/// <param name="isDensityCode">Whether the user's density is code, whose exponents are unknown.</param>
/// <param name="hasInducedWeight">Whether W⁻² = k/N.</param>
internal sealed class SamplerGrowth(Sampler? sampler, bool isDensityCode, bool hasInducedWeight)
{
    /// <summary>τ².</summary>
    public Bounds Density(Site site) => sampler switch
    {
        null => isDensityCode ? Bounds.Unknown : site.Density,
        Sampler.Standard => Bounds.One,
        Sampler.Induced => site.Christoffel,
        _ => site.Christoffel + (site.Representer / site.Weight),
    };

    /// <summary>A = √k/τ², with √k cancelled where it can be: the bounds on a ratio forget that its parts move together.</summary>
    public Bounds Amplification(Site site) => sampler switch
    {
        Sampler.Induced => site.BasisNorm.Pow(-1),
        Sampler.Mixture => (site.BasisNorm + (site.Alignment / site.Weight)).Pow(-1),
        _ => site.BasisNorm / Density(site),
    };

    /// <summary>|ω|/W, from both |L|/(τ² W) and A cos γ/W, since either may give the tighter bounds.</summary>
    public Bounds ReferenceMagnitude(Site site)
    {
        var fromRepresenter = site.Representer / Density(site) / site.Weight;
        bool amplificationIsWeight = sampler == Sampler.Induced && hasInducedWeight;
        var fromAlignment = amplificationIsWeight ? site.Alignment : site.Alignment * Amplification(site) / site.Weight;
        return fromRepresenter.Intersect(fromAlignment);
    }

    /// <summary>The ρ-mass from t on.</summary>
    public Bounds ProbabilityBeyond(Site site) => (Density(site) * site.Mass).TailIntegral();

    /// <summary>Where k or τ² is zero no sample falls, and the paper's conventions make every ratio harmless.</summary>
    public bool IsNeverSampled(Site site) => site.BasisNorm.IsZero || Density(site).IsZero;

    /// <summary>Whether J·P(Y² ≥ J) → 0, for a Y of this size.</summary>
    public Verdict HasSmallTail(Site site, Bounds size)
    {
        var product = size.Pow(2) * ProbabilityBeyond(site);
        if (IsNeverSampled(site) || size.IsBounded || product.Upper.Trend < 0)
        {
            return Verdict.Holds;
        }

        bool fails = size.Lower.IsInfinite || (size.IsUnbounded && product.Lower.Trend >= 0);
        return fails ? Verdict.Fails : Verdict.Undecided;
    }

    /// <summary>For Z = |ω|/W: P(Z ≥ z) ≤ exp(−z/c) for some c just if Z grows no faster than −ln of the mass beyond.</summary>
    public Verdict IsSubExponential(Site site)
    {
        var size = ReferenceMagnitude(site);
        var beyond = ProbabilityBeyond(site);
        if (IsNeverSampled(site) || Growth.Compare(size.Upper, MinusLog(beyond.Upper)) <= 0)
        {
            return Verdict.Holds;
        }

        return Growth.Compare(size.Lower, MinusLog(beyond.Lower)) > 0 ? Verdict.Fails : Verdict.Undecided;
    }

    /// <summary>The a of P(Y² ≥ J) ~ J^−a: infinite if the tail falls faster than any power, and NaN if it is not known.</summary>
    public double TailExponent(Site site, Bounds size)
    {
        if (IsNeverSampled(site) || size.IsBounded)
        {
            return double.PositiveInfinity;
        }

        if (size.Lower.IsInfinite)
        {
            return 0;
        }

        var beyond = ProbabilityBeyond(site);
        return size.Upper.IsInfinite || beyond.Upper.IsInfinite ? double.NaN : TailExponent(beyond.Upper, size.Upper);
    }

    /// <summary>The a of probability ~ (size²)^−a.</summary>
    public static double TailExponent(Growth probability, Growth size) => -Growth.Exponent(probability, size) / 2;

    /// <summary>The growth of −ln of a probability. ln ln t, which a growth cannot hold, counts as a constant.</summary>
    private static Growth MinusLog(Growth probability)
    {
        if (probability.IsZero)
        {
            return Growth.Infinite;
        }

        if (probability.Trend >= 0)
        {
            return Growth.One;
        }

        var lead = probability.Logarithm[0];
        return lead.IsLogLog ? Growth.One : Growth.Of(lead.P, lead.Q);
    }
}
