namespace QuadDsl.Analysis;

/// <summary>A function Y whose tail P(Y² ≥ J) decides a kind of admissibility.</summary>
/// <param name="Name">Y, as the paper writes it.</param>
/// <param name="Tail">Its tail, as the paper writes it.</param>
/// <param name="Size">Its size at a site.</param>
internal sealed record TailVariable(string Name, string Tail, Func<Site, Bounds> Size);

/// <summary>The sentences that explain a verdict by the exponents.</summary>
internal sealed class Reasons(List<Site> sites, SamplerGrowth growth)
{
    private const string ByExponents = "By the exponents at every pole, zero and tail";
    private const int ExponentDigits = 4;

    /// <summary>A predicate such as "grows as δ^-0.3 near x = 0".</summary>
    public static string Grows(Bounds size, Site site)
    {
        if (size.Lower.IsInfinite)
        {
            return $"is infinite on a set of positive measure {site.Place}";
        }

        return $"grows as {GrowthText.Of(size.HasLowerBound ? size.Lower : size.Upper, site.IsTail)} {site.Place}";
    }

    public string NotAdmissible(TailVariable variable, Site site)
    {
        var size = variable.Size(site);
        string tail = variable.Tail;
        if (size.Lower.IsInfinite)
        {
            return $"L is zero {site.Place} on a set of positive probability where k is not, so {tail} does not tend to 0.";
        }

        double exponent = SamplerGrowth.TailExponent(growth.ProbabilityBeyond(site).Lower, size.Lower);
        string rate = exponent > 0 ? $"only as J^-{Text.Of(exponent, ExponentDigits)}" : "more slowly than any power";
        return $"{variable.Name} {Grows(size, site)}{Cause(site)}, so {tail} falls {rate} and J·{tail} does not tend to 0.";
    }

    /// <summary>Names the site with the heaviest tail.</summary>
    public string Admissible(TailVariable variable)
    {
        double Exponent(Site site) => growth.TailExponent(site, variable.Size(site));
        var worst = sites.Where(site => !growth.IsNeverSampled(site) && !variable.Size(site).IsBounded).MinBy(Exponent);
        if (worst is null)
        {
            return $"{ByExponents}, {variable.Name} is bounded.";
        }

        double exponent = Exponent(worst);
        string rate = double.IsFinite(exponent) ? $"as J^-{Text.Of(exponent, ExponentDigits)}" : "faster than any power";
        string tail = variable.Tail;
        return $"At worst {variable.Name} {Grows(variable.Size(worst), worst)}{Cause(worst)}, so {tail} falls {rate} and J·{tail} → 0.";
    }

    public string NotSubExponential(Site site)
    {
        string probability = GrowthText.Of(growth.ProbabilityBeyond(site).Lower, site.IsTail);
        return $"|ω|/W {Grows(growth.ReferenceMagnitude(site), site)}, where the probability left is {probability}, "
            + "so its tail is heavier than exponential.";
    }

    public string SubExponential() => sites.TrueForAll(site => growth.ReferenceMagnitude(site).IsBounded)
        ? $"{ByExponents}, |ω|/W is bounded, and so sub-exponential."
        : $"{ByExponents}, |ω|/W grows no faster than the logarithm of the probability left, so it is sub-exponential.";

    /// <summary>A remark for a site that is a plain zero or a plain pole.</summary>
    private static string Cause(Site site)
    {
        if (site.IsTail)
        {
            return "";
        }

        var basis = site.BasisNorm.Upper;
        var representer = site.Representer.Upper;
        if (basis.Trend == 0 && representer.PowerLaw is { Power: < 0, Log: 0 } zero)
        {
            return $" (L has a zero of order {Text.Of(-zero.Power)})";
        }

        if (representer.Trend == 0 && basis.PowerLaw is { Power: > 0, Log: 0 } pole)
        {
            return $" (the basis has a pole of order {Text.Of(pole.Power)})";
        }

        return "";
    }
}
