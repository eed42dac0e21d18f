using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <content>The loops. Each takes whole vectors first, and the rest one at a time.</content>
internal static partial class Vectors
{
    /// <summary>The new value of an entry y, from a constant and the matching entry of another vector.</summary>
    private interface IMap
    {
        static abstract T Of<T>(T y, T a, T x)
            where T : struct, ILanes<T>;
    }

    /// <summary>The terms of a maximum, or for <see cref="TotalSize"/> of a sum.</summary>
    private interface IFold
    {
        static abstract double Start { get; }

        static abstract T Term<T>(T x)
            where T : struct, ILanes<T>;
    }

    [MethodImpl(Lanes.Inline)]
    private static ref T At<T>(ReadOnlySpan<double> x, nint index)
        where T : struct, ILanes<T> => ref Lanes.At<T>(ref MemoryMarshal.GetReference(x), index);

    private struct Adding : IMap
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of<T>(T y, T a, T x)
            where T : struct, ILanes<T> => T.MultiplyAdd(a, x, y);
    }

    private struct Scaling : IMap
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of<T>(T y, T a, T x)
            where T : struct, ILanes<T> => y * a;
    }

    private struct Multiplying : IMap
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of<T>(T y, T a, T x)
            where T : struct, ILanes<T> => y * x;
    }

    private struct Values : IFold
    {
        public static double Start => double.NegativeInfinity;

        [MethodImpl(Lanes.Inline)]
        public static T Term<T>(T x)
            where T : struct, ILanes<T> => x;
    }

    private struct Negatives : IFold
    {
        public static double Start => double.NegativeInfinity;

        [MethodImpl(Lanes.Inline)]
        public static T Term<T>(T x)
            where T : struct, ILanes<T> => -x;
    }

    private struct Sizes : IFold
    {
        public static double Start => 0;

        [MethodImpl(Lanes.Inline)]
        public static T Term<T>(T x)
            where T : struct, ILanes<T> => T.Abs(x);
    }

    private struct TotalSize : IFold
    {
        public static double Start => 0;

        [MethodImpl(Lanes.Inline)]
        public static T Term<T>(T x)
            where T : struct, ILanes<T> => T.Abs(x);
    }

    private readonly ref struct MapKernel<TMap>(Span<double> y, double a, ReadOnlySpan<double> x) : IKernel
        where TMap : struct, IMap
    {
        private readonly ReadOnlySpan<double> y = y, x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            nint done = Map<T>(0);
            Map<Scalar>(done);
            return 0;
        }

        /// <summary>Maps whole vectors from an index on, and returns the index after them.</summary>
        [MethodImpl(Lanes.Inline)]
        private nint Map<T>(nint i)
            where T : struct, ILanes<T>
        {
            T constant = a;
            for (; i + Lanes.Count<T>() <= y.Length; i += Lanes.Count<T>())
            {
                At<T>(y, i) = TMap.Of(At<T>(y, i), constant, At<T>(x, i));
            }

            return i;
        }
    }

    private readonly ref struct FoldKernel<TFold>(ReadOnlySpan<double> x) : IKernel
        where TFold : struct, IFold
    {
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            // Two chains hide each other's latency.
            nint width = Lanes.Count<T>();
            nint i = 0;
            T first = TFold.Start;
            T second = first;
            for (; i + (2 * width) <= x.Length; i += 2 * width)
            {
                first = Join(first, TFold.Term(At<T>(x, i)));
                second = Join(second, TFold.Term(At<T>(x, i + width)));
            }

            if (i + width <= x.Length)
            {
                first = Join(first, TFold.Term(At<T>(x, i)));
                i += width;
            }

            Scalar result = typeof(TFold) == typeof(TotalSize) ? T.Sum(first + second) : T.Largest(Join(first, second));
            for (; i < x.Length; i++)
            {
                result = Join(result, TFold.Term(At<Scalar>(x, i)));
            }

            return result.Value;
        }

        [MethodImpl(Lanes.Inline)]
        private static T Join<T>(T a, T b)
            where T : struct, ILanes<T>, IKernelLanes<T> => typeof(TFold) == typeof(TotalSize) ? a + b : T.MaxNative(a, b);
    }

    private readonly ref struct DotKernel(ReadOnlySpan<double> x, ReadOnlySpan<double> y) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x, y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            // Four sums hide the latency of the multiply-add.
            nint width = Lanes.Count<T>();
            nint i = 0;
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

    private readonly ref struct RotateKernel(Span<double> x, Span<double> y, double c, double s) : IKernel
    {
        private readonly Span<double> x = x, y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T cos = c;
            T sin = s;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                T a = At<T>(x, i);
                T b = At<T>(y, i);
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

    /// <summary>Dot2 of Ogita, Rump and Oishi: the exact errors of each product and each addition are summed apart.</summary>
    private readonly ref struct ResidualKernel(double c, ReadOnlySpan<double> x, ReadOnlySpan<double> y, ref double size) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x, y = y;
        private readonly ref double size = ref size;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int i = 0;
            T sums = default, errors = default, sizes = default;
            for (; i <= x.Length - Lanes.Count<T>(); i += Lanes.Count<T>())
            {
                AddProduct(At<T>(x, i), At<T>(y, i), ref sums, ref errors, ref sizes);
            }

            Scalar total = -c;
            Scalar totalError = T.Sum(errors);
            Scalar totalSize = T.Sum(sizes);
            for (; i < x.Length; i++)
            {
                AddProduct<Scalar>(x[i], y[i], ref total, ref totalError, ref totalSize);
            }

            // The lanes may cancel each other too. Taking the address of a copy lets the sums stay in a register above.
            T copy = sums;
            Scalar alreadyCounted = 0;
            for (int lane = 0; lane < Lanes.Count<T>(); lane++)
            {
                double laneSum = Unsafe.Add(ref Unsafe.As<T, double>(ref copy), lane);
                AddProduct<Scalar>(laneSum, 1, ref total, ref totalError, ref alreadyCounted);
            }

            size = totalSize.Value;
            return -(total + totalError).Value;
        }

        [MethodImpl(Lanes.Inline)]
        private static void AddProduct<T>(T a, T b, ref T sum, ref T error, ref T size)
            where T : struct, ILanes<T>
        {
            T product = a * b;
            T next = sum + product;

            // Knuth's TwoSum, and TwoProduct by a fused multiply-add.
            T added = next - sum;
            T sumError = sum - (next - added) + (product - added);
            T productError = T.MultiplyAdd(a, b, -product);
            error += sumError + productError;
            sum = next;
            size += T.Abs(product);
        }
    }
}
