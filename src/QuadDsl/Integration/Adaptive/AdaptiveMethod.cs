using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Builds a reference rule by adaptive integration. Orthonormal polynomials need a rule, and the
/// rule must be accurate for them, so the two are improved in turn.
/// </summary>
internal sealed class AdaptiveMethod : IMomentMethod
{
    /// <summary>The most axes that are always integrated one inside another.</summary>
    private const int MostAxes = 3;

    // More axes are affordable if most are short sums: up to this many nodes, at a typical number for each continuous axis.
    private const double MostNodes = 2e6;
    private const double NodesOnAxis = 60;

    public static bool IsAffordable(Domain domain) =>
        domain.AxisCount <= MostAxes || domain.Factors.Aggregate(1.0, (nodes, factor) => nodes * TypicalNodes(factor)) <= MostNodes;

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        if (!IsAffordable(problem.Domain))
        {
            return null;
        }

        var (reference, basis) = Build(problem, problem.Domain.Chart(), leastOrder: 0, cancellation);
        return IntegrationResult.From(problem, reference, basis, cancellation);
    }

    /// <summary>Adds the functional's integrals of derivatives, which no reference rule serves.</summary>
    public static void AddDerivativeIntegrals(MomentProblem problem, DeclaredBasis basis, RowMoments moments, CancellationToken cancellation)
    {
        var domain = problem.Domain;
        var specification = problem.Specification;
        Node[]? rows = null;
        foreach (var part in specification.Integrals.Where(part => part.Derivative.Length > 0))
        {
            specification.RequireAllFunctions(basis.Functions.Length, part.Text);
            if (domain.AxisCount == 0 || !IsAffordable(domain))
            {
                throw new InvalidProblemException(
                    $"{part.Text}: the integral of a derivative needs a product measure, or from one to {MostAxes} continuous variables.");
            }

            rows ??= basis.Trace(specification.Rows, domain.Dimension);
            moments.AddIntegral(part, rows, row => basis.Name(basis.OfRow(row), domain.Names), domain.Chart(), specification.Degree, cancellation);
        }
    }

    public static (ReferenceRule Reference, DeclaredBasis Basis) Build(MomentProblem problem, Chart chart, int leastOrder, CancellationToken cancellation) =>
        Build(chart, problem.Specification, problem.Domain.Text, problem.IsOnSphere, problem.IsBalanced, cancellation, leastOrder);

    public static (ReferenceRule Reference, DeclaredBasis Basis) Build(
        Chart chart, Specification specification, string domain, bool onSphere, bool balanced, CancellationToken cancellation, int leastOrder = 0)
    {
        var integrator = new Integrator(chart, specification.Outputs, cancellation);
        bool canWeigh = specification.IsOnlyIntegral && !specification.HasConstantWeight;
        for (var integrability = balanced ? Integrability.Balanced : Integrability.Square; ; integrability++)
        {
            BasisIntegrand? integrand = null;
            IntegralEstimates Run(DeclaredBasis basis, double tolerance) => integrator.Run(integrand = new(specification, basis, integrability, chart.Names, integrator.Continuous), tolerance, leastOrder);
            ReferenceRule From(IntegralEstimates estimates) => new(specification, estimates.Patches, integrability, domain) { Integrator = integrator };
            try
            {
                var basis = new DeclaredBasis(specification.Terms, new PolynomialBasis?[specification.Terms.Count]);
                if (specification.Terms.Any(term => term.Degree is not null))
                {
                    var rough = From(Run(basis, 1e-3));
                    basis = PolynomialFit.To(specification.Degree > 30 || chart.Axes.Any(axis => axis.IsUnbounded) ? From(Run(PolynomialFit.Guess(rough), 1e-6)) : rough, onSphere, cancellation);
                }

                for (int pass = 0; ; pass++)
                {
                    var estimates = Run(basis, integrator.Aim);
                    if (integrability == Integrability.Square && !integrand!.SquaresSettle(estimates, integrator.Acceptable))
                    {
                        break;
                    }

                    var reference = From(integrator.Checked(estimates));
                    var refitted = PolynomialFit.To(reference, onSphere, cancellation);
                    if (pass == 5 || (refitted.Rows == basis.Rows && integrand!.WasNormalised(estimates, reference)))
                    {
                        reference.Error = integrand!.MomentError(estimates);
                        return (reference, refitted);
                    }

                    basis = refitted;
                }
            }
            catch (DivergenceException divergence)
            {
                if (integrability >= (canWeigh ? Integrability.Weighted : Integrability.Absolute))
                {
                    throw divergence.For(integrand!);
                }
            }
        }
    }

    private static double TypicalNodes(FactorMeasure factor) => factor is LawMeasure { IsDiscrete: true, IsIndependent: true } law
        ? law.Axis.Upper.Value - law.Axis.Lower.Value + 1
        : factor.Cells.Count * Math.Pow(NodesOnAxis, factor.AxisCount);
}
