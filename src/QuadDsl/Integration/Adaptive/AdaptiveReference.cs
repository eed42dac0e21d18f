using QuadDsl.Declarations;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Builds a reference rule by adaptive integration. Orthonormal polynomials need a rule, and the
/// rule must be accurate for them, so the two are improved in turn.
/// </summary>
internal static class AdaptiveReference
{
    public static (Reference Reference, DeclaredBasis Basis) Build(
        Chart chart, Specification specification, string domain, bool onSphere, bool balanced, CancellationToken cancellation, int leastOrder = 0)
    {
        var integrator = new Integrator(chart, specification.Outputs, cancellation);
        bool canWeigh = specification.IsOnlyIntegral && !(specification.Real.Node.IsConstant && specification.Imaginary.IsConstant);
        for (var integrability = balanced ? Integrability.Balanced : Integrability.Square; ; integrability++)
        {
            BasisIntegrand? integrand = null;
            Tally Run(DeclaredBasis basis, double tolerance) => integrator.Run(integrand = new(specification, basis, integrability, chart.Names, integrator.Continuous), tolerance, leastOrder);
            Reference From(Tally tally) => new(specification, tally.Patches, integrability, domain) { Integrator = integrator };
            try
            {
                var basis = new DeclaredBasis(specification.Terms, new PolynomialBasis?[specification.Terms.Count]);
                if (specification.Terms.Any(term => term.Degree is not null))
                {
                    var rough = From(Run(basis, 1e-3));
                    basis = (specification.Degree > 30 || chart.Axes.Any(axis => axis.IsUnbounded) ? From(Run(rough.Guess(), 1e-6)) : rough).Fit(onSphere, cancellation);
                }

                for (int pass = 0; ; pass++)
                {
                    var tally = Run(basis, integrator.Aim);
                    if (integrability == Integrability.Square && !integrand!.SquaresSettle(tally, integrator.Acceptable))
                    {
                        break;
                    }

                    var reference = From(integrator.Checked(tally));
                    var refitted = reference.Fit(onSphere, cancellation);
                    if (pass == 5 || (refitted.Rows == basis.Rows && integrand!.WasNormalised(tally, reference)))
                    {
                        reference.Error = integrand!.MomentError(tally);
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
}
