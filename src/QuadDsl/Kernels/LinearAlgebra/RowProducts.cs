using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// c += factor · a bᵀ, or with <paramref name="lowerOnly"/> the tiles of it that meet the lower triangle: GEMM and SYRK
/// by dot products. The outer loops block for the caches, and the micro-kernel keeps a tile of c in registers.
/// Both operands run along their rows, so nothing is packed; their padding must be zero.
/// </summary>
internal readonly ref struct RowProducts(Window c, double factor, Window a, Window b, bool lowerOnly = false) : IKernel
{
    /// <summary>Six rows of this length, a tile's part of a, take 24 KB and stay in the first-level cache.</summary>
    private const int MostDepth = 512;

    /// <summary>So many rows of b take 512 KB at that length, and stay in the second-level cache.</summary>
    private const int BandRows = 128;

    /// <summary>The sums that <see cref="IKernelLanes{T}.Sums"/> reduces at once.</summary>
    private const int TileColumns = 4;

    private readonly Window c = c, a = a, b = b;

    [MethodImpl(Lanes.Hot)]
    public double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        Window.Require(a.Columns == b.Columns && c.Rows == a.Rows && c.Columns == b.Rows);

        // Parts of equal depth leave no short last one, whose tiles would be mostly overhead.
        int length = Lanes.Padded(a.Columns);
        int parts = Math.Max(1, (length + MostDepth - 1) / MostDepth);
        int depth = Lanes.Padded((length + parts - 1) / parts);
        for (int k = 0; k < length; k += depth)
        {
            Window left = a.Slice(0, a.Rows, k, Math.Min(depth, length - k));
            Window right = b.Slice(0, b.Rows, k, left.Columns);
            for (int band = 0; band < b.Rows; band += BandRows)
            {
                AddBand<T>(left, right, band);
            }
        }

        return 0;
    }

    /// <summary>As many rows of four sums as the registers hold: AVX-512 has 32 and AVX2 has 16.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int TileRows<T>()
        where T : struct, ILanes<T> => Lanes.Count<T>() == Lanes.Widest ? 6 : 2;

    /// <summary>Adds the products with the band of rows of <paramref name="right"/> that starts at <paramref name="band"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private void AddBand<T>(in Window left, in Window right, int band)
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        int bandEnd = Math.Min(band + BandRows, right.Rows);
        int firstRow = lowerOnly ? band : 0;
        for (int row = firstRow; row < left.Rows; row += TileRows<T>())
        {
            int end = lowerOnly ? Math.Min(bandEnd, row + TileRows<T>()) : bandEnd;
            for (int column = band; column < end; column += TileColumns)
            {
                AddTile<T>(c, factor, left, right, row, column);
            }
        }
    }

    /// <summary>The micro-kernel. The sum sᵢⱼ is that of row i of the tile's part of a with row j of its part of b.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddTile<T>(in Window c, double factor, in Window a, in Window b, int row, int column)
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        ref double a0 = ref a.Clamped(row), a1 = ref a.Clamped(row + 1), a2 = ref a.Clamped(row + 2);
        ref double a3 = ref a.Clamped(row + 3), a4 = ref a.Clamped(row + 4), a5 = ref a.Clamped(row + 5);
        ref double b0 = ref b.Clamped(column), b1 = ref b.Clamped(column + 1);
        ref double b2 = ref b.Clamped(column + 2), b3 = ref b.Clamped(column + 3);
        T s00 = default, s01 = default, s02 = default, s03 = default;
        T s10 = default, s11 = default, s12 = default, s13 = default;
        T s20 = default, s21 = default, s22 = default, s23 = default;
        T s30 = default, s31 = default, s32 = default, s33 = default;
        T s40 = default, s41 = default, s42 = default, s43 = default;
        T s50 = default, s51 = default, s52 = default, s53 = default;
        nint length = a.Columns;
        for (nint k = 0; k < length; k += Lanes.Count<T>())
        {
            T y0 = Lanes.At<T>(ref b0, k), y1 = Lanes.At<T>(ref b1, k), y2 = Lanes.At<T>(ref b2, k), y3 = Lanes.At<T>(ref b3, k);
            Accumulate(Lanes.At<T>(ref a0, k), y0, y1, y2, y3, ref s00, ref s01, ref s02, ref s03);
            Accumulate(Lanes.At<T>(ref a1, k), y0, y1, y2, y3, ref s10, ref s11, ref s12, ref s13);
            if (Lanes.Count<T>() == Lanes.Widest)
            {
                Accumulate(Lanes.At<T>(ref a2, k), y0, y1, y2, y3, ref s20, ref s21, ref s22, ref s23);
                Accumulate(Lanes.At<T>(ref a3, k), y0, y1, y2, y3, ref s30, ref s31, ref s32, ref s33);
                Accumulate(Lanes.At<T>(ref a4, k), y0, y1, y2, y3, ref s40, ref s41, ref s42, ref s43);
                Accumulate(Lanes.At<T>(ref a5, k), y0, y1, y2, y3, ref s50, ref s51, ref s52, ref s53);
            }
        }

        Store(T.Sums(s00, s01, s02, s03), c, row, column, factor);
        Store(T.Sums(s10, s11, s12, s13), c, row + 1, column, factor);
        if (Lanes.Count<T>() == Lanes.Widest)
        {
            Store(T.Sums(s20, s21, s22, s23), c, row + 2, column, factor);
            Store(T.Sums(s30, s31, s32, s33), c, row + 3, column, factor);
            Store(T.Sums(s40, s41, s42, s43), c, row + 4, column, factor);
            Store(T.Sums(s50, s51, s52, s53), c, row + 5, column, factor);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Accumulate<T>(T x, T y0, T y1, T y2, T y3, ref T s0, ref T s1, ref T s2, ref T s3)
        where T : struct, ILanes<T>
    {
        s0 = T.MultiplyAdd(x, y0, s0);
        s1 = T.MultiplyAdd(x, y1, s1);
        s2 = T.MultiplyAdd(x, y2, s2);
        s3 = T.MultiplyAdd(x, y3, s3);
    }

    /// <summary>A tile that overhangs on the right writes into the padding, which the caller clears.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Store(Vector256<double> sums, in Window c, int row, int column, double factor)
    {
        if (row < c.Rows)
        {
            Unsafe.As<double, Vector256<double>>(ref c[row, column]) += sums * factor;
        }
    }
}
