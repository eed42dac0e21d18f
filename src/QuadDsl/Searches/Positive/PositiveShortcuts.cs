namespace QuadDsl.Searches;

/// <summary>The routes to a positive rule that need no least squares.</summary>
internal static class PositiveShortcuts
{
    /// <summary>The rule, if one of the routes applies.</summary>
    /// <exception cref="NoRuleException">The functional is not real.</exception>
    public static QuadratureRule? Find(RuleRequest request)
    {
        request.RealMoments();
        return request.Verifier.RuleForZero() ?? OnNamedPoints(request) ?? FromSmallReferenceRule(request);
    }

    /// <summary>A functional of values at points may be a rule on those points.</summary>
    private static QuadratureRule? OnNamedPoints(RuleRequest request)
    {
        if (request.Basis.Specification.Integrals.Count > 0)
        {
            return null;
        }

        var points = FunctionalShape.NamedPoints(request);
        return points.Count > 0 ? new NonnegativeSearch(request).Solve(Candidates.At(request.Basis, points)).Rule : null;
    }

    /// <summary>The rule that gave the moments of an integral is positive and exact already. If it is small, it needs only the pruning.</summary>
    private static QuadratureRule? FromSmallReferenceRule(RuleRequest request)
    {
        if (!request.Draws.TakesAllAtoms || !FunctionalShape.IsPositiveIntegral(request))
        {
            return null;
        }

        var (samples, integral) = request.Draws.AllAtoms();
        var candidates = Candidates.From(samples);
        var (nodes, weights) = candidates.Prune(integral, request.Cancellation);
        return request.Verifier.Correct(nodes.Points, weights, RuleRoute.Pruning) ?? new NonnegativeSearch(request).Run(candidates);
    }
}
