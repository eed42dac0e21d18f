using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuadDsl.Kernels;

/// <summary>
/// A submatrix: a view of a rectangular part of a <see cref="Matrix"/>. Its bounds are checked when it is cut,
/// and entries are then read unchecked.
/// </summary>
internal readonly ref struct Window
{
    public readonly ref double Origin;
    public readonly int Rows;
    public readonly int Columns;
    public readonly int Stride;

    [MethodImpl(Lanes.Inline)]
    public Window(ref double origin, int rows, int columns, int stride)
    {
        Origin = ref origin;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Unsafe.Add(ref Origin, ((nint)row * Stride) + column);
    }

    [MethodImpl(Lanes.Inline)]
    public Span<double> Row(int row) => MemoryMarshal.CreateSpan(ref this[row, 0], Columns);

    /// <summary>The start of a row, or of the last row for one past the end: a tile may overhang if it stores nothing there.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref double Clamped(int row) => ref this[Math.Min(row, Rows - 1), 0];

    /// <summary>The entries from a row and a column on. They may reach into the padding.</summary>
    [MethodImpl(Lanes.Inline)]
    public Window Slice(int row, int rows, int column, int columns)
    {
        // The union of the bits is negative if any of the four is.
        Require((row | rows | column | columns) >= 0 && row + rows <= Rows && column + columns <= Lanes.Padded(Columns));

        // An empty slice may start past the end of the storage, where no reference may point.
        ref double origin = ref rows > 0 ? ref this[row, column] : ref Origin;
        return new Window(ref origin, rows, columns, Stride);
    }

    /// <summary>So many rows, from <paramref name="first"/> on in steps of <paramref name="step"/>; none of an empty window.</summary>
    public Window StridedRows(int first, int rows, int step = 1)
    {
        if (Rows == 0)
        {
            return default;
        }

        Require(first >= 0 && rows > 0 && step > 0 && first + ((rows - 1) * step) < Rows);
        return new Window(ref this[first, 0], rows, Columns, step * Stride);
    }

    /// <summary>Guards the unchecked reads of a kernel. The throw is in a method of its own, to keep callers small.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Require(bool sizesAgree)
    {
        if (!sizesAgree)
        {
            Fail();
        }

        static void Fail() => throw new ArgumentException("The sizes of a kernel's operands do not agree.");
    }
}
