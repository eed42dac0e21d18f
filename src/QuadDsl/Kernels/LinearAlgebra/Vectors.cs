using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuadDsl.Kernels;

/// <summary>Loops over one or two vectors. Sums are taken in an order fixed by the length alone, never by alignment, so that runs repeat to the bit.</summary>
internal static partial class Vectors
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Kernel.Run(new DotKernel(x, y[..x.Length]));

    /// <summary>y += a · x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x) => Kernel.Run(new MapKernel<Adding>(y, a, x[..y.Length]));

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

    /// <summary>(x, y) = (c x + s y, c y − s x).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Rotate(Span<double> x, Span<double> y, double c, double s) => Kernel.Run(new RotateKernel(x, y[..x.Length], c, s));

    /// <summary>The largest absolute value, if none is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Largest(ReadOnlySpan<double> x) => Kernel.Run(new FoldKernel<Sizes>(x));

    /// <summary>The first index of the largest absolute value, if none is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int IndexOfLargest(ReadOnlySpan<double> x) => Math.Max(0, IndexOfSize(x, Kernel.Run(new FoldKernel<Sizes>(x))));

    /// <summary>The first index of a value, to the bit, or −1. The runtime searches integers by vectors, but not doubles.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOf(ReadOnlySpan<double> x, double value) => MemoryMarshal.Cast<double, long>(x).IndexOf(BitConverter.DoubleToInt64Bits(value));

    /// <summary>The first index of a value or its negative, or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOfSize(ReadOnlySpan<double> x, double size)
    {
        int plus = IndexOf(x, size), minus = IndexOf(plus < 0 ? x : x[..plus], -size);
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
        if (squares is (> 1e-280 and < 1e280) or double.NaN)
        {
            return Math.Sqrt(squares);
        }

        double largest = Largest(x);
        squares = 0;
        for (int i = 0; i < x.Length && largest > 0; i++)
        {
            squares += x[i] / largest * (x[i] / largest);
        }

        return largest * Math.Sqrt(squares);
    }

    /// <summary>c − x · y as if in twice the precision (Ogita, Rump and Oishi, 2005), with the size Σ |x y| of its terms.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Residual(double c, ReadOnlySpan<double> x, ReadOnlySpan<double> y, out double size)
    {
        size = 0;
        return Kernel.Run(new ResidualKernel(c, x, y[..x.Length], ref size));
    }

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
