using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>A view of some columns of a table, whose entries may each hold several points.</summary>
internal readonly ref struct Rows<T>(Span<T> entries, int stride, int columns)
    where T : struct, ILanes<T>
{
    private readonly Span<T> entries = entries;

    public int Columns { get; } = columns;

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries.Slice(row * stride, Columns);
    }

    public Rows<T> From(int row) => new(entries[Math.Min(row * stride, entries.Length)..], stride, Columns);

    public Column<T> Column(int column) => new(entries[Math.Min(column, entries.Length)..], stride);

    /// <summary>Sets target = scale · source + Σ coefficients[j] · this[j]. The source may be the target.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Combine(ReadOnlySpan<double> coefficients, double scale, ReadOnlySpan<T> source, Span<T> target)
    {
        int c = 0, step = stride;
        var table = entries;
        for (; c + 4 <= Columns; c += 4)
        {
            T s0 = source[c] * scale, s1 = source[c + 1] * scale, s2 = source[c + 2] * scale, s3 = source[c + 3] * scale;
            for (int j = 0; j < coefficients.Length; j++)
            {
                T factor = coefficients[j];
                var row = table.Slice((j * step) + c, 4);
                s0 = T.MultiplyAdd(factor, row[0], s0);
                s1 = T.MultiplyAdd(factor, row[1], s1);
                s2 = T.MultiplyAdd(factor, row[2], s2);
                s3 = T.MultiplyAdd(factor, row[3], s3);
            }

            (target[c], target[c + 1], target[c + 2], target[c + 3]) = (s0, s1, s2, s3);
        }

        for (; c < Columns; c++)
        {
            T sum = source[c] * scale;
            for (int j = 0; j < coefficients.Length; j++)
            {
                sum = T.MultiplyAdd(coefficients[j], table[(j * step) + c], sum);
            }

            target[c] = sum;
        }
    }
}

/// <summary>Work on a tile of columns, in whichever arithmetic <see cref="Tiles"/> picks.</summary>
internal interface ITileWork
{
    void Run<T>(int start, int count)
        where T : struct, ILanes<T>;
}

/// <summary>Cuts the columns of tables into tiles that stay in the first-level cache, at the widest vector width.</summary>
internal static class Tiles
{
    public const int Width = 64;

    /// <summary>Runs the work on each tile. It also covers the padding, which the caller must clear again.</summary>
    public static void ForEach<TWork>(int columns, TWork work)
        where TWork : ITileWork, allows ref struct
    {
        for (int start = 0; start < columns; start += Width)
        {
            int count = Math.Min(Width, columns - start);
            if (Lanes.Width == 8)
            {
                work.Run<Lanes512>(start, count);
            }
            else if (Lanes.Width > 1)
            {
                work.Run<LanesVector>(start, count);
            }
            else
            {
                work.Run<Scalar>(start, count);
            }
        }
    }

    public static Rows<T> View<T>(this Matrix matrix, int start, int count)
        where T : struct, ILanes<T>
    {
        int width = Lanes.Count<T>();
        var data = matrix.Data;
        return new(MemoryMarshal.Cast<double, T>(data[Math.Min(start, data.Length)..]), matrix.Stride / width, (count + width - 1) / width);
    }
}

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
            shared = new Matrix(1, Math.Max(length, 4096));
        }

        return new(MemoryMarshal.Cast<double, T>(shared.Row(0)), columns);
    }

    public Rows<T> Take(int rows)
    {
        var taken = free[..(rows * columns)];
        free = free[taken.Length..];
        return new(taken, columns, columns);
    }
}
