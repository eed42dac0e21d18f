using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// A reference rule with no error but rounding: a product of Gauss rules where all is polynomial, and of atoms where it
/// is discrete.
/// </summary>
internal sealed class ExactGaussMethod : IMomentMethod
{
    // A rule is taken if it has few nodes, or if its Gram matrix takes no more products than a minute allows.
    private const double FewNodes = 1e5;
    private const double MostWork = 2e11;

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        // A single law is left to adaptive integration, whose panels also give its exact sampler.
        if (problem.Domain.Factors is [LawMeasure]
            || TryBuild(problem, problem.Specification.FunctionCount, leastDegree: 0, cancellation) is not { } reference)
        {
            return null;
        }

        return IntegrationResult.From(problem, reference, PolynomialFit.To(reference, problem.IsOnSphere, cancellation), cancellation);
    }

    /// <summary>The rule; null if something is not polynomial, or the rule would be too large.</summary>
    /// <param name="problem">What to integrate.</param>
    /// <param name="functions">The size of the basis.</param>
    /// <param name="leastDegree">A degree to be exact for in any case, which makes the rule finer.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ReferenceRule? TryBuild(MomentProblem problem, int functions, int leastDegree, CancellationToken cancellation)
    {
        var gauss = new GaussProduct(problem, cancellation);
        if (!gauss.ExactDegrees.Values.All(double.IsFinite) || !gauss.Exists)
        {
            return null;
        }

        int Degree(FactorMeasure factor) => Math.Max((int)gauss.ExactDegrees[factor], leastDegree);
        double count = gauss.Count(Degree);
        bool isAffordable = count <= Limits.Samples
            && (problem.Domain.AxisCount == 0 || count <= FewNodes || count * functions * functions <= MostWork);
        return isAffordable ? gauss.Build(Degree, isExact: true) : null;
    }
}
