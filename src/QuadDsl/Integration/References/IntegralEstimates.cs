using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Integrals over some region, with their errors and the nodes that gave them.</summary>
internal sealed class IntegralEstimates(int count)
{
    private readonly CompensatedSum[] sums = new CompensatedSum[count];

    /// <summary>The integrals of the absolute values.</summary>
    public double[] Magnitudes { get; } = new double[count];

    public double[] Errors { get; } = new double[count];

    public List<Patch> Patches { get; } = [];

    /// <summary>The parts of the region that the nodes do not stand for.</summary>
    public List<UnseenMass> Unseen { get; } = [];

    /// <summary>What those parts may hold, once that has been added to the errors.</summary>
    public Shortfall? Shortfall { get; set; }

    public double this[int component] => sums[component].Value;

    public double RelativeError(int component) => Errors[component] == 0 ? 0 : Errors[component] / Magnitudes[component];

    /// <summary>Adds a row of terms to each component.</summary>
    public void Add(Matrix terms)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k].Add(TensorPrimitives.Sum<double>(terms.Row(k)));
            Magnitudes[k] += Vectors.SumOfSizes(terms.Row(k));
        }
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
        Unseen.AddRange(other.Unseen);
    }
}
