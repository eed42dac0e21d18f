namespace QuadDsl.Searches;

/// <summary>The paper's least-squares rule: sample, fit, verify.</summary>
internal static class IntermediateSearch
{
    /// <summary>Nothing corrects this rule afterwards, so the fit is refined until rounding is all that is left.</summary>
    public const int Refinements = 4;

    public static QuadratureRule Run(RuleRequest request)
    {
        if (request.Draws.Count < request.Basis.Dimension)
        {
            throw new InvalidProblemException(
                $"{request.Draws.Count} samples are too few for a space of dimension {request.Basis.Dimension}.");
        }

        var samples = request.Draws.Draw();
        var weights = LeastSquaresWeights.Of(request, samples, Refinements);
        if (weights is not null && request.Verifier.Verify(samples.Points, weights, RuleRoute.LeastSquares) is { } rule)
        {
            return rule;
        }

        throw request.Verifier.NotFound(
            "least-squares rule", "The samples' Gram matrix is singular, or nearly so. Take more samples, or the induced sampler.");
    }
}
