using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Hands out temporary rows from one buffer. Pass it by value: the callee's rows are then freed on return.</summary>
internal ref struct Scratch<T>(Span<T> buffer, int columns)
    where T : struct, ILanes<T>
{
    [ThreadStatic]
    private static Matrix? shared;

    private Span<T> free = buffer;

    /// <summary>This thread's buffer, for so many rows of <paramref name="columns"/> numeric entries.</summary>
    public static Scratch<T> ForThread(int rows, int columns)
    {
        int length = rows * columns * Lanes.Count<T>();
        if (shared is null || shared.Columns < length)
        {
            // A pinned buffer keeps its alignment for the life of the thread.
            shared = new Matrix(1, Math.Max(length, Matrix.PinnedLength));
        }

        return new Scratch<T>(MemoryMarshal.Cast<double, T>(shared.Row(0)), columns);
    }

    public Rows<T> Take(int rows)
    {
        var taken = free[..(rows * columns)];
        free = free[taken.Length..];
        return new Rows<T>(taken, columns, columns);
    }
}
