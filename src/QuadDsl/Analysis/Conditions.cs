using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// The paper's conditions for one sampler, from the exponents at the sites. If Y grows along a site,
/// then P(Y² ≥ J) is the ρ-mass beyond the place where Y² = J; so J·P → 0 just if Y² times the mass
/// beyond tends to zero. That gives the paper's bounds d/2 on zeros and d/4 on poles, with the
/// measure's own exponents and the borderline cases too.
/// </summary>
/// <param name="survey">The sites.</param>
/// <param name="sampler">The sampler; null for the user's own.</param>
/// <param name="isOpaque">Whether the user's density is code, whose exponents are unknown.</param>
internal sealed class Conditions(Survey survey, Sampler? sampler, bool isOpaque)
{
    private const string Isolated = "the exponents at every pole, zero and tail";

    private readonly Site everywhere = survey.Expressions.Everywhere;

    /// <summary>K &lt; ∞.</summary>
    public Finding BoundedChristoffel => Bounded(Feature.Poles, site => site.Root.Pow(2), "k");

    /// <summary>L_inf > 0.</summary>
    public Finding SeparatedRepresenter => Bounded(Feature.RepresenterZeros, site => site.Representer.Pow(-1), "1/|L|");

    /// <summary>1/cos γ is bounded.</summary>
    public Finding BoundedSecant => Bounded(Feature.Poles | Feature.RepresenterZeros, Secant, "1/cos γ");

    public Finding BoundedAmplification => Bounded(Features(Feature.Poles, Feature.RepresenterZeros), Amplification, "A");

    /// <summary>Q &lt; ∞.</summary>
    public Finding FiniteQ => sampler is Sampler.Induced or Sampler.Mixture
        ? new(Verdict.Holds, "Q is at most N/θ.")
        : Opaque() ?? Bounded(Features(Feature.Poles, Feature.None), site => site.Root.Pow(2) / Density(site), sampler is null ? "k/τ²" : "k");

    /// <summary>Whether the mixture's second part vanishes beside its first somewhere, so that Q reaches N/θ.</summary>
    public bool MixtureReachesBound =>
        survey.Sites.Exists(site => site is { IsWitness: true, Root.Lower.IsZero: false } && (site.Alignment / site.Root / site.Weight).Upper.Trend < 0);

    /// <summary>L/W is integrable.</summary>
    public Finding IntegrableReference => Integrable(Feature.WeightZeros, site => site.Representer / site.Weight, "|L|/W");

    /// <summary>μ is finite.</summary>
    public Finding FiniteMeasure => !everywhere.Root.Lower.IsZero || IsPlainlyFinite()
        ? new(Verdict.Holds, "μ is finite.")
        : Integrable(Feature.RepresenterZeros, _ => Bounds.One, "The measure");

    /// <summary>The user's τ² is integrable.</summary>
    public Finding IntegrableDensity => Integrable(Feature.None, Density, "The sampling density");

    public Finding Relative => WithFiniteQ(() =>
    {
        string success = BoundedChristoffel.Verdict == Verdict.Holds && SeparatedRepresenter.Verdict == Verdict.Holds
            ? "K is finite and L_inf is positive, so p_J = 0 for large J."
            : BoundedSecant.Verdict == Verdict.Holds ? "cos γ is bounded away from zero, so p_J = 0 for large J."
            : Slowest(Secant, "1/cos γ", "p_J");
        return BoundedSecant.Verdict == Verdict.Holds ? new(Verdict.Holds, success)
            : ByMixtureLemma(survey.Decide(
                Feature.Poles | Feature.RepresenterZeros, site => HasSmallTail(site, Secant(site)), site => TooSlow(site, Secant, "1/cos γ", "p_J"), success));
    });

    // ∫ A² dρ = ‖𝓛‖² ∫ k/τ² dμ, which is finite on any set of finite measure.
    public Finding Absolute => WithFiniteQ(() => FiniteMeasure.Verdict == Verdict.Holds
        ? new(Verdict.Holds, "Q and the measure are finite, so A is square-integrable and J·q_J → 0.")
        : survey.Decide(
            Features(Feature.Poles, Feature.RepresenterZeros),
            site => site.Mass.Upper.Tail().IsInfinite ? HasSmallTail(site, Amplification(site)) : true,
            site => TooSlow(site, Amplification, "A", "q_J"),
            Slowest(Amplification, "A", "q_J")));

