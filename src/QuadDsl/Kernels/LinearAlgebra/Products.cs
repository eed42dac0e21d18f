using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Products of matrices and vectors. A result must not share memory with an operand.</summary>
internal static class Products
{
    /// <summary>result = a b.</summary>
    public static void Multiply(Matrix a, Matrix b, Matrix result)
    {
        result.Reset(a.Rows, b.Columns);
        Kernel.Run(new RowCombinations(result, 1, a, b));
        result.ClearPadding();
    }

    /// <summary>result = a bᵀ.</summary>
    public static void MultiplyTransposed(Matrix a, Matrix b, Matrix result)
    {
        result.Reset(a.Rows, b.Rows);
        Kernel.Run(new RowProducts(result, 1, a, b));
        result.ClearPadding();
    }

    /// <summary>y = a x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(Window a, ReadOnlySpan<double> x, Span<double> y) =>
        Kernel.Run(new ApplyKernel(a, x[..a.Columns], y[..a.Rows]));

    /// <summary>y = aᵀ x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ApplyTransposed(Window a, ReadOnlySpan<double> x, Span<double> y)
    {
        y[..a.Columns].Clear();
        AddTransposed(y, 1, a, x);
    }

    /// <summary>y += factor · aᵀ x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddTransposed(Span<double> y, double factor, Window a, ReadOnlySpan<double> x) =>
        Kernel.Run(new AddTransposedKernel(y[..a.Columns], factor, a, x[..a.Rows]));

    /// <summary>Takes four rows at a time, so that each vector of x is loaded once for four dot products.</summary>
    private readonly ref struct ApplyKernel(Window a, ReadOnlySpan<double> x, Span<double> y) : IKernel
    {
        private readonly Window a = a;
        private readonly ReadOnlySpan<double> x = x;
        private readonly Span<double> y = y;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int whole = Lanes.WholeVectors<T>(a.Columns);
            int row = 0;
            for (; row + 4 <= a.Rows; row += 4)
            {
                ref double a0 = ref a[row, 0], a1 = ref a[row + 1, 0], a2 = ref a[row + 2, 0], a3 = ref a[row + 3, 0];
                T s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint k = 0; k < whole; k += Lanes.Count<T>())
                {
                    T part = Lanes.At<T>(ref MemoryMarshal.GetReference(x), k);
                    s0 = T.MultiplyAdd(Lanes.At<T>(ref a0, k), part, s0);
                    s1 = T.MultiplyAdd(Lanes.At<T>(ref a1, k), part, s1);
                    s2 = T.MultiplyAdd(Lanes.At<T>(ref a2, k), part, s2);
                    s3 = T.MultiplyAdd(Lanes.At<T>(ref a3, k), part, s3);
                }

                var sums = T.Sums(s0, s1, s2, s3);
                for (int k = whole; k < x.Length; k++)
                {
                    var column = Vector256.Create(
                        Unsafe.Add(ref a0, k), Unsafe.Add(ref a1, k), Unsafe.Add(ref a2, k), Unsafe.Add(ref a3, k));
                    sums += column * x[k];
                }

                sums.StoreUnsafe(ref y[row]);
            }

            for (; row < a.Rows; row++)
            {
                y[row] = Vectors.Dot(a.Row(row), x);
            }

            return 0;
        }
    }

    /// <summary>Takes four rows at a time, so that each vector of y is loaded and stored once for four updates.</summary>
    private readonly ref struct AddTransposedKernel(Span<double> y, double factor, Window a, ReadOnlySpan<double> x) : IKernel
    {
        private readonly Span<double> y = y;
        private readonly Window a = a;
        private readonly ReadOnlySpan<double> x = x;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            int whole = Lanes.WholeVectors<T>(a.Columns);
            int row = 0;
            for (; row + 4 <= a.Rows; row += 4)
            {
                AddFourRows<T>(row, 0, whole);
                AddFourRows<Scalar>(row, whole, a.Columns);
            }

            for (; row < a.Rows; row++)
            {
                Vectors.AddScaled(y, factor * x[row], a.Row(row));
            }

            return 0;
        }

        [MethodImpl(Lanes.Inline)]
        private void AddFourRows<T>(int row, nint from, nint to)
            where T : struct, ILanes<T>
        {
            ref double a0 = ref a[row, 0], a1 = ref a[row + 1, 0], a2 = ref a[row + 2, 0], a3 = ref a[row + 3, 0];
            T x0 = factor * x[row], x1 = factor * x[row + 1], x2 = factor * x[row + 2], x3 = factor * x[row + 3];
            for (nint k = from; k < to; k += Lanes.Count<T>())
            {
                ref T target = ref Lanes.At<T>(ref MemoryMarshal.GetReference(y), k);
                T sum = T.MultiplyAdd(x0, Lanes.At<T>(ref a0, k), target);
                sum = T.MultiplyAdd(x1, Lanes.At<T>(ref a1, k), sum);
                sum = T.MultiplyAdd(x2, Lanes.At<T>(ref a2, k), sum);
                target = T.MultiplyAdd(x3, Lanes.At<T>(ref a3, k), sum);
            }
        }
    }
}
