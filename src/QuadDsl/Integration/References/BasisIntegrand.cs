using System.Numerics.Tensors;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>For each row b of the basis: b² (or b, or nothing, by integrability), then b times each part of g.</summary>
/// <param name="specification">The outputs.</param>
/// <param name="basis">The rows.</param>
/// <param name="integrability">Which integrals exist.</param>
/// <param name="names">The variables.</param>
/// <param name="axes">The number of continuous axes.</param>
internal sealed class BasisIntegrand(
    Specification specification, DeclaredBasis basis, Integrability integrability, IReadOnlyList<string> names, int axes) : Integrand
{
    // Squares only condition the basis and give the Christoffel function. In several variables their last two digits cost much.
    private const double SquareAllowance = 100;

    // A recurrence adds about one aim's worth of rounding noise for so many degrees, which no refinement removes.
    private const double DegreesPerAim = 100;

    // Polynomials whose norms were within this factor of 1 have errors that speak for the refitted ones.
    private const double NormSlack = 4;

    private readonly int parts = specification.Imaginary.Is(0) ? 1 : 2;
    private readonly double allowance = 1 + (specification.Degree / DegreesPerAim);
    private readonly Matrix values = new(0, 0);

    public override int Count => (1 + parts) * basis.Rows;

    public override IReadOnlyList<IntegralShape> Shapes => ShapesOf(specification, integrability);

    public override int Degree => 2 * specification.Degree;

    public static List<IntegralShape> ShapesOf(Specification specification, Integrability integrability)
    {
        int weight = specification.Rows.Length;
        string inFunctional = specification.Real.Node.IsConstant ? "" : $", in {specification.Real.Text},";
        List<IntegralShape> shapes = [];
        foreach (var term in specification.Terms)
        {
            int degree = term.Degree ?? 0;
            foreach (int row in Enumerable.Range(term.Row, term.IsComplex ? 2 : 1))
            {
                shapes.Add(new IntegralShape(term.Text + inFunctional, row, weight, degree));
                if (!specification.Imaginary.Is(0))
                {
                    shapes.Add(new IntegralShape(term.Text + inFunctional, row, weight + 1, degree));
                }

                if (integrability != Integrability.Weighted)
                {
                    bool isSquare = integrability == Integrability.Square;
                    shapes.Add(new IntegralShape(term.Text, row, isSquare ? row : null, isSquare ? 2 * degree : degree));
                }
            }
        }

        return shapes;
    }

    public override double Allowance(int component) => component < basis.Rows && axes > 1 ? SquareAllowance * allowance : allowance;

    public override string Name(int component) => basis.Name(basis.OfRow(component % basis.Rows), names)
        + (component < basis.Rows || specification.Real.Node.IsConstant ? "" : $", in {specification.Real.Text},");

    public override void Terms(Patch patch, Matrix terms)
    {
        // A row and its weight may each be out of range where their product is not, so each factor takes a root of the weight.
        var roots = new double[patch.Count];
        TensorPrimitives.Sqrt<double>(patch.Weights, roots);
        patch.Evaluate(basis, values);
        values.ScaleColumns(roots);
        terms.Reset(Count, patch.Count);
        for (int row = 0; row < basis.Rows && integrability != Integrability.Weighted; row++)
        {
            TensorPrimitives.Multiply(values.Row(row), integrability == Integrability.Square ? values.Row(row) : roots, terms.Row(row));
        }

        var weighted = new double[patch.Count];
        for (int part = 0; part < parts; part++)
        {
            TensorPrimitives.Multiply(patch.Output(specification.Rows.Length + part), roots, weighted);
            for (int row = 0; row < basis.Rows; row++)
            {
                TensorPrimitives.Multiply(values.Row(row), weighted, terms.Row(((1 + part) * basis.Rows) + row));
            }
        }
    }

    public bool SquaresSettle(IntegralEstimates estimates, double acceptable) =>
        Enumerable.Range(0, basis.Rows).All(row => estimates.RelativeError(row) <= acceptable * Allowance(row));

    /// <summary>Whether the polynomials were near enough to orthonormal for their errors to speak for the refitted ones.</summary>
    public bool WasNormalised(IntegralEstimates estimates, ReferenceRule reference)
    {
        if (integrability != Integrability.Square && !reference.IsUnbalanced)
        {
            return true;
        }

        // In a balanced inner product, a norm in L¹ lies between 1 and the root of the dimension.
        double largest = integrability == Integrability.Square ? NormSlack : NormSlack * Math.Sqrt(basis.Rows);
        return basis.Functions.Where(function => basis.Polynomials[function.Term] is not null).All(function =>
        {
            double norm = estimates.Magnitudes[function.Real] + (function.Imaginary < 0 ? 0 : estimates.Magnitudes[function.Imaginary]);
            return norm == 0 || (norm > 1 / NormSlack && norm < largest);
        });
    }

    public double MomentError(IntegralEstimates estimates) => Enumerable.Range(basis.Rows, Count - basis.Rows).Max(estimates.RelativeError);
}
