using System.Numerics.Tensors;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Functions to be integrated together. They are built from the outputs that patches hold.</summary>
internal abstract class Integrand
{
    public abstract int Count { get; }

    /// <summary>The products of outputs and polynomials that the components are.</summary>
    public abstract IReadOnlyList<IntegralShape> Shapes { get; }

    /// <summary>The polynomial degree to expect in each variable.</summary>
    public abstract int Degree { get; }

    /// <summary>How many times less accurate than the integrator's aim a component may be.</summary>
    public virtual double Allowance(int component) => 1;

    public abstract string Name(int component);

    /// <summary>Fills a table with each component at each node of a patch, times the node's weight.</summary>
    public abstract void Terms(Patch patch, Matrix terms);

    /// <summary>The sums over some patches.</summary>
    public IntegralEstimates Sum(IEnumerable<Patch> patches)
    {
        var estimates = new IntegralEstimates(Count);
        var terms = new Matrix(0, 0);
        foreach (var patch in patches)
        {
            Terms(patch, terms);
            estimates.Add(terms);
        }

        return estimates;
    }
}

/// <summary>The outputs themselves.</summary>
internal sealed class PlainIntegrand(IReadOnlyList<Named> outputs, int degree) : Integrand
{
    public override int Count => outputs.Count;

    public override IReadOnlyList<IntegralShape> Shapes { get; } =
        [.. outputs.Select((output, k) => new IntegralShape(output.Text, k, Second: null, Degree: 0))];

    public override int Degree => degree;

    public override string Name(int component) => outputs[component].Text;

    public override void Terms(Patch patch, Matrix terms)
    {
        terms.Reshape(Count, patch.Count);
        for (int k = 0; k < Count; k++)
        {
            TensorPrimitives.Multiply(patch.Output(k), patch.Weights, terms.Row(k));
        }

        terms.ClearPadding();
    }
}