    public Finding Concentration => sampler == Sampler.Mixture ? new(Verdict.Holds, "The mixture bounds |ω|/W by ‖L/W‖₁/(1 − θ).")
        : Opaque() ?? (Magnitude(everywhere).IsBounded ? new(Verdict.Holds, "|ω|/W is bounded, and so sub-exponential.") : survey.Decide(
            Feature.WeightZeros | Features(everywhere.Representer.IsBounded && !HasInducedWeight ? Feature.None : Feature.Poles, Feature.RepresenterZeros),
            IsSubExponential,
            site => $"|ω|/W {Grows(Magnitude(site), site)}, where the probability left is {Beyond(site).Lower.Describe(site.IsTail)}, so its tail is heavier than exponential.",
            survey.Sites.TrueForAll(site => Magnitude(site).IsBounded)
                ? $"By {Isolated}, |ω|/W is bounded, and so sub-exponential."
                : $"By {Isolated}, |ω|/W grows no faster than the logarithm of the probability left, so it is sub-exponential."));

    private bool HasInducedWeight => survey.Expressions.Problem.Declaration.HasInducedWeight;

    public static Bounds Secant(Site site) => site.Alignment.Pow(-1);

    public Bounds Amplification(Site site) => sampler switch
    {
        Sampler.Induced => site.Root.Pow(-1),
        Sampler.Mixture => (site.Root + (site.Alignment / site.Weight)).Pow(-1),
        _ => site.Root / Density(site),
    };

    /// <summary>C_r &lt; ∞.</summary>
    public Finding FiniteMoment(double order) => BoundedSecant is { Verdict: Verdict.Holds } bounded ? bounded
        : Opaque() ?? Integrable(Feature.Poles | Feature.RepresenterZeros, site => Secant(site).IsBounded ? Bounds.Zero : Secant(site).Pow(order) * Density(site), "1/cos γ");

    /// <summary>The a of P(Y² ≥ J) ~ J^−a: infinite if the tail falls faster than any power, and NaN if it is not known.</summary>
    public double TailExponent(Func<Site, Bounds> size) => survey.Sites.Select(site => TailExponent(site, size(site))).Append(double.PositiveInfinity).Aggregate(Math.Min);

    private static string Grows(Bounds size, Site site) => size.Lower.IsInfinite
        ? $"is infinite on a set of positive measure {site.Place}"
        : $"grows as {(size.Lower.IsZero ? size.Upper : size.Lower).Describe(site.IsTail)} {site.Place}";

    private static bool? Either(bool holds, bool fails) => holds ? true : fails ? false : null;

    /// <summary>The kinds of site that matter: some under the standard sampler, others under the induced if k can vanish, and all under the user's.</summary>
    private Feature Features(Feature standard, Feature induced) => sampler switch
    {
        null => standard | Feature.DensityZeros,
        Sampler.Standard => standard,
        _ => everywhere.Root.Lower.IsZero ? induced : Feature.None,
    };

    private Bounds Density(Site site) => sampler switch
    {
        null => isOpaque ? Bounds.Unknown : site.Density,
        Sampler.Standard => Bounds.One,
        Sampler.Induced => site.Root.Pow(2),
        _ => site.Root.Pow(2) + (site.Representer / site.Weight),
    };

    /// <summary>|ω|/W, written in two ways, since the bounds on a product forget that its factors move together.</summary>
    private Bounds Magnitude(Site site) => (site.Representer / Density(site) / site.Weight).Meet(
        sampler == Sampler.Induced && HasInducedWeight ? site.Alignment : site.Alignment * Amplification(site) / site.Weight);

    /// <summary>The ρ-mass from t on.</summary>
    private Bounds Beyond(Site site) => (Density(site) * site.Mass).Tail();

    /// <summary>Where k or τ² is zero no sample falls, and the paper's conventions make every ratio harmless.</summary>
    private bool IsIdle(Site site) => site.Root.IsZero || Density(site).IsZero;

    private bool? HasSmallTail(Site site, Bounds size) => (size.Pow(2) * Beyond(site)) is var product
        ? Either(IsIdle(site) || size.IsBounded || product.Upper.Trend < 0, size.Lower.IsInfinite || (size.IsUnbounded && product.Lower.Trend >= 0))
        : null;

    /// <summary>P(Z ≥ z) ≤ exp(−z/c) for some c just if Z grows no faster than −ln of the mass beyond.</summary>
    private bool? IsSubExponential(Site site)
    {
        static Growth Log(Growth mass) => mass.IsZero ? Growth.Infinite : mass.Trend >= 0 ? Growth.One : mass.Logarithm.First().Growth ?? Growth.One;
        var (size, beyond) = (Magnitude(site), Beyond(site));
        return Either(IsIdle(site) || Growth.Compare(size.Upper, Log(beyond.Upper)) <= 0, Growth.Compare(size.Lower, Log(beyond.Lower)) > 0);
    }

