using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>A few of a block's values of one variable, sorted and weighted, that stand for all in a fit of polynomials.</summary>
internal sealed class MarginalSample(int degree)
{
    /// <summary>How often a sample may be extended, by as many points as were drawn.</summary>
    public const int Extensions = 4;

    private int[] drawn = [];
    private double[] drawnWeights = [], values = [], weights = [];
    private int drawnCount, count;

    public Span<double> Values => values.AsSpan(0, count);

    public Span<double> Weights => weights.AsSpan(0, count);

    /// <summary>The most values that a sample of the present draw can have.</summary>
    public int Capacity => (Extensions + 1) * drawnCount;

    /// <summary>Draws one point, by weight, from each of some runs. The fixed irregular draws keep a regular grid from aliasing.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw(ReadOnlySpan<double> all)
    {
        // The roots of a polynomial crowd at the ends of an interval as 1/degree².
        drawnCount = Math.Min(all.Length, (24 * degree) + (degree * degree / 2));
        if (drawn.Length < drawnCount)
        {
            (drawn, drawnWeights, values, weights) = (new int[drawnCount], new double[drawnCount], new double[Capacity], new double[Capacity]);
        }

        bool areEqual = Vectors.Range(all) == (all[0], all[0]);
        for (int i = 0; i < drawnCount; i++)
        {
            int first = (int)((long)i * all.Length / drawnCount), length = (int)((i + 1L) * all.Length / drawnCount) - first, offset = 0;
            double share = (uint)i * (uint)i * 2654435761u / 4294967296.0;
            drawnWeights[i] = areEqual ? length * Math.Abs(all[0]) : Vectors.SumOfSizes(all.Slice(first, length));
            for (double left = share * drawnWeights[i]; !areEqual && offset < length - 1 && (left -= Math.Abs(all[first + offset])) >= 0;)
            {
                offset++;
            }

            drawn[i] = first + (areEqual ? (int)(share * length) : offset);
        }
    }

    /// <summary>Takes a variable's values at the points drawn.</summary>
    public void Take(ReadOnlySpan<double> all)
    {
        count = drawnCount;
        Vectors.Gather(all, drawn.AsSpan(0, count), values);
        drawnWeights.AsSpan(0, count).CopyTo(weights);
        Values.Sort(Weights);
    }

    /// <summary>Takes in the points whose <paramref name="terms"/> are not within a limit, or an even share of them.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Extend(ReadOnlySpan<double> all, ReadOnlySpan<double> allWeights, ReadOnlySpan<double> terms, double limit)
    {
        int outside = 0;
        foreach (double term in terms)
        {
            outside += Math.Abs(term) <= limit ? 0 : 1;
        }

        for (int i = 0, step = 1 + (outside / drawnCount), skipped = 0; i < terms.Length; i++)
        {
            if (!(Math.Abs(terms[i]) <= limit) && ++skipped == step)
            {
                (values[count], weights[count]) = (all[i], step * Math.Abs(allWeights[i]));
                (count, skipped) = (count + 1, 0);
            }
        }

        Values.Sort(Weights);
    }
}
