using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>One output of one variable, times a derivative of each polynomial of a recurrence.</summary>
internal sealed class PolynomialMultiples(string name, Recurrence recurrence, int order) : Integrand
{
    // A recurrence adds about one aim's worth of rounding noise for so many degrees, which no refinement removes.
    private const double DegreesPerAim = 100;

    public override int Count => recurrence.Degree + 1;

    public override IReadOnlyList<IntegralShape> Shapes { get; } = [new IntegralShape(name, First: 0, Second: null, recurrence.Degree)];

    public override int Degree => recurrence.Degree;

    public override double Allowance(int component) => 1 + (Degree / DegreesPerAim);

    public override string Name(int component) => name;

    public override void Terms(Patch patch, Matrix terms)
    {
        var x = new double[patch.Count];
        TensorPrimitives.Subtract(patch.Coordinate(0), recurrence.Centre, x);
        TensorPrimitives.Add(x, patch.Remainder(0), x);

        // A node without weight may lie so far out that a polynomial overflows there.
        for (int m = 0; m < x.Length; m++)
        {
            x[m] = patch.Weights[m] > 0 ? x[m] : 0;
        }

        var values = new Matrix(Count, x.Length);
        recurrence.Evaluate(MemoryMarshal.Cast<double, Scalar>(x), values.View<Scalar>(0, x.Length), Degree, first: 1);
        for (int k = 1; k <= order; k++)
        {
            values = recurrence.NextDerivatives(x, values, k);
        }

        TensorPrimitives.Multiply(patch.Output(0), patch.Weights, x);
        terms.Reset(Count, patch.Count);
        for (int n = 0; n < Count; n++)
        {
            TensorPrimitives.Multiply(values.Row(n), x, terms.Row(n));
        }
    }
}
