using System.Numerics.Tensors;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>For each row b of the basis: b² (or b, or nothing, by integrability), then b times each part of g.</summary>
internal sealed class BasisIntegrand(Specification specification, DeclaredBasis basis, Integrability integrability, IReadOnlyList<string> names, int axes)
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

    public override void Add(Patch patch, IntegralEstimates estimates)
    {
        patch.Evaluate(basis, values);
        double[] roots = Array.ConvertAll(patch.Weights, Math.Sqrt), weighted = new double[patch.Count];
        values.ScaleColumns(roots);
        for (int row = 0; row < basis.Rows && integrability != Integrability.Weighted; row++)
        {
            estimates.Add(row, values.Row(row), integrability == Integrability.Square ? values.Row(row) : roots);
        }

        for (int part = 0; part < parts; part++)
        {
            TensorPrimitives.Multiply(patch.Output(specification.Rows.Length + part), roots, weighted);
            for (int row = 0; row < basis.Rows; row++)
            {
                estimates.Add(((1 + part) * basis.Rows) + row, values.Row(row), weighted);
            }
        }
    }

    public bool SquaresSettle(IntegralEstimates estimates, double acceptable) => Enumerable.Range(0, basis.Rows).All(row => estimates.RelativeError(row) <= acceptable * Allowance(row));

    /// <summary>Whether the polynomials were near enough to orthonormal for their errors to speak for the refitted ones.</summary>
    public bool WasNormalised(IntegralEstimates estimates, ReferenceRule reference) => basis.Functions.All(function =>
    {
        double norm = estimates.Magnitudes[function.Real] + (function.Imaginary < 0 ? 0 : estimates.Magnitudes[function.Imaginary]);
        return basis.Polynomials[function.Term] is null || norm == 0
            || (integrability == Integrability.Square ? norm is > 0.25 and < 4 : !reference.IsUnbalanced || (norm > 0.25 && norm < 4 * Math.Sqrt(basis.Rows)));
    });

    public double MomentError(IntegralEstimates estimates) => Math.Max(4e-16, Enumerable.Range(basis.Rows, Count - basis.Rows).Max(estimates.RelativeError));
}
