using QuadDsl.Measures;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>The sites of a problem, and the kinds of site of which some may have been missed.</summary>
/// <param name="ruledOut">The kinds that cannot occur, and so cannot be missed.</param>
internal sealed class Singularities(SiteKinds ruledOut)
{
    private readonly List<(SiteKinds Kinds, string Reason)> omissions = [];

    public List<Site> Sites { get; } = [];

    /// <summary>On a line: where analytic pieces end, in order, and whether a function is singular or zero there.</summary>
    public SortedDictionary<double, bool> Breakpoints { get; } = [];

    /// <summary>Whether the measure is one continuous variable.</summary>
    public bool IsOnLine => Breakpoints.Count > 0;

    /// <summary>Searches for the sites, by the method that suits the measure.</summary>
    public static Singularities Find(
        SymbolicFunctions functions, Domain domain, SamplingLaws laws, IntegrationAdapter integration, CancellationToken cancellation)
    {
        var found = new Singularities(functions.RuledOut);
        if (domain.Factors is [LawMeasure { IsDiscrete: false } law])
        {
            new LineBreakpoints(functions, law.Axis, integration, found, cancellation).AddAll();
            new LineSites(functions, domain.Names[0], law.Axis, found, cancellation).AddAll();
        }
        else
        {
            var spatial = new SpatialSites(functions, domain, new ProbePoints(domain, functions.Enclosure, laws), found, cancellation);
            if (domain.IsDiscrete)
            {
                new AtomSites(functions, domain.Names, laws.Basis.Dimension, found).AddAll(laws.Atoms);
            }

            if (!domain.IsDiscrete || !integration.HasDeterministicRule)
            {
                spatial.AddPolesAndZeros();
            }

            spatial.AddTails();
        }

        if (!functions.Representer.IsReliable)
        {
            found.MayHaveMissed(SiteKinds.RepresenterZeros, "L is known to too few digits to say where it vanishes");
        }

        return found;
    }

    public void MayHaveMissed(SiteKinds kinds, string reason) => omissions.Add((kinds & ~ruledOut, reason));

    /// <summary>Why sites of these kinds may be missing; null if none is.</summary>
    public string? WhyIncomplete(SiteKinds kinds) => omissions.Find(omission => (omission.Kinds & kinds) != 0).Reason;

    /// <summary>
    /// A property of the whole domain, from its truth at each site. A failure needs one witness; to hold, it needs all the sites.
    /// </summary>
    /// <param name="kinds">The kinds of site at which it could fail.</param>
    /// <param name="test">Its truth at a site.</param>
    /// <param name="failure">The sentence for a site at which it fails.</param>
    /// <param name="success">The sentence if it holds.</param>
    public Finding Decide(SiteKinds kinds, Func<Site, Verdict> test, Func<Site, string> failure, string success)
    {
        if (Sites.Find(site => site.IsWitness && test(site) == Verdict.Fails) is { } witness)
        {
            return new Finding(Verdict.Fails, failure(witness));
        }

        if (WhyIncomplete(kinds) is { } reason)
        {
            return new Finding(Verdict.Undecided, $"No counterexample was found, but {reason}.");
        }

        if (Sites.Find(site => test(site) != Verdict.Holds) is { } open)
        {
            return new Finding(Verdict.Undecided, $"The exponents {open.Place} could not be established.");
        }

        return new Finding(Verdict.Holds, success);
    }
}
