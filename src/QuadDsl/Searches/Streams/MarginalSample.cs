using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// A stratified sample of a block's values of one variable, sorted and weighted, that stands for all of them in a
/// fit of polynomials. The points are drawn once for a block, and serve each variable in turn.
/// </summary>
internal sealed class MarginalSample(int degree)
{
    /// <summary>How often a sample may be extended, by as many points as were drawn.</summary>
    public const int MostExtensions = 4;

    /// <summary>Enough values between two roots for a polynomial's largest value on the sample to be near its true one.</summary>
    private const int PointsPerRoot = 24;

    /// <summary>A prime near 2³² over the golden ratio, as in Knuth's multiplicative hash.</summary>
    private const uint GoldenMultiplier = 2654435761;

    private const double TwoTo32 = 4294967296;

    /// <summary>The point drawn from each stratum, and the weight of the whole stratum.</summary>
    private int[] drawn = [];
    private double[] strataWeights = [];
    private int drawnCount;

    private double[] values = [];
    private double[] weights = [];
    private int count;

    public Span<double> Values => values.AsSpan(0, count);

    public Span<double> Weights => weights.AsSpan(0, count);

    /// <summary>The most values that a sample of the present draw can have.</summary>
    public int Capacity => (MostExtensions + 1) * drawnCount;

    /// <summary>Cuts the points into strata of consecutive ones, and draws one from each, by weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw(ReadOnlySpan<double> allWeights)
    {
        // The roots of a polynomial crowd at the ends of an interval as 1/degree².
        drawnCount = Math.Min(allWeights.Length, (PointsPerRoot * degree) + (degree * degree / 2));
        Reserve();
        var (least, greatest) = Vectors.Range(allWeights);
        bool areEqual = least == allWeights[0] && greatest == allWeights[0];
        for (int i = 0; i < drawnCount; i++)
        {
            int first = (int)((long)i * allWeights.Length / drawnCount);
            int end = (int)((i + 1L) * allWeights.Length / drawnCount);
            ReadOnlySpan<double> stratum = allWeights[first..end];
            double share = IrregularShare(i);
            if (areEqual)
            {
                strataWeights[i] = stratum.Length * Math.Abs(allWeights[0]);
                drawn[i] = first + (int)(share * stratum.Length);
            }
            else
            {
                strataWeights[i] = Vectors.SumOfSizes(stratum);
                drawn[i] = first + IndexAtCumulativeWeight(stratum, share * strataWeights[i]);
            }
        }
    }

    /// <summary>Takes a variable's values at the points drawn.</summary>
    public void Take(ReadOnlySpan<double> allValues)
    {
        count = drawnCount;
        Vectors.Gather(allValues, drawn.AsSpan(0, count), values);
        strataWeights.AsSpan(0, count).CopyTo(weights);
        Values.Sort(Weights);
    }

    /// <summary>Takes in the points whose <paramref name="terms"/> are not within a limit, or an even share of them.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Extend(ReadOnlySpan<double> allValues, ReadOnlySpan<double> allWeights, ReadOnlySpan<double> terms, double limit)
    {
        int outside = 0;
        foreach (double term in terms)
        {
            if (!(Math.Abs(term) <= limit))
            {
                outside++;
            }
        }

        // Each point that is taken stands for so many.
        int stride = 1 + (outside / drawnCount);
        int passed = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (Math.Abs(terms[i]) <= limit)
            {
                continue;
            }

            passed++;
            if (passed == stride)
            {
                values[count] = allValues[i];
                weights[count] = stride * Math.Abs(allWeights[i]);
                count++;
                passed = 0;
            }
        }

        Values.Sort(Weights);
    }

    /// <summary>The fractional part of i² over the golden ratio: fixed, so that runs repeat, yet never in step with a grid.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double IrregularShare(int i) => (uint)i * (uint)i * GoldenMultiplier / TwoTo32;

    /// <summary>The first index at which the sum of the weights passes <paramref name="target"/>, or the last.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int IndexAtCumulativeWeight(ReadOnlySpan<double> weights, double target)
    {
        for (int i = 0; i < weights.Length - 1; i++)
        {
            target -= Math.Abs(weights[i]);
            if (!(target >= 0))
            {
                return i;
            }
        }

        return weights.Length - 1;
    }

    private void Reserve()
    {
        if (drawn.Length < drawnCount)
        {
            drawn = new int[drawnCount];
            strataWeights = new double[drawnCount];
            values = new double[Capacity];
            weights = new double[Capacity];
        }
    }
}
