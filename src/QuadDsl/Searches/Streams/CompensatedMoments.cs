using System.Runtime.CompilerServices;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Moments Σ w f in compensated sums, with their sizes Σ |w f|. Each has a binary exponent of its own,
/// since a high power of a coordinate may be out of the range of doubles.
/// </summary>
internal sealed class CompensatedMoments(int rows)
{
    /// <summary>A term of a group's sum is rounded up to this many times, and all other sums are compensated.</summary>
    private const int MostRoundings = 128;

    private readonly Moment[] moments = new Moment[rows];
    private double[] ones = [];

    /// <summary>The most that a moment can be off, relative to its size. Each factor of a monomial rounds up to twice more.</summary>
    public static double ErrorBound(int degree) => (MostRoundings + (2 * degree)) * Vectors.Epsilon;

    /// <summary>Takes the totals of sums by group. Those of each row stand for their product with 2 to that row's exponent.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Record(Window sums, Window sizes, ReadOnlySpan<int> exponents)
    {
        if (ones.Length < sums.Columns)
        {
            ones = new double[Math.Max(sums.Columns, Recombination.GroupCount(rows))];
            Array.Fill(ones, 1);
        }

        for (int row = 0; row < moments.Length; row++)
        {
            double size = Vectors.SumOfSizes(sizes.Row(row));
            if (!double.IsFinite(size))
            {
                throw MomentOverflow.Error();
            }

            if (size == 0)
            {
                moments[row] = default;
                continue;
            }

            // With its size scaled into [1, 2), a moment can be added to any number of others without overflow.
            double sum = -Vectors.Residual(0, sums.Row(row), ones, out _);
            var moment = new Moment(sum, Compensation: 0, size, exponents[row]);
            moments[row] = moment.WithExponent(exponents[row] + Math.ILogB(size));
        }
    }

    public void Clear() => Array.Clear(moments);

    /// <summary>Multiplies the moments by 2 to a power.</summary>
    public void Scale(int exponent)
    {
        foreach (ref var moment in moments.AsSpan())
        {
            moment = moment with { Exponent = moment.Exponent + exponent };
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Add(CompensatedMoments other)
    {
        for (int row = 0; row < moments.Length; row++)
        {
            var (a, b) = WithCommonExponent(moments[row], other.moments[row]);

            // Knuth's TwoSum.
            double sum = a.Sum + b.Sum;
            double added = sum - a.Sum;
            double roundingError = a.Sum - (sum - added) + (b.Sum - added);
            moments[row] = new Moment(sum, a.Compensation + b.Compensation + roundingError, a.Size + b.Size, a.Exponent);
        }
    }

    /// <summary>The moments, each divided by 2 to its power.</summary>
    public double[] Scaled(ReadOnlySpan<int> exponents)
    {
        double[] scaled = new double[moments.Length];
        for (int row = 0; row < moments.Length; row++)
        {
            var moment = moments[row];
            scaled[row] = Math.ScaleB(moment.Sum + moment.Compensation, moment.Exponent - exponents[row]);
        }

        return scaled;
    }

    /// <summary>The largest difference in a moment, relative to its size here, or to the larger of its two sizes.</summary>
    [MethodImpl(Lanes.Hot)]
    public double ErrorOf(CompensatedMoments other, bool eitherSize = false)
    {
        double error = 0;
        for (int row = 0; row < moments.Length; row++)
        {
            var (a, b) = WithCommonExponent(moments[row], other.moments[row]);
            double difference = Math.Abs(a.Sum - b.Sum + (a.Compensation - b.Compensation));
            double size = eitherSize ? Math.Max(a.Size, b.Size) : a.Size;
            if (difference != 0)
            {
                error = Math.Max(error, difference / size);
            }
        }

        return error;
    }

    private static (Moment A, Moment B) WithCommonExponent(Moment a, Moment b)
    {
        int exponent = CommonExponent(a, b);
        return (a.WithExponent(exponent), b.WithExponent(exponent));
    }

    /// <summary>The larger exponent. That of a moment with no terms means nothing.</summary>
    private static int CommonExponent(Moment a, Moment b)
    {
        if (a.Size == 0)
        {
            return b.Exponent;
        }

        return b.Size == 0 ? a.Exponent : Math.Max(a.Exponent, b.Exponent);
    }

    /// <summary>The value (Sum + Compensation) · 2^Exponent, of the size Size · 2^Exponent.</summary>
    private readonly record struct Moment(double Sum, double Compensation, double Size, int Exponent)
    {
        public Moment WithExponent(int exponent)
        {
            int shift = Exponent - exponent;
            if (shift == 0)
            {
                return this;
            }

            return new Moment(Math.ScaleB(Sum, shift), Math.ScaleB(Compensation, shift), Math.ScaleB(Size, shift), exponent);
        }
    }
}
