using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuadDsl.Kernels;

/// <summary>
/// Loops over one or two vectors. Sums are taken in an order fixed by the length alone, never by alignment,
/// so that runs repeat to the bit.
/// </summary>
internal static partial class Vectors
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The least divisor: its reciprocal is finite, with three orders of magnitude to spare.</summary>
    public const double SafeMinimum = 1e-305;

    /// <summary>A vector below this size counts as zero: its entries below 1e-8 of it are subnormal, and have lost digits.</summary>
    public const double NearUnderflow = 1e-300;

    /// <summary>Beside a sum of squares above this, a square that underflowed is less than 1e-27, and cannot matter.</summary>
    private const double LeastSafeSquares = 1e-280;

    /// <summary>A sum of squares below this is well clear of overflow.</summary>
    private const double GreatestSafeSquares = 1e280;

    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Kernel.Run(new DotKernel(x, y[..x.Length]));

    /// <summary>y += a · x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x) =>
        Kernel.Run(new MapKernel<Adding>(y, a, x[..y.Length]));

    /// <summary>x *= a.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Scale(Span<double> x, double a) => Kernel.Run(new MapKernel<Scaling>(x, a, x));

    /// <summary>x *= y, entry by entry.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(Span<double> x, ReadOnlySpan<double> y) => Kernel.Run(new MapKernel<Multiplying>(x, 0, y[..x.Length]));

    /// <summary>The least and the greatest value, if none is NaN; ∞ and −∞ if there is none.</summary>
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> x) => (Least(x), Greatest(x));

    [MethodImpl(Lanes.Hot)]
    public static double Least(ReadOnlySpan<double> x) => -Kernel.Run(new FoldKernel<Negatives>(x));

    [MethodImpl(Lanes.Hot)]
    public static double Greatest(ReadOnlySpan<double> x) => Kernel.Run(new FoldKernel<Values>(x));

    /// <summary>A Givens rotation: (x, y) = (c x + s y, c y − s x).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Rotate(Span<double> x, Span<double> y, double c, double s) =>
        Kernel.Run(new RotateKernel(x, y[..x.Length], c, s));

    /// <summary>The largest absolute value, if none is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Largest(ReadOnlySpan<double> x) => Kernel.Run(new FoldKernel<Sizes>(x));

    /// <summary>The first index of the largest absolute value, if none is NaN; 0 for an empty vector.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int IndexOfLargest(ReadOnlySpan<double> x)
    {
        double largest = Kernel.Run(new FoldKernel<Sizes>(x));
        return Math.Max(0, IndexOfSize(x, largest));
    }

    /// <summary>The first index of a value, to the bit, or −1. The runtime searches integers by vectors, but not doubles.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOf(ReadOnlySpan<double> x, double value) =>
        MemoryMarshal.Cast<double, long>(x).IndexOf(BitConverter.DoubleToInt64Bits(value));

    /// <summary>The first index of a value or its negative, or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOfSize(ReadOnlySpan<double> x, double size)
    {
        int plus = IndexOf(x, size);
        ReadOnlySpan<double> beforePlus = plus < 0 ? x : x[..plus];
        int minus = IndexOf(beforePlus, -size);
        return minus < 0 ? plus : minus;
    }

    /// <summary>Σ |x|.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double SumOfSizes(ReadOnlySpan<double> x) => Kernel.Run(new FoldKernel<TotalSize>(x));

    /// <summary>The Euclidean norm, free of overflow and underflow in the squares.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Norm(ReadOnlySpan<double> x)
    {
        double squares = Dot(x, x);
        if (squares is (> LeastSafeSquares and < GreatestSafeSquares) or double.NaN)
        {
            return Math.Sqrt(squares);
        }

        double largest = Largest(x);
        if (largest == 0)
        {
            return 0;
        }

        double scaledSquares = 0;
        foreach (double entry in x)
        {
            double scaled = entry / largest;
            scaledSquares += scaled * scaled;
        }

        return largest * Math.Sqrt(scaledSquares);
    }

    /// <summary>c − x · y as if in twice the precision (Ogita, Rump and Oishi, 2005), with the size Σ |x y| of its terms.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Residual(double c, ReadOnlySpan<double> x, ReadOnlySpan<double> y, out double size)
    {
        size = 0;
        return Kernel.Run(new ResidualKernel(c, x, y[..x.Length], ref size));
    }

    /// <summary>result[i] = source[indices[i]].</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> indices, Span<double> result)
    {
        result = result[..indices.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            result[i] = source[indices[i]];
        }
    }
}
