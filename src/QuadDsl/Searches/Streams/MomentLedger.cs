using System.Runtime.CompilerServices;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Moments Σ w f in compensated sums, with their sizes Σ |w f|. Each has a binary exponent of its own,
/// since a high power of a coordinate may be out of the range of doubles.
/// </summary>
internal sealed class MomentLedger(int rows)
{
    /// <summary>The typical relative error: a group's sum is rounded up to 128 times, and all else is compensated.</summary>
    public const double Accuracy = 16 * Vectors.Epsilon;

    private readonly Entry[] entries = new Entry[rows];
    private double[] ones = [];

    /// <summary>Takes the totals of sums by group.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Record(Window sums, Window sizes, ReadOnlySpan<int> exponents)
    {
        if (ones.Length < sums.Columns)
        {
            Array.Fill(ones = new double[Math.Max(sums.Columns, Recombination.Groups(rows))], 1);
        }

        for (int row = 0; row < entries.Length; row++)
        {
            double size = Vectors.SumOfSizes(sizes.Row(row));
            entries[row] = !double.IsFinite(size) ? throw MomentOverflow.Error()
                : size == 0 ? default
                : new Entry(-Vectors.Residual(0, sums.Row(row), ones, out _), 0, size, exponents[row]).At(exponents[row] + Math.ILogB(size));
        }
    }

    public void Clear() => Array.Clear(entries);

    [MethodImpl(Lanes.Hot)]
    public void Add(MomentLedger other)
    {
        for (int row = 0; row < entries.Length; row++)
        {
            var (a, b) = Aligned(entries[row], other.entries[row]);
            double sum = a.Sum + b.Sum, part = sum - a.Sum;
            entries[row] = new(sum, a.Lost + b.Lost + (a.Sum - (sum - part) + (b.Sum - part)), a.Size + b.Size, a.Exponent);
        }
    }

    /// <summary>A moment divided by 2 to a power.</summary>
    public double Moment(int row, int exponent) => Math.ScaleB(entries[row].Sum + entries[row].Lost, entries[row].Exponent - exponent);

    /// <summary>The largest difference in a moment, relative to its size here, or to the larger of its two sizes.</summary>
    [MethodImpl(Lanes.Hot)]
    public double ErrorOf(MomentLedger other, bool eitherSize = false)
    {
        double error = 0;
        for (int row = 0; row < entries.Length; row++)
        {
            var (a, b) = Aligned(entries[row], other.entries[row]);
            double difference = Math.Abs(a.Sum - b.Sum + (a.Lost - b.Lost));
            error = difference == 0 ? error : Math.Max(error, difference / (eitherSize ? Math.Max(a.Size, b.Size) : a.Size));
        }

        return error;
    }

    private static (Entry A, Entry B) Aligned(Entry a, Entry b)
    {
        int exponent = a.Size == 0 ? b.Exponent : b.Size == 0 ? a.Exponent : Math.Max(a.Exponent, b.Exponent);
        return (a.At(exponent), b.At(exponent));
    }

    private readonly record struct Entry(double Sum, double Lost, double Size, int Exponent)
    {
        public Entry At(int exponent) => exponent == Exponent
            ? this
            : new(Math.ScaleB(Sum, Exponent - exponent), Math.ScaleB(Lost, Exponent - exponent), Math.ScaleB(Size, Exponent - exponent), exponent);
    }
}
