using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>Whether a real L is nowhere negative.</summary>
internal static class RepresenterSign
{
    // A negative value counts if cos γ there is above the noise of L's coefficients. That noise is a pessimistic
    // bound, so it is capped; and it is never taken below the rounding of the evaluation itself.
    private const double LeastNoise = 1e-13;
    private const double MostNoise = 1e-3;

    /// <summary>Whether interval arithmetic shows it.</summary>
    public static bool IsPlainlyNonnegative(SymbolicFunctions functions) =>
        new Tape(functions.Representer.Parts).Run<Interval>(functions.Enclosure.Box)[0].Low >= 0;

    /// <summary>From a search for a negative value, and from the signs at the sites.</summary>
    public static Finding Search(SymbolicRepresenter representer, Singularities singularities, PatternSearch search, Domain domain)
    {
        var mostNegative = search.Maximise(values => -Math.Sign(values.Representer.Real) * values.Alignment);
        if (mostNegative.Value > Math.Clamp(representer.Noise, LeastNoise, MostNoise))
        {
            return new Finding(Verdict.Fails, $"L is negative at {Text.Point(domain.Names, mostNegative.Point)}.");
        }

        if (singularities.Sites.Find(site => site is { IsWitness: true, Sign: < 0 }) is { } negative)
        {
            return new Finding(Verdict.Fails, $"L is negative {negative.Place}.");
        }

        // The search has seen every atom of a discrete measure. On a line, each piece has the sign of its ends.
        bool arePiecesNonnegative = singularities.IsOnLine
            && singularities.Sites.TrueForAll(site => site.Sign > 0 || site.Representer.IsZero);
        bool areZerosKnown = singularities.WhyIncomplete(SiteKinds.RepresenterZeros) is null;
        return areZerosKnown && (domain.IsDiscrete || arePiecesNonnegative)
            ? new Finding(Verdict.Holds, "The space is real, and L is negative nowhere between its zeros.")
            : new Finding(Verdict.Undecided, "The space is real, and a numerical search found no point where L is negative.");
    }
}
