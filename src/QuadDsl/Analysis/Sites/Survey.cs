using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The sites of a problem, and the kinds of site of which some may have been missed.</summary>
internal sealed class Survey(Expressions expressions)
{
    private readonly List<(Feature Feature, string Reason)> gaps = [];

    public Expressions Expressions => expressions;

    public List<Site> Sites { get; } = [];

    /// <summary>On a line: where pieces end, in order, and whether a function is singular or zero there.</summary>
    public SortedDictionary<double, bool> Breaks { get; } = [];

    public static Survey Of(Expressions expressions, CancellationToken cancellation)
    {
        var survey = new Survey(expressions);
        if (expressions.Problem.Domain.Factors is [LawMeasure { IsDiscrete: false } law])
        {
            new LineSurvey(survey, law.Axis, cancellation).Run();
        }
        else
        {
            new SpatialSurvey(survey, cancellation).Run();
        }

        if (!expressions.Representer.IsReliable)
        {
            survey.Miss(Feature.RepresenterZeros, "L is known to too few digits to say where it vanishes");
        }

        return survey;
    }

    public void Miss(Feature feature, string reason) => gaps.Add((feature & ~expressions.Absent, reason));

    /// <summary>Why sites of these kinds may be missing; null if none is.</summary>
    public string? Gap(Feature features) => gaps.Find(gap => (gap.Feature & features) != 0).Reason;

    /// <summary>A property of the whole domain, from its truth at each site. A failure needs one witness; to hold, it needs all the sites.</summary>
    /// <param name="features">The kinds of site at which it could fail.</param>
    /// <param name="test">Its truth at a site; null if the bounds there do not tell.</param>
    /// <param name="failure">The sentence for a site at which it fails.</param>
    /// <param name="success">The sentence if it holds.</param>
    public Finding Decide(Feature features, Func<Site, bool?> test, Func<Site, string> failure, string success) =>
        Sites.Find(site => site.IsWitness && test(site) == false) is { } witness ? new(Verdict.Fails, failure(witness))
        : Gap(features) is { } gap ? new(Verdict.Undecided, $"No counterexample was found, but {gap}.")
        : Sites.Find(site => test(site) != true) is { } open ? new(Verdict.Undecided, $"The exponents {open.Place} could not be established.")
        : new(Verdict.Holds, success);
}
