using System.Numerics.Tensors;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Spaces;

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
                var basis = new DeclaredBasis(specification.Terms, new Polynomials?[specification.Terms.Count]);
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

    /// <summary>For each row b of the basis: b² (or b, or nothing, by integrability), then b times each part of g.</summary>
    private sealed class BasisIntegrand(Specification specification, DeclaredBasis basis, Integrability integrability, IReadOnlyList<string> names, int axes)
        : Integrand(specification.Outputs)
    {
        private readonly int parts = specification.Imaginary.Is(0) ? 1 : 2;
        private readonly Matrix values = new(0, 0);

        public override int Count => (1 + parts) * basis.Rows;

        public override int Degree => 2 * specification.Degree;

        // Squares only condition the basis and give the Christoffel function; in several variables their last digits cost much.
        // A long recurrence has rounding noise that no refinement removes.
        public override double Allowance(int component) => (component < basis.Rows && axes > 1 ? 100 : 1) * (1 + (specification.Degree / 100.0));

        public override string Name(int component) => basis.Name(basis.OfRow(component % basis.Rows), names)
            + (component < basis.Rows || specification.Real.Node.IsConstant ? "" : $", in {specification.Real.Text},");

        public override void Add(Patch patch, Tally tally)
        {
            basis.Evaluate(patch, values);
            double[] roots = Array.ConvertAll(patch.Weights, Math.Sqrt), weighted = new double[patch.Count];
            values.ScaleColumns(roots);
            for (int row = 0; row < basis.Rows && integrability != Integrability.Weighted; row++)
            {
                tally.Add(row, values.Row(row), integrability == Integrability.Square ? values.Row(row) : roots);
            }

            for (int part = 0; part < parts; part++)
            {
                TensorPrimitives.Multiply(patch.Output(specification.Rows.Length + part), roots, weighted);
                for (int row = 0; row < basis.Rows; row++)
                {
                    tally.Add(((1 + part) * basis.Rows) + row, values.Row(row), weighted);
                }
            }
        }

        public bool SquaresSettle(Tally tally, double acceptable) => Enumerable.Range(0, basis.Rows).All(row => tally.RelativeError(row) <= acceptable * Allowance(row));

        /// <summary>Whether the polynomials were near enough to orthonormal for their errors to speak for the refitted ones.</summary>
        public bool WasNormalised(Tally tally, Reference reference) => basis.Functions.All(function =>
        {
            double norm = tally.Magnitudes[function.Real] + (function.Imaginary < 0 ? 0 : tally.Magnitudes[function.Imaginary]);
            return basis.Polynomials[function.Term] is null || norm == 0
                || (integrability == Integrability.Square ? norm is > 0.25 and < 4 : !reference.IsUnbalanced || (norm > 0.25 && norm < 4 * Math.Sqrt(basis.Rows)));
        });

        public double MomentError(Tally tally) => Math.Max(4e-16, Enumerable.Range(basis.Rows, Count - basis.Rows).Max(tally.RelativeError));
    }
}
