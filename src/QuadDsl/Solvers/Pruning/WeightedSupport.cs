using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The columns of a table that still have weight, called its members, with their weights. Of G groups, member m
/// belongs to group m mod G, so that a vector of consecutive members adds into a vector of consecutive groups.
/// G consecutive members, one of each group, are a stripe.
/// </summary>
internal sealed class WeightedSupport
{
    /// <summary>The largest stored weight is about 2 to this power at most, which leaves 40 bits of range for sums.</summary>
    private const int LargestStoredExponent = 980;

    /// <summary>Within this, 2 to the power of ± <see cref="Exponent"/> is a normal double.</summary>
    private const int LargestShift = 1022;

    /// <summary>A long sum is taken in stages of so many terms, so that no term meets many roundings.</summary>
    private const int StripesPerStage = 32;

    /// <summary>The column of each member, unless <see cref="IsWhole"/>.</summary>
    private int[] columns = [];
    private double[] weights = [];
    private int[] survivingGroups = [];
    private double[] gathered = [];

    public int Count { get; private set; }

    /// <summary>Whether member m is column m.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>The true weights are <see cref="Weights"/> times 2 to this power.</summary>
    public int Exponent { get; private set; }

    /// <summary>The members' weights, scaled to lie in the middle of the range of doubles.</summary>
    public Span<double> Weights => weights.AsSpan(0, Count);

    /// <summary>The column of a member. Columns ascend.</summary>
    public int Column(int member) => IsWhole ? member : columns[member];

    public double TrueWeight(int member) => Math.ScaleB(Weights[member], Exponent);

    /// <summary>Takes the columns whose weight is not zero, and centres the weights' range of exponents on 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Load(ReadOnlySpan<double> source)
    {
        if (columns.Length < source.Length)
        {
            columns = new int[source.Length];
            weights = new double[source.Length];
        }

        Count = source.Length;
        IsWhole = true;
        source.CopyTo(weights);
        var (least, greatest) = Vectors.Range(source);
        if (!(least > 0))
        {
            (least, greatest) = RemoveZeros();
        }

        Exponent = Count == 0 ? 0 : CentralExponent(least, greatest);
        if (Exponent != 0)
        {
            Vectors.Scale(Weights, Math.ScaleB(1, -Exponent));
        }
    }

    /// <summary>Multiplies each member's weight by that of its group, and drops the members left with none.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reweigh(ReadOnlySpan<double> multipliers)
    {
        ReadOnlySpan<int> groups = SurvivingGroups(multipliers);

        // Members only move down, so the arrays are compacted in place, unchecked.
        ref int firstColumn = ref MemoryMarshal.GetArrayDataReference(columns);
        ref double firstWeight = ref MemoryMarshal.GetArrayDataReference(weights);
        bool isWhole = IsWhole;
        int end = Count;
        int kept = 0;
        for (int stripe = 0; stripe < end; stripe += multipliers.Length)
        {
            // The last stripe may be short.
            while (!groups.IsEmpty && stripe + groups[^1] >= end)
            {
                groups = groups[..^1];
            }

            foreach (int group in groups)
            {
                int member = stripe + group;
                double weight = Unsafe.Add(ref firstWeight, member) * multipliers[group];
                Unsafe.Add(ref firstColumn, kept) = isWhole ? member : Unsafe.Add(ref firstColumn, member);
                Unsafe.Add(ref firstWeight, kept) = weight;

                // A weight that underflowed is overwritten by the next, with no branch.
                kept += weight != 0 ? 1 : 0;
            }
        }

        Count = kept;
        IsWhole = false;
    }

    /// <summary>Copies a row's entries for the members from <paramref name="first"/> on.</summary>
    public void Gather(ReadOnlySpan<double> row, int first, Span<double> result)
    {
        if (IsWhole)
        {
            row.Slice(first, result.Length).CopyTo(result);
        }
        else
        {
            Vectors.Gather(row, columns.AsSpan(first, result.Length), result);
        }
    }

    /// <summary>Writes Σ w and Σ |w| for each group.</summary>
    public void SumWeights(Span<double> sums, Span<double> sizes) => Sum([], sums, sizes);

    /// <summary>Writes Σ w f and Σ |w f| for each group, where f is a row of the table; an empty row stands for 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Sum(ReadOnlySpan<double> row, Span<double> sums, Span<double> sizes)
    {
        int stageLength = Math.Min(StripesPerStage * sums.Length, Count);
        if (gathered.Length < stageLength)
        {
            gathered = new double[stageLength];
        }

        sums.Clear();
        sizes.Clear();
        if (row.IsEmpty)
        {
            gathered.AsSpan(0, stageLength).Fill(1);
        }

        for (int first = 0; first < Count; first += stageLength)
        {
            int length = Math.Min(stageLength, Count - first);
            ReadOnlySpan<double> values = row.IsEmpty ? gathered.AsSpan(0, length) : ValuesOfMembers(row, first, length);
            Kernel.Run(new GroupSums(values, weights.AsSpan(first, length), sums, sizes));
        }
    }

    /// <summary>The exponent midway between those of two sizes, or a higher one if the greater would then be near overflow.</summary>
    private static int CentralExponent(double least, double greatest)
    {
        int middle = (Math.ILogB(greatest) + Math.ILogB(least)) / 2;
        int lowest = Math.ILogB(greatest) - LargestStoredExponent;
        return Math.Clamp(Math.Max(middle, lowest), -LargestShift, LargestShift);
    }

    /// <summary>A row's entries for some members: in place if they are consecutive, and else as a copy.</summary>
    [MethodImpl(Lanes.Inline)]
    private ReadOnlySpan<double> ValuesOfMembers(ReadOnlySpan<double> row, int first, int length)
    {
        if (IsWhole)
        {
            return row.Slice(first, length);
        }

        Vectors.Gather(row, columns.AsSpan(first, length), gathered);
        return gathered.AsSpan(0, length);
    }

    [MethodImpl(Lanes.Inline)]
    private ReadOnlySpan<int> SurvivingGroups(ReadOnlySpan<double> multipliers)
    {
        if (survivingGroups.Length < multipliers.Length)
        {
            survivingGroups = new int[multipliers.Length];
        }

        // Half of the groups survive, in no pattern, so a branch would be mispredicted.
        int count = 0;
        for (int group = 0; group < multipliers.Length; group++)
        {
            survivingGroups[count] = group;
            count += multipliers[group] > 0 ? 1 : 0;
        }

        return survivingGroups.AsSpan(0, count);
    }

    /// <summary>Drops the members of weight zero from a whole support, and returns the range of the sizes of the others.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Least, double Greatest) RemoveZeros()
    {
        int kept = 0;
        double least = double.MaxValue;
        double greatest = 0;
        for (int column = 0; column < Count; column++)
        {
            double weight = weights[column];
            if (weight != 0)
            {
                columns[kept] = column;
                weights[kept] = weight;
                kept++;
                least = double.MinNative(least, Math.Abs(weight));
                greatest = double.MaxNative(greatest, Math.Abs(weight));
            }
        }

        IsWhole = kept == Count;
        Count = kept;
        return (least, greatest);
    }
}
