using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuadDsl.Kernels;

/// <summary>
/// A dense row-major table. In the engine a row is a function and a column is a point. Rows start
/// on a cache line and are padded to whole vectors; kernels may read the padding, so it is kept zero.
/// </summary>
internal sealed class Matrix
{
    /// <summary>The doubles in a cache line and in the widest vector.</summary>
    public const int Line = 8;

    /// <summary>
    /// Storage of so many doubles is pinned, since only a pinned array stays aligned. Pinned memory is freed
    /// late, which smaller tables are not worth.
    /// </summary>
    public const int PinnedLength = 4096;

    private const int LineBytes = Line * sizeof(double);

    private double[] storage = [];

    /// <summary>The index in the storage of the first entry, which lies on a cache line.</summary>
    private int start;

    public Matrix(int rows, int columns) => Reshape(rows, columns);

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The distance between rows: an odd number of lines, so that a column spreads over the cache.</summary>
    public int Stride { get; private set; }

    /// <summary>All the rows, with their padding.</summary>
    public Span<double> Data => storage.AsSpan(start, Rows * Stride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref storage[start + (row * Stride) + column];
    }

    public Span<double> Row(int row) => storage.AsSpan(start + (row * Stride), Columns);

    /// <summary>A row with its padding up to the next whole vector.</summary>
    public Span<double> PaddedRow(int row) => storage.AsSpan(start + (row * Stride), Lanes.Padded(Columns));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Window(Matrix matrix) =>
        new Window(ref matrix.storage[matrix.start], matrix.Rows, matrix.Columns, matrix.Stride);

    /// <summary>The entries from a row and a column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window Slice(int row, int rows, int column, int columns) => ((Window)this).Slice(row, rows, column, columns);

    /// <summary>Changes the size and sets every entry to zero.</summary>
    public void Reset(int rows, int columns)
    {
        Renew(rows, columns);
        Data.Clear();
    }

    /// <summary>
    /// As <see cref="Reshape"/>, and aligns a small table again if the collector has moved it. No entry keeps its value.
    /// </summary>
    public void Renew(int rows, int columns)
    {
        Align();
        Reshape(rows, columns);
    }

    /// <summary>Takes the size and the entries of <paramref name="source"/>.</summary>
    public void CopyFrom(Window source)
    {
        Reshape(source.Rows, source.Columns);
        for (int row = 0; row < Rows; row++)
        {
            source.Row(row).CopyTo(Row(row));
        }
    }

    /// <summary>Becomes the listed columns of <paramref name="source"/>.</summary>
    public void CopyFrom(Window source, ReadOnlySpan<int> columns)
    {
        Reshape(source.Rows, columns.Length);
        for (int row = 0; row < Rows; row++)
        {
            Vectors.Gather(source.Row(row), columns, Row(row));
        }
    }

    /// <summary>Changes the size, allocating only to grow. The padding is zeroed; entries are left undefined.</summary>
    public void Reshape(int rows, int columns)
    {
        int lines = (columns + Line - 1) / Line;
        Rows = rows;
        Columns = columns;
        Stride = (lines | 1) * Line;

        // One more line leaves room to align the start.
        int length = checked((rows * Stride) + Line);
        if (storage.Length < length)
        {
            storage = GC.AllocateArray<double>(length, pinned: length >= PinnedLength);
            Align();
        }
        else
        {
            ClearPadding();
        }
    }

    /// <summary>Zeroes what lies between the rows, after a kernel that wrote whole vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    public void ClearPadding()
    {
        Span<double> data = Data;
        int padding = Stride - Columns;
        if (padding == 0)
        {
            return;
        }

        for (int end = Stride; end <= data.Length; end += Stride)
        {
            for (int at = end - padding; at < end; at++)
            {
                data[at] = 0;
            }
        }
    }

    private unsafe void Align()
    {
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage));
        nint bytesToNextLine = -address & (LineBytes - 1);
        start = (int)(bytesToNextLine / sizeof(double));
    }
}
