using QuadDsl.CodeModel;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// The conditions of Bělík, Narayan and Turnage for one sampler. Each is about a tail, and so is decided by the exponents at
/// the sites: see <see cref="SamplerGrowth"/>. A verdict is only given if it is shown, and is otherwise undecided.
/// </summary>
internal sealed class Conditions
{
    private const SiteKinds WhereSecantGrows = SiteKinds.Poles | SiteKinds.RepresenterZeros;

    private static readonly TailVariable Secant = new("1/cos γ", "p_J", site => site.Secant);

    private static readonly Finding UnknownExponents =
        new(Verdict.Undecided, "The sampling density is given as code, so its exponents are not known.");

    private readonly Domain domain;
    private readonly SymbolicFunctions functions;
    private readonly Singularities singularities;
    private readonly Sampler? sampler;
    private readonly bool isDensityCode;
    private readonly SamplerGrowth growth;
    private readonly Reasons reasons;
    private readonly TailVariable amplification;

    /// <param name="domain">The measure.</param>
    /// <param name="functions">The paper's functions.</param>
    /// <param name="singularities">Their sites.</param>
    /// <param name="sampler">The sampler; null for the user's own.</param>
    /// <param name="isDensityCode">Whether the user's density is code, whose exponents are unknown.</param>
    public Conditions(Domain domain, SymbolicFunctions functions, Singularities singularities, Sampler? sampler, bool isDensityCode)
    {
        this.domain = domain;
        this.functions = functions;
        this.singularities = singularities;
        this.sampler = sampler;
        this.isDensityCode = isDensityCode;
        growth = new SamplerGrowth(sampler, isDensityCode, functions.HasInducedWeight);
        reasons = new Reasons(singularities.Sites, growth);
        amplification = new TailVariable("A", "q_J", growth.Amplification);
    }

    private Site Everywhere => functions.Everywhere;

    private SiteKinds WhereAmplificationGrows => KindsUnderSampler(standard: SiteKinds.Poles, induced: SiteKinds.RepresenterZeros);

    /// <summary>Whether Q is finite and J·p_J → 0.</summary>
    public Finding RelativeAdmissibility() => TogetherWithFiniteQ(SmallRelativeTail);

    /// <summary>Whether Q is finite and J·q_J → 0.</summary>
    public Finding AbsoluteAdmissibility() => TogetherWithFiniteQ(SmallAbsoluteTail);

    /// <summary>Whether |ω|/W is sub-exponential.</summary>
    public Finding Concentration()
    {
        if (sampler == Sampler.Mixture)
        {
            return new Finding(Verdict.Holds, "The mixture bounds |ω|/W by ‖L/W‖₁/(1 − θ).");
        }

        if (isDensityCode)
        {
            return UnknownExponents;
        }

        if (growth.ReferenceMagnitude(Everywhere).IsBounded)
        {
            return new Finding(Verdict.Holds, "|ω|/W is bounded, and so sub-exponential.");
        }

        // A pole of the basis only matters through L, or through a W that is induced.
        var poles = Everywhere.Representer.IsBounded && !functions.HasInducedWeight ? SiteKinds.None : SiteKinds.Poles;
        var kinds = SiteKinds.WeightZeros | KindsUnderSampler(standard: poles, induced: SiteKinds.RepresenterZeros);
        return singularities.Decide(kinds, growth.IsSubExponential, reasons.NotSubExponential, reasons.SubExponential());
    }

    /// <summary>K &lt; ∞.</summary>
    public Finding BoundedChristoffel() => Bounded(SiteKinds.Poles, site => site.Christoffel, "k");

    /// <summary>L_inf > 0.</summary>
    public Finding PositiveRepresenterInfimum() => Bounded(SiteKinds.RepresenterZeros, site => site.Representer.Pow(-1), "1/|L|");

    /// <summary>1/cos γ is bounded.</summary>
    public Finding BoundedSecant() => Bounded(WhereSecantGrows, Secant.Size, Secant.Name);

    /// <summary>A is bounded.</summary>
    public Finding BoundedAmplification() => Bounded(WhereAmplificationGrows, amplification.Size, amplification.Name);

