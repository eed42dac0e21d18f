using System.Numerics.Tensors;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>Each row of the basis times the real part of g, then each times the imaginary part.</summary>
internal sealed class MomentIntegrand(Specification specification, DeclaredBasis basis) : Integrand
{
    private readonly Matrix values = new(0, 0);

    public override int Count => 2 * basis.Rows;

    public override IReadOnlyList<IntegralShape> Shapes => BasisIntegrand.ShapesOf(specification, Integrability.Weighted);

    public override int Degree => specification.Degree;

    public override string Name(int component) => basis.Terms[basis.OfRow(component % basis.Rows).Term].Text;

    public override void Terms(Patch patch, Matrix terms)
    {
        patch.Evaluate(basis, values);
        values.ScaleColumns(patch.Weights);
        terms.Reset(Count, patch.Count);
        for (int part = 0; part < (specification.Imaginary.Is(0) ? 1 : 2); part++)
        {
            for (int row = 0; row < basis.Rows; row++)
            {
                TensorPrimitives.Multiply(
                    values.Row(row),
                    patch.Output(specification.Rows.Length + part),
                    terms.Row((part * basis.Rows) + row));
            }
        }
    }
}