    private double TailExponent(Site site, Bounds size) => IsIdle(site) || size.IsBounded ? double.PositiveInfinity
        : size.Lower.IsInfinite ? 0
        : size.Upper.IsInfinite || Beyond(site).Upper.IsInfinite ? double.NaN
        : -Growth.Exponent(Beyond(site).Upper, size.Upper) / 2;

    private string TooSlow(Site site, Func<Site, Bounds> size, string name, string tail) => size(site).Lower.IsInfinite
        ? $"L is zero {site.Place} on a set of positive probability where k is not, so {tail} does not tend to 0."
        : $"{name} {Grows(size(site), site)}{Cause(site)}, so {tail} falls "
            + (-Growth.Exponent(Beyond(site).Lower, size(site).Lower) / 2 is > 0 and var exponent ? $"only as J^-{Text.Of(exponent, 4)}" : "more slowly than any power")
            + $" and J·{tail} does not tend to 0.";

    private string Slowest(Func<Site, Bounds> size, string name, string tail) =>
        survey.Sites.Where(site => !IsIdle(site) && !size(site).IsBounded).MinBy(site => TailExponent(site, size(site))) is not { } worst ? $"By {Isolated}, {name} is bounded."
        : $"At worst {name} {Grows(size(worst), worst)}{Cause(worst)}, so {tail} falls "
            + (TailExponent(worst, size(worst)) is var exponent && double.IsFinite(exponent) ? $"as J^-{Text.Of(exponent, 4)}" : "faster than any power")
            + $" and J·{tail} → 0.";

    private static string Cause(Site site) => site switch
    {
        { IsTail: false, Root.Upper.Trend: 0, Representer.Upper.Plain: ( < 0 and var power, 0) } => $" (L has a zero of order {Text.Of(-power)})",
        { IsTail: false, Representer.Upper.Trend: 0, Root.Upper.Plain: ( > 0 and var power, 0) } => $" (the basis has a pole of order {Text.Of(power)})",
        _ => "",
    };

    private Finding Bounded(Feature features, Func<Site, Bounds> size, string name) => size(everywhere).IsBounded ? new(Verdict.Holds, $"{name} is bounded.") : survey.Decide(
        features, site => Either(size(site).IsBounded, size(site).IsUnbounded), site => $"{name} {Grows(size(site), site)}", $"{name} is bounded.");

    private Finding Integrable(Feature features, Func<Site, Bounds> size, string name) => survey.Decide(
        features,
        site => (size(site) * site.Mass).Tail() is var tail ? Either(!tail.Upper.IsInfinite, tail.Lower.IsInfinite) : null,
        site => $"{name} has no finite integral {site.Place}",
        $"{name} is integrable.");

    private Finding WithFiniteQ(Func<Finding> rest) => FiniteQ switch
    {
        { Verdict: Verdict.Fails, Reason: var reason } => new(Verdict.Fails, $"Q is infinite: {reason}."),
        { Verdict: Verdict.Undecided } open => !isOpaque && rest() is { Verdict: Verdict.Fails } failure ? failure : open,
        _ => rest(),
    };

    /// <summary>The mixture is admissible if the induced law is and 1/W is square-integrable; and never if the induced law, which it contains, is not.</summary>
    private Finding ByMixtureLemma(Finding direct)
    {
        bool applies = HasInducedWeight || (!everywhere.Weight.Lower.IsZero && FiniteMeasure.Verdict == Verdict.Holds)
            || Integrable(Feature.WeightZeros, site => site.Weight.Pow(-2), "").Verdict == Verdict.Holds;
        return direct.Verdict == Verdict.Undecided && sampler == Sampler.Mixture && applies && new Conditions(survey, Sampler.Induced, false).Relative.Verdict == Verdict.Holds
            ? new(Verdict.Holds, "The induced sampler is admissible and 1/W is square-integrable, so the mixture lemma applies.")
            : direct;
    }

    private Finding? Opaque() => isOpaque ? new(Verdict.Undecided, "The sampling density is given as code, so its exponents are not known.") : null;

    private bool IsPlainlyFinite()
    {
        var expressions = survey.Expressions;
        bool IsEndless(FactorMeasure factor) => factor is LawMeasure { Law: Law.Lebesgue } && !Bounds.Of(expressions.Region.Box[factor.First]).IsBounded;
        return !Array.Exists(expressions.Problem.Domain.Factors, IsEndless) && expressions.Problem.Domain.Densities.All(density => expressions.IsBounded(density.Node));
    }
}