    /// <summary>Q &lt; ∞.</summary>
    public Finding FiniteQ()
    {
        if (sampler is Sampler.Induced or Sampler.Mixture)
        {
            return new Finding(Verdict.Holds, "Q is at most N/θ.");
        }

        if (isDensityCode)
        {
            return UnknownExponents;
        }

        var kinds = KindsUnderSampler(standard: SiteKinds.Poles, induced: SiteKinds.None);
        return Bounded(kinds, site => site.Christoffel / growth.Density(site), sampler is null ? "k/τ²" : "k");
    }

    /// <summary>Whether the mixture's second part vanishes beside its first somewhere, so that Q reaches N/θ.</summary>
    public bool MixtureReachesBound() => singularities.Sites.Exists(site =>
        site.IsWitness && site.BasisNorm.HasLowerBound && (site.Alignment / site.BasisNorm / site.Weight).Upper.Trend < 0);

    /// <summary>L/W is integrable.</summary>
    public Finding IntegrableReference() => Integrable(SiteKinds.WeightZeros, site => site.Representer / site.Weight, "|L|/W");

    /// <summary>C_r &lt; ∞.</summary>
    public Finding FiniteMoment(double order)
    {
        var bounded = BoundedSecant();
        if (bounded.Holds)
        {
            return bounded;
        }

        // ρ is a probability, so a site at which 1/cos γ is bounded cannot make the mean infinite.
        Bounds Integrand(Site site) => site.Secant.IsBounded ? Bounds.Zero : site.Secant.Pow(order) * growth.Density(site);
        return isDensityCode ? UnknownExponents : Integrable(WhereSecantGrows, Integrand, Secant.Name);
    }

    /// <summary>The a of p_J ~ J^−a: infinite if it falls faster than any power, and NaN if it is not known.</summary>
    public double RelativeTailExponent() => TailExponent(Secant);

    /// <summary>The same for q_J.</summary>
    public double AbsoluteTailExponent() => TailExponent(amplification);

    /// <summary>Refuses a sampler whose law has infinite mass. A numerical integral can miss a slow divergence.</summary>
    public void RequireSamplerExists()
    {
        switch (sampler)
        {
            case null:
                RefuseIfFails("This sampler", Integrable(SiteKinds.None, growth.Density, "The sampling density"));
                break;
            case Sampler.Standard:
                RefuseIfFails("The standard sampler", FiniteMeasure());
                break;
            case Sampler.Mixture:
                RefuseIfFails("The mixture sampler", IntegrableReference());
                break;
        }
    }

    private static void RefuseIfFails(string name, Finding finiteMass)
    {
        if (finiteMass.Fails)
        {
            throw new InvalidProblemException($"{name} does not exist here. {finiteMass.Reason}.");
        }
    }

    private Finding TogetherWithFiniteQ(Func<Finding> tailCondition)
    {
        var finiteQ = FiniteQ();
        if (finiteQ.Holds)
        {
            return tailCondition();
        }

        if (finiteQ.Fails)
        {
            return new Finding(Verdict.Fails, $"Q is infinite: {finiteQ.Reason}.");
        }

        // Whatever Q is, a tail that is too heavy settles it.
        return !isDensityCode && tailCondition() is { Fails: true } failure ? failure : finiteQ;
    }

    private Finding SmallRelativeTail()
    {
        const string ByConstants = "K is finite and L_inf is positive, so p_J = 0 for large J.";
        bool hasConstants = BoundedChristoffel().Holds && PositiveRepresenterInfimum().Holds;
        if (BoundedSecant().Holds)
        {
            return new Finding(Verdict.Holds, hasConstants ? ByConstants : "cos γ is bounded away from zero, so p_J = 0 for large J.");
        }

        var direct = singularities.Decide(
            WhereSecantGrows,
            test: site => growth.HasSmallTail(site, site.Secant),
            failure: site => reasons.NotAdmissible(Secant, site),
            success: hasConstants ? ByConstants : reasons.Admissible(Secant));
        if (direct.Verdict == Verdict.Undecided && sampler == Sampler.Mixture && MixtureLemmaApplies())
        {
            return new Finding(
                Verdict.Holds, "The induced sampler is admissible and 1/W is square-integrable, so the mixture lemma applies.");
        }

        return direct;
    }

