using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A reference rule with no error but rounding: a product of Gauss rules where all is polynomial, and of atoms where it is discrete.</summary>
internal sealed class ExactGaussMethod : IMomentMethod
{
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
        var domain = problem.Domain;
        var specification = problem.Specification;
        var gauss = new GaussProduct(domain, specification);
        if (!gauss.Exists || domain.Factors.Any(factor => factor is LawMeasure { IsIndependent: false }))
        {
            return null;
        }

        var needed = domain.Factors.ToDictionary(factor => factor, factor => factor is SamplesMeasure ? 0 : Degree(factor, gauss.Product, specification));
        int Degrees(FactorMeasure factor) => Math.Max((int)needed[factor], leastDegree);
        double count = needed.Values.Max() > 2000 ? double.PositiveInfinity : gauss.Count(Degrees);
        bool affordable = count <= Limits.Samples && (domain.AxisCount == 0 || count <= 1e5 || count * functions * functions <= MostWork);
        return affordable && gauss.Build(Degrees, cancellation) is { } patches
            ? new(specification, patches, problem.IsBalanced ? Integrability.Balanced : Integrability.Square, domain.Text) { Error = gauss.Error }
            : null;
    }

    /// <summary>The degree, in one factor's variables, of the integrands; infinite if they are no polynomials.</summary>
    private static double Degree(FactorMeasure factor, ProductMeasure product, Specification specification)
    {
        var degrees = Graph.Degrees([.. specification.Outputs.Select(output => output.Node), product.Condition], factor.First, factor.Count);
        double basis = specification.Terms.Max(term => Math.Max(degrees[term.Row], degrees[term.Row + (term.IsComplex ? 1 : 0)])
            + ((term.Degree ?? 0) * (term.Set == IndexSet.Tensor ? factor.Count : 1)));

        // A density that changes sign between Gauss nodes would go unseen, so one that varies is left to adaptive integration.
        double density = Graph.Degrees([.. product.Densities.Select(part => part.Node)], factor.First, factor.Count).Sum();
        return degrees[^1] + density > 0 ? double.PositiveInfinity : basis + Math.Max(basis, Math.Max(degrees[^2], degrees[^3]));
    }
}
