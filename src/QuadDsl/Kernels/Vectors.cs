using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Loops over one or two vectors. Sums are taken in an order fixed by the length alone, never by alignment, so that runs repeat to the bit.</summary>
internal static class Vectors
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Kernel.Run(new DotKernel(x, y[..x.Length]));

    /// <summary>y += a · x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x) => Kernel.Run(new AddScaledKernel(y, a, x[..y.Length]));

    /// <summary>x *= a.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Scale(Span<double> x, double a) => Kernel.Run(new ScaleKernel(x, a));

    /// <summary>x *= y, entry by entry.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(Span<double> x, ReadOnlySpan<double> y) => Kernel.Run(new MultiplyKernel(x, y[..x.Length]));

    /// <summary>The least and the greatest value, if none is NaN; ∞ and −∞ if there is none.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> x) => (-Kernel.Run(new GreatestKernel(x, -1)), Greatest(x));

    [MethodImpl(Lanes.Hot)]
    public static double Greatest(ReadOnlySpan<double> x) => Kernel.Run(new GreatestKernel(x, 1));

    /// <summary>(x, y) = (c x + s y, c y − s x).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Rotate(Span<double> x, Span<double> y, double c, double s) => Kernel.Run(new RotateKernel(x, y[..x.Length], c, s));

    /// <summary>The largest absolute value, if none is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Largest(ReadOnlySpan<double> x) => Kernel.Run(new LargestKernel(x));

    /// <summary>The first index of the largest absolute value, if none is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int IndexOfLargest(ReadOnlySpan<double> x) => Math.Max(0, IndexOfSize(x, Kernel.Run(new LargestKernel(x))));

    /// <summary>The first index of a value, to the bit, or −1. The runtime searches integers by vectors, but not doubles.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOf(ReadOnlySpan<double> x, double value) => MemoryMarshal.Cast<double, long>(x).IndexOf(BitConverter.DoubleToInt64Bits(value));

    /// <summary>The first index of a value or its negative, or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOfSize(ReadOnlySpan<double> x, double size) =>
        MemoryMarshal.Cast<double, long>(x).IndexOfAny(BitConverter.DoubleToInt64Bits(size), BitConverter.DoubleToInt64Bits(-size));

    /// <summary>Σ |x|.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double SumOfSizes(ReadOnlySpan<double> x) => Kernel.Run(new SumOfSizesKernel(x));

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

    [MethodImpl(Lanes.Inline)]
    private static ref T At<T>(ReadOnlySpan<double> x, nint index)
        where T : struct, ILanes<T> => ref Lanes.At<T>(ref MemoryMarshal.GetReference(x), index);

    private readonly ref struct DotKernel(ReadOnlySpan<double> x, ReadOnlySpan<double> y) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x, y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            nint width = Lanes.Count<T>(), i = 0;
            T a = default, b = default, c = default, d = default;
            for (; i + (4 * width) <= x.Length; i += 4 * width)
            {
                a = T.MultiplyAdd(At<T>(x, i), At<T>(y, i), a);
                b = T.MultiplyAdd(At<T>(x, i + width), At<T>(y, i + width), b);
                c = T.MultiplyAdd(At<T>(x, i + (2 * width)), At<T>(y, i + (2 * width)), c);
                d = T.MultiplyAdd(At<T>(x, i + (3 * width)), At<T>(y, i + (3 * width)), d);
            }

            for (; i + width <= x.Length; i += width)
            {
                a = T.MultiplyAdd(At<T>(x, i), At<T>(y, i), a);
            }

            double tail = 0;
            for (; i < x.Length; i++)
            {
                tail += x[(int)i] * y[(int)i];
            }

            return T.Sum(a + b + (c + d)) + tail;
        }
    }

    private readonly ref struct AddScaledKernel(Span<double> y, double a, ReadOnlySpan<double> x) : IKernel
    {
        private readonly Span<double> y = y;
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            for (T factor = a; i <= y.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                At<T>(y, i) = T.MultiplyAdd(factor, At<T>(x, i), At<T>(y, i));
            }

            for (; i < y.Length; i++)
            {
                y[i] = double.MultiplyAddEstimate(a, x[i], y[i]);
            }

            return 0;
        }
    }

    private readonly ref struct ScaleKernel(Span<double> x, double a) : IKernel
    {
        private readonly Span<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            for (T factor = a; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                At<T>(x, i) *= factor;
            }

            for (; i < x.Length; i++)
            {
                x[i] *= a;
            }

            return 0;
        }
    }

    private readonly ref struct MultiplyKernel(Span<double> x, ReadOnlySpan<double> y) : IKernel
    {
        private readonly Span<double> x = x;
        private readonly ReadOnlySpan<double> y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                At<T>(x, i) *= At<T>(y, i);
            }

            for (; i < x.Length; i++)
            {
                x[i] *= y[i];
            }

            return 0;
        }
    }

    private readonly ref struct GreatestKernel(ReadOnlySpan<double> x, double sign) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T lanes = double.NegativeInfinity, factor = sign;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                lanes = T.MaxNative(lanes, factor * At<T>(x, i));
            }

            double greatest = T.Largest(lanes);
            for (; i < x.Length; i++)
            {
                greatest = double.MaxNative(greatest, sign * x[i]);
            }

            return greatest;
        }
    }

    private readonly ref struct RotateKernel(Span<double> x, Span<double> y, double c, double s) : IKernel
    {
        private readonly Span<double> x = x, y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            for (T cos = c, sin = s; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                T a = At<T>(x, i), b = At<T>(y, i);
                At<T>(x, i) = T.MultiplyAdd(cos, a, sin * b);
                At<T>(y, i) = T.MultiplyAdd(-sin, a, cos * b);
            }

            for (; i < x.Length; i++)
            {
                (x[i], y[i]) = ((c * x[i]) + (s * y[i]), (c * y[i]) - (s * x[i]));
            }

            return 0;
        }
    }

    private readonly ref struct LargestKernel(ReadOnlySpan<double> x) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T lanes = default;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                lanes = T.MaxNative(lanes, T.Abs(At<T>(x, i)));
            }

            double largest = T.Largest(lanes);
            for (; i < x.Length; i++)
            {
                largest = double.MaxNative(largest, Math.Abs(x[i]));
            }

            return largest;
        }
    }

    private readonly ref struct SumOfSizesKernel(ReadOnlySpan<double> x) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T lanes = default;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                lanes += T.Abs(At<T>(x, i));
            }

            double sum = T.Sum(lanes);
            for (; i < x.Length; i++)
            {
                sum += Math.Abs(x[i]);
            }

            return sum;
        }
    }

    private readonly ref struct ResidualKernel(double c, ReadOnlySpan<double> x, ReadOnlySpan<double> y, ref double size) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x, y = y;
        private readonly ref double size = ref size;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T sum = default, lost = default, sizes = default;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                Add(At<T>(x, i), At<T>(y, i), ref sum, ref lost, ref sizes);
            }

            Scalar total = -c, totalLost = T.Sum(lost), totalSize = T.Sum(sizes), unused = 0;
            for (; i < x.Length; i++)
            {
                Add<Scalar>(x[i], y[i], ref total, ref totalLost, ref totalSize);
            }

            T lanes = sum;
            for (int lane = 0; lane < Lanes.Count<T>(); lane++)
            {
                Add<Scalar>(Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane), 1, ref total, ref totalLost, ref unused);
            }

            size = totalSize.Value;
            return -(total + totalLost).Value;
        }

        [MethodImpl(Lanes.Inline)]
        private static void Add<T>(T a, T b, ref T sum, ref T lost, ref T size)
            where T : struct, ILanes<T>
        {
            T product = a * b, next = sum + product, part = next - sum;
            lost += sum - (next - part) + (product - part) + T.MultiplyAdd(a, b, -product);
            sum = next;
            size += T.Abs(product);
        }
    }
}