    /// <summary>The mixture is relatively admissible if the induced law is and 1/W is square-integrable.</summary>
    private bool MixtureLemmaApplies()
    {
        bool isSquareIntegrable = functions.HasInducedWeight
            || (Everywhere.Weight.HasLowerBound && FiniteMeasure().Holds)
            || Integrable(SiteKinds.WeightZeros, site => site.Weight.Pow(-2), "1/W²").Holds;
        var induced = new Conditions(domain, functions, singularities, Sampler.Induced, isDensityCode: false);
        return isSquareIntegrable && induced.RelativeAdmissibility().Holds;
    }

    /// <summary>∫ A² dρ = ‖𝓛‖² ∫ k/τ² dμ, which is finite on any set of finite measure if Q is.</summary>
    private Finding SmallAbsoluteTail()
    {
        if (FiniteMeasure().Holds)
        {
            return new Finding(Verdict.Holds, "Q and the measure are finite, so A is square-integrable and J·q_J → 0.");
        }

        Verdict Test(Site site)
        {
            bool hasFiniteMeasure = !site.Mass.Upper.TailIntegral().IsInfinite;
            return hasFiniteMeasure ? Verdict.Holds : growth.HasSmallTail(site, growth.Amplification(site));
        }

        return singularities.Decide(
            WhereAmplificationGrows, Test, site => reasons.NotAdmissible(amplification, site), reasons.Admissible(amplification));
    }

    /// <summary>∫ k dμ = N, so μ can only be infinite where k, and L with it, tends to zero.</summary>
    private Finding FiniteMeasure() => Everywhere.BasisNorm.HasLowerBound || IsMeasurePlainlyFinite()
        ? new Finding(Verdict.Holds, "μ is finite.")
        : Integrable(SiteKinds.RepresenterZeros, _ => Bounds.One, "The measure");

    private bool IsMeasurePlainlyFinite()
    {
        bool IsInfinite(FactorMeasure factor) =>
            factor is LawMeasure { Law: Law.Lebesgue } && !Bounds.Of(functions.Enclosure.Box[factor.First]).IsBounded;

        return !Array.Exists(domain.Factors, IsInfinite) && Array.TrueForAll(functions.MeasureDensities, functions.IsBounded);
    }

    private double TailExponent(TailVariable variable) => singularities.Sites
        .Select(site => growth.TailExponent(site, variable.Size(site)))
        .Aggregate(double.PositiveInfinity, Math.Min);

    /// <summary>The kinds of site at which a ratio with τ² below it can be unbounded.</summary>
    /// <param name="standard">Those under the standard sampler. The user's own has its zeros besides.</param>
    /// <param name="induced">Those under the induced sampler and the mixture, which only count if k can vanish.</param>
    private SiteKinds KindsUnderSampler(SiteKinds standard, SiteKinds induced) => sampler switch
    {
        null => standard | SiteKinds.DensityZeros,
        Sampler.Standard => standard,
        _ => Everywhere.BasisNorm.HasLowerBound ? SiteKinds.None : induced,
    };

    private Finding Bounded(SiteKinds kinds, Func<Site, Bounds> size, string name)
    {
        string success = $"{name} is bounded.";
        if (size(Everywhere).IsBounded)
        {
            return new Finding(Verdict.Holds, success);
        }

        Verdict Test(Site site) => size(site) switch
        {
            { IsBounded: true } => Verdict.Holds,
            { IsUnbounded: true } => Verdict.Fails,
            _ => Verdict.Undecided,
        };
        return singularities.Decide(kinds, Test, site => $"{name} {Reasons.Grows(size(site), site)}", success);
    }

    private Finding Integrable(SiteKinds kinds, Func<Site, Bounds> size, string name)
    {
        Verdict Test(Site site) => (size(site) * site.Mass).TailIntegral() switch
        {
            { Upper.IsInfinite: false } => Verdict.Holds,
            { Lower.IsInfinite: true } => Verdict.Fails,
            _ => Verdict.Undecided,
        };
        return singularities.Decide(kinds, Test, site => $"{name} has no finite integral {site.Place}", $"{name} is integrable.");
    }
}
