using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// c += factor · a b, or factor · aᵀ b if <paramref name="transposed"/>: GEMM in which each row of c gains a
/// combination of the rows of b. The outer loops block for the caches, and the micro-kernel keeps four rows of
/// a strip of c, a few vectors wide, in registers. Rows of b and c are taken with their padding.
/// </summary>
internal readonly ref struct RowCombinations(Window c, double factor, Window a, Window b, bool transposed = false) : IKernel
{
    /// <summary>So many rows of a strip of b take at most 24 KB, and stay in the first-level cache.</summary>
    private const int Depth = 96;

    /// <summary>So many rows of a take 192 KB at that length, and stay in the second-level cache.</summary>
    private const int BandRows = 256;

    private const int TileRows = 4;

    private readonly Window c = c, a = a, b = b;

    /// <summary>The width of a strip as a type, so that the JIT compiles a micro-kernel for each and drops the unused sums.</summary>
    private interface IStrip
    {
        static abstract int Vectors { get; }
    }

    [MethodImpl(Lanes.Hot)]
    public double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        int leftRows = transposed ? a.Columns : a.Rows;
        int leftColumns = transposed ? a.Rows : a.Columns;
        Window.Require(c.Columns == b.Columns && leftRows == c.Rows && leftColumns == b.Rows);
        for (int k = 0; k < b.Rows; k += Depth)
        {
            for (int band = 0; band < c.Rows; band += BandRows)
            {
                AddBlock<T>(band, k);
            }
        }

        return 0;
    }

    /// <summary>Adds to the band of rows of c from <paramref name="band"/> on the rows of b from <paramref name="k"/> on.</summary>
    [MethodImpl(Lanes.Inline)]
    private void AddBlock<T>(int band, int k)
        where T : struct, ILanes<T>
    {
        ref double left = ref transposed ? ref a[k, band] : ref a[band, k];
        int rowStep = transposed ? 1 : a.Stride;
        int depthStep = transposed ? a.Stride : 1;
        int length = Lanes.Padded(c.Columns);
        int width = Lanes.Count<T>();

        // AVX2 has registers for a tile of three vectors, and AVX-512 for four.
        int mostVectors = width == Lanes.Widest ? 4 : 3;
        int column = 0;
        while (column < length)
        {
            int vectors = Math.Min(mostVectors, (length - column) / width);
            Window target = c.Slice(band, Math.Min(BandRows, c.Rows - band), column, vectors * width);
            Window right = b.Slice(k, Math.Min(Depth, b.Rows - k), column, vectors * width);
            switch (vectors)
            {
                case 4:
                    AddStrip<T, Four>(target, factor, ref left, rowStep, depthStep, right);
                    break;
                case 3:
                    AddStrip<T, Three>(target, factor, ref left, rowStep, depthStep, right);
                    break;
                case 2:
                    AddStrip<T, Two>(target, factor, ref left, rowStep, depthStep, right);
                    break;
                default:
                    AddStrip<T, One>(target, factor, ref left, rowStep, depthStep, right);
                    break;
            }

            column += vectors * width;
        }
    }

    /// <summary>The micro-kernel. The sum sᵢⱼ is vector j of row i of a tile; rows past the last repeat it, and are not stored.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddStrip<T, TStrip>(in Window c, double factor, ref double a, nint rowStep, nint depthStep, in Window b)
        where T : struct, ILanes<T>
        where TStrip : struct, IStrip
    {
        nint width = Lanes.Count<T>();
        nint stride = b.Stride;
        nint end = b.Rows * depthStep;
        int last = c.Rows - 1;
        for (int row = 0; row <= last; row += TileRows)
        {
            ref double a0 = ref Unsafe.Add(ref a, row * rowStep);
            ref double a1 = ref Unsafe.Add(ref a, Math.Min(row + 1, last) * rowStep);
            ref double a2 = ref Unsafe.Add(ref a, Math.Min(row + 2, last) * rowStep);
            ref double a3 = ref Unsafe.Add(ref a, Math.Min(row + 3, last) * rowStep);
            ref double origin = ref b.Origin;
            T s00 = default, s01 = default, s02 = default, s03 = default;
            T s10 = default, s11 = default, s12 = default, s13 = default;
            T s20 = default, s21 = default, s22 = default, s23 = default;
            T s30 = default, s31 = default, s32 = default, s33 = default;
            for (nint at = 0, offset = 0; at < end; at += depthStep, offset += stride)
            {
                ref double y = ref Unsafe.Add(ref origin, offset);
                T y0 = Lanes.At<T>(ref y);
                T y1 = TStrip.Vectors > 1 ? Lanes.At<T>(ref y, width) : default;
                T y2 = TStrip.Vectors > 2 ? Lanes.At<T>(ref y, 2 * width) : default;
                T y3 = TStrip.Vectors > 3 ? Lanes.At<T>(ref y, 3 * width) : default;
                Accumulate<T, TStrip>(Unsafe.Add(ref a0, at), y0, y1, y2, y3, ref s00, ref s01, ref s02, ref s03);
                Accumulate<T, TStrip>(Unsafe.Add(ref a1, at), y0, y1, y2, y3, ref s10, ref s11, ref s12, ref s13);
                Accumulate<T, TStrip>(Unsafe.Add(ref a2, at), y0, y1, y2, y3, ref s20, ref s21, ref s22, ref s23);
                Accumulate<T, TStrip>(Unsafe.Add(ref a3, at), y0, y1, y2, y3, ref s30, ref s31, ref s32, ref s33);
            }

            Store<T, TStrip>(c, row, factor, s00, s01, s02, s03);
            Store<T, TStrip>(c, row + 1, factor, s10, s11, s12, s13);
            Store<T, TStrip>(c, row + 2, factor, s20, s21, s22, s23);
            Store<T, TStrip>(c, row + 3, factor, s30, s31, s32, s33);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Accumulate<T, TStrip>(double coefficient, T y0, T y1, T y2, T y3, ref T s0, ref T s1, ref T s2, ref T s3)
        where T : struct, ILanes<T>
        where TStrip : struct, IStrip
    {
        T x = coefficient;
        s0 = T.MultiplyAdd(x, y0, s0);
        if (TStrip.Vectors > 1)
        {
            s1 = T.MultiplyAdd(x, y1, s1);
        }

        if (TStrip.Vectors > 2)
        {
            s2 = T.MultiplyAdd(x, y2, s2);
        }

        if (TStrip.Vectors > 3)
        {
            s3 = T.MultiplyAdd(x, y3, s3);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Store<T, TStrip>(in Window c, int row, double factor, T s0, T s1, T s2, T s3)
        where T : struct, ILanes<T>
        where TStrip : struct, IStrip
    {
        if (row < c.Rows)
        {
            ref T y = ref Lanes.At<T>(ref c[row, 0]);
            Accumulate<T, TStrip>(
                factor, s0, s1, s2, s3, ref y, ref Unsafe.Add(ref y, 1), ref Unsafe.Add(ref y, 2), ref Unsafe.Add(ref y, 3));
        }
    }

    private struct One : IStrip
    {
        public static int Vectors => 1;
    }

    private struct Two : IStrip
    {
        public static int Vectors => 2;
    }

    private struct Three : IStrip
    {
        public static int Vectors => 3;
    }

    private struct Four : IStrip
    {
        public static int Vectors => 4;
    }
}
