namespace QuadDsl.Integration;

/// <summary>One way to get the moments of a basis.</summary>
internal interface IMomentMethod
{
    /// <summary>The moments; null if this method does not suit the problem.</summary>
    IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation);
}

/// <summary>Chooses how moments are computed. docs/accuracy.md says what each method achieves.</summary>
internal static class MomentMethods
{
    /// <summary>The cheapest and most accurate come first. The last suits every problem.</summary>
    private static readonly IMomentMethod[] InOrder =
    [
        new ProductMethod(),
        new ExactGaussMethod(),
        new SmoothGaussMethod(),
        new GridMethod(),
        new AdaptiveMethod(),
        new QuasiMonteCarloMethod(),
    ];

    public static IntegrationResult Integrate(MomentProblem problem, CancellationToken cancellation)
    {
        var result = InOrder.Select(method => method.TryIntegrate(problem, cancellation)).OfType<IntegrationResult>().First();
        if (problem.Specification.Integrals.Count > 0)
        {
            result.Moments.Error += problem.Domain.Normalisation?.Error ?? 0;
        }

        return result;
    }
}
