using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>Some points of the domain, in general position if it is continuous. They are drawn when they are first wanted.</summary>
internal sealed class ProbePoints(Domain domain, DomainEnclosure enclosure, SamplingLaws laws)
{
    /// <summary>Bisection towards zero stops at this size. A zero that is nearer is taken to be at 0.</summary>
    public const double NearestToZero = 1e-30;

    /// <summary>The golden section: a share of the way across a range that avoids its middle and other simple fractions.</summary>
    public const double GenericShare = 0.382;

    // A part of the domain with one per cent of the probability is then missed less than once in a hundred times.
    private const int Count = 512;

    // The nodes of a rule may lie on its lines of symmetry. A random step of this share of the scale leaves them, and seldom the domain.
    private const double JitterWidth = 1e-3;

    public double[][] All => field ??= Draw();

    private double[][] Draw()
    {
        var points = new Matrix(domain.Dimension, Count);
        var random = new RandomStream(0);
        laws.Induced.Draw(ref random, points, 0, Count);
        var probes = new double[Count][];
        for (int m = 0; m < Count; m++)
        {
            probes[m] = Jitter(points.GetColumn(m), ref random);
        }

        return probes;
    }

    private double[] Jitter(double[] point, ref RandomStream random)
    {
        double[] moved = [.. point];
        for (int i = 0; i < moved.Length; i++)
        {
            if (!domain.FactorOf(i).IsDiscrete)
            {
                moved[i] += JitterWidth * enclosure.Scale(i) * (random.NextUniform() - 0.5);
            }
        }

        domain.Project(moved);
        return domain.Contains(moved) ? moved : point;
    }
}
