using System.Collections.Immutable;
using QuadDsl.Bases;
using QuadDsl.Integration;

namespace QuadDsl.Searches;

/// <summary>The ways in which a rule can pass verification and still have fewer digits than its residual says.</summary>
internal static class AccuracyWarnings
{
    // Moments are worth a warning when they lose a digit against the tolerance, or against the default one if that is looser.
    private const double LostDigit = 10;
    private const double DefaultTolerance = 1e-12;

    // A combination of the functions can then lose half of its digits.
    private const double NearlyDependent = 1e8;

    /// <param name="integration">Where the moments came from.</param>
    /// <param name="basis">The basis that the rule is sought on.</param>
    /// <param name="functional">The declared functional, or the given one.</param>
    /// <param name="isConcentrated">Whether the functional's weight lives on a small part of that basis's inner product.</param>
    /// <param name="tolerance">The tolerance that was asked for.</param>
    public static ImmutableArray<string> For(
        IntegrationResult integration, SpaceBasis basis, Functional functional, bool isConcentrated, double tolerance)
    {
        List<string> warnings = [.. functional.IsGiven ? [] : integration.Caveats];
        string error = Text.Of(functional.Error, 2) + (integration.Moments.ErrorCause is { } cause ? $", as {cause}" : "");
        if (integration.HasQuasiRandomMoments && !functional.IsGiven)
        {
            warnings.Add(
                $"The moments come from quasi-Monte Carlo integration in {basis.Variables.Count} variables: "
                + $"the rule is exact only to their estimated relative error, {error}.");
        }
        else if (functional.Error > LostDigit * Math.Max(tolerance, DefaultTolerance))
        {
            warnings.Add($"The rule is exact only to the estimated relative error of its moments, {error}.");
        }

        if (basis.Orthonormal.Condition > NearlyDependent)
        {
            warnings.Add(
                "The declared functions are nearly dependent. The rule is exact on each, but loses digits on a combination in which "
                + "they cancel; polynomials(p) is a well-conditioned way to declare polynomials.");
        }

        if (integration.IsUnbalanced || isConcentrated)
        {
            warnings.Add(
                "The rule is exact on the orthonormal polynomials, but may lose digits on the highest powers, "
                + "which are far larger where the functional has little weight.");
        }

        return [.. warnings];
    }
}
