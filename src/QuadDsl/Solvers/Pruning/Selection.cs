using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The columns of a table that still have weight. Member m belongs to group m mod G, so that a vector
/// of consecutive members adds into a vector of consecutive groups.
/// </summary>
internal sealed class Selection
{
    private int[] columns = [], survivors = [];
    private double[] weights = [], gathered = [];

    public int Count { get; private set; }

    /// <summary>Whether member m is column m.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>The true weights are <see cref="Weights"/> times 2 to this power.</summary>
    public int Exponent { get; private set; }

    /// <summary>The column of a member. Columns ascend.</summary>
    public int Column(int member) => IsWhole ? member : columns[member];

    public Span<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Selects the columns whose weight is not zero, and centres the weights' range of exponents on 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Load(ReadOnlySpan<double> source)
    {
        if (columns.Length < source.Length)
        {
            (columns, weights) = (new int[source.Length], new double[source.Length]);
        }

        var (least, greatest) = Vectors.Range(source);
        (Count, IsWhole) = (source.Length, true);
        source.CopyTo(weights);
        if (!(least > 0))
        {
            (least, greatest) = RemoveZeros();
        }

        Exponent = Count == 0 ? 0 : Math.Clamp(Math.Max((Math.ILogB(greatest) + Math.ILogB(least)) / 2, Math.ILogB(greatest) - 980), -1022, 1022);
        if (Exponent != 0)
        {
            Vectors.Scale(Weights, Math.ScaleB(1, -Exponent));
        }
    }

    /// <summary>Multiplies each member's weight by that of its group, and drops the members left with none.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reweigh(ReadOnlySpan<double> multipliers)
    {
        if (survivors.Length < multipliers.Length)
        {
            survivors = new int[multipliers.Length];
        }

        int alive = 0, count = 0;
        for (int group = 0; group < multipliers.Length; group++)
        {
            survivors[alive] = group;
            alive += multipliers[group] > 0 ? 1 : 0;
        }

        // Members only move down, so the arrays are compacted in place, unchecked.
        ref int members = ref MemoryMarshal.GetArrayDataReference(columns);
        ref double kept = ref MemoryMarshal.GetArrayDataReference(weights);
        ReadOnlySpan<int> groups = survivors.AsSpan(0, alive);
        bool isWhole = IsWhole;
        for (int first = 0, end = Count; first < end; first += multipliers.Length)
        {
            while (!groups.IsEmpty && first + groups[^1] >= end)
            {
                groups = groups[..^1];
            }

            foreach (int group in groups)
            {
                double weight = Unsafe.Add(ref kept, first + group) * multipliers[group];
                Unsafe.Add(ref members, count) = isWhole ? first + group : Unsafe.Add(ref members, first + group);
                Unsafe.Add(ref kept, count) = weight;
                count += weight != 0 ? 1 : 0;
            }
        }

        (Count, IsWhole) = (count, false);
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

    /// <summary>Writes Σ w f and Σ |w f| for each group, where f is a row of the table; an empty row stands for 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Sum(ReadOnlySpan<double> row, Span<double> sums, Span<double> sizes)
    {
        // Long sums are taken in two stages, so that rounding errors stay few.
        int stage = Math.Min(32 * sums.Length, Count);
        if (gathered.Length < stage)
        {
            gathered = new double[stage];
        }

        sums.Clear();
        sizes.Clear();
        if (row.IsEmpty)
        {
            gathered.AsSpan(0, stage).Fill(1);
        }

        for (int first = 0; first < Count; first += stage)
        {
            int length = Math.Min(stage, Count - first);
            if (!IsWhole && !row.IsEmpty)
            {
                Vectors.Gather(row, columns.AsSpan(first, length), gathered);
            }

            ReadOnlySpan<double> values = IsWhole && !row.IsEmpty ? row.Slice(first, length) : gathered.AsSpan(0, length);
            Kernel.Run(new StripeSums(values, weights.AsSpan(first, length), sums, sizes));
        }
    }

    /// <summary>Returns the range of the sizes of the weights that are left.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Least, double Greatest) RemoveZeros()
    {
        var (count, least, greatest) = (0, double.MaxValue, 0.0);
        for (int member = 0; member < Count; member++)
        {
            double weight = weights[member];
            if (weight != 0)
            {
                (columns[count], weights[count]) = (Column(member), weight);
                (count, least, greatest) = (count + 1, double.MinNative(least, Math.Abs(weight)), double.MaxNative(greatest, Math.Abs(weight)));
            }
        }

        (Count, IsWhole) = (count, IsWhole && count == Count);
        return (least, greatest);
    }

    private readonly ref struct StripeSums(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> sums, Span<double> sizes) : IKernel
    {
        private readonly ReadOnlySpan<double> values = values, weights = weights;
        private readonly Span<double> sums = sums, sizes = sizes;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            // Whole stripes go by vectors, but for the groups past the last whole vector; the last stripe may be short.
            int vectorGroups = sums.Length & -Lanes.Count<T>(), whole = values.Length / sums.Length * sums.Length;
            int rest = values.Length - whole, vectorRest = rest & -Lanes.Count<T>();
            Add<T>(0, vectorGroups, 0, whole);
            Add<Scalar>(vectorGroups, sums.Length, 0, whole);
            Add<T>(0, vectorRest, whole, values.Length);
            Add<Scalar>(vectorRest, rest, whole, values.Length);
            return 0;
        }

        [MethodImpl(Lanes.Inline)]
        private void Add<T>(int from, int to, int start, int end)
            where T : struct, ILanes<T>
        {
            ref double value = ref MemoryMarshal.GetReference(values), weight = ref MemoryMarshal.GetReference(weights);
            for (int group = from; group < to; group += Lanes.Count<T>())
            {
                T sum = default, size = default;
                for (nint at = start + group; at < end; at += sums.Length)
                {
                    T term = Lanes.At<T>(ref value, at) * Lanes.At<T>(ref weight, at);
                    sum += term;
                    size += T.Abs(term);
                }

                Lanes.At<T>(ref sums[group]) += sum;
                if (!sizes.IsEmpty)
                {
                    Lanes.At<T>(ref sizes[group]) += size;
                }
            }
        }
    }
}
