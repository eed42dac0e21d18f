using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>Whether the user's τ² is positive wherever k is, as every theorem assumes.</summary>
internal static class CoverageCondition
{
    private const string Failure = "The coverage condition fails: τ² is zero where k is not,";

    // Where the induced law has no more probability than this, τ² may merely underflow, far out in a tail.
    private const double NegligibleProbability = 1e-6;

    // Under a continuous measure, up to one node in so many may hit an isolated zero, which has no mass.
    private const int NodesPerIsolatedZero = 1000;

    /// <summary>From the exponents of a declared τ².</summary>
    public static Finding AtSites(Singularities singularities) => singularities.Decide(
        SiteKinds.DensityZeros, IsCovered, site => $"{Failure} {site.Place}.", "τ² is positive wherever k is, apart from isolated points.");

    /// <summary>From the values of τ², which can only show a failure.</summary>
    public static Finding AtNodes(List<FineNode> nodes, Domain domain)
    {
        var missed = nodes.FindAll(node => node.Values.SamplingDensity == 0 && node.Values.Christoffel > 0);
        double probability = missed.Sum(node => node.Mass * node.Values.InducedDensity);
        bool hasMass = domain.IsDiscrete || missed.Count > nodes.Count / NodesPerIsolatedZero;
        if (probability > NegligibleProbability && hasMass)
        {
            var heaviest = missed.MaxBy(node => node.Mass)!;
            return new Finding(Verdict.Fails, $"{Failure} as at {Text.Point(domain.Names, heaviest.Point)}.");
        }

        return new Finding(
            Verdict.Undecided,
            $"No region where τ² is zero and k is not was seen at {nodes.Count} nodes, which is only a numerical check.");
    }

    private static Verdict IsCovered(Site site)
    {
        if (site.BasisNorm.IsZero || site.Density.HasLowerBound)
        {
            return Verdict.Holds;
        }

        return site.Density.IsZero && site.BasisNorm.HasLowerBound ? Verdict.Fails : Verdict.Undecided;
    }
}
