using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Functions to be integrated together. They are built from <see cref="Outputs"/>, whose breaks are found beforehand.</summary>
internal abstract class Integrand(IReadOnlyList<Named> outputs)
{
    public IReadOnlyList<Named> Outputs => outputs;

    public abstract int Count { get; }

    /// <summary>The polynomial degree to expect in each variable.</summary>
    public virtual int Degree => 0;

    /// <summary>How many times less accurate than the integrator's aim a component may be.</summary>
    public virtual double Allowance(int component) => 1;

    public abstract string Name(int component);

    /// <summary>Adds a patch's share of each integral, and of the integral of its absolute value.</summary>
    public abstract void Add(Patch patch, IntegralEstimates estimates);
}

/// <summary>The outputs themselves.</summary>
internal sealed class PlainIntegrand(IReadOnlyList<Named> outputs, int degree = 0) : Integrand(outputs)
{
    public override int Count => Outputs.Count;

    public override int Degree => degree;

    public override string Name(int component) => Outputs[component].Text;

    public override void Add(Patch patch, IntegralEstimates estimates)
    {
        for (int k = 0; k < Count; k++)
        {
            estimates.Add(k, patch.Weights, patch.Output(k));
        }
    }
}

/// <summary>Integrals over some region, with their errors and the nodes that gave them.</summary>
internal sealed class IntegralEstimates(int count)
{
    private readonly CompensatedSum[] sums = new CompensatedSum[count];

    /// <summary>The integrals of the absolute values.</summary>
    public double[] Magnitudes { get; } = new double[count];

    public double[] Errors { get; } = new double[count];

    public List<Patch> Patches { get; } = [];

    /// <summary>The best state of any node.</summary>
    public NodeState State { get; set; }

    public double this[int component] => sums[component].Value;

    public double RelativeError(int component) => Errors[component] == 0 ? 0 : Errors[component] / Magnitudes[component];

    /// <summary>Adds Σ a·b over a patch.</summary>
    public void Add(int component, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        sums[component].Add(Vectors.Dot(a, b));
        double magnitude = 0;
        for (int m = 0; m < a.Length; m++)
        {
            magnitude += Math.Abs(a[m] * b[m]);
        }

        Magnitudes[component] += magnitude;
    }

    public void Add(IntegralEstimates other)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k].Add(other[k]);
            Magnitudes[k] += other.Magnitudes[k];
            Errors[k] += other.Errors[k];
        }

        Patches.AddRange(other.Patches);
        State = other.State > State ? other.State : State;
    }
}

/// <summary>An integral does not exist, or doubles cannot reach its value.</summary>
/// <param name="component">Which of the integrand's components.</param>
/// <param name="cause">The evidence, as a clause.</param>
/// <param name="subject">The expression at fault, if it is not that component.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1064", Justification = "Never leaves the engine.")]
internal sealed class DivergenceException(int component, string cause, string? subject = null) : Exception
{
    public InvalidProblemException For(Integrand integrand) => new($"{subject ?? integrand.Name(component)} has no finite integral under this measure ({cause}).", this);
}
