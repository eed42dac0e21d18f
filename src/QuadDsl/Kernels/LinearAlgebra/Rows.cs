using System.Runtime.CompilerServices;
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

    /// <summary>The rows from one on; there may be none.</summary>
    public Rows<T> From(int row) => new(entries[Math.Min(row * stride, entries.Length)..], stride, Columns);

    public Column<T> Column(int column) => new(entries[Math.Min(column, entries.Length)..], stride);

    /// <summary>Sets target = scale · source + Σ coefficients[j] · this[j]. The source may be the target.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Combine(ReadOnlySpan<double> coefficients, double scale, ReadOnlySpan<T> source, Span<T> target)
    {
        // Local copies of the fields stay in registers.
        int step = stride;
        var table = entries;

        // Four sums at a time hide the latency of the multiply-add.
        int c = 0;
        for (; c + 4 <= Columns; c += 4)
        {
            T s0 = source[c] * scale;
            T s1 = source[c + 1] * scale;
            T s2 = source[c + 2] * scale;
            T s3 = source[c + 3] * scale;
            for (int j = 0; j < coefficients.Length; j++)
            {
                T factor = coefficients[j];
                var row = table.Slice((j * step) + c, 4);
                s0 = T.MultiplyAdd(factor, row[0], s0);
                s1 = T.MultiplyAdd(factor, row[1], s1);
                s2 = T.MultiplyAdd(factor, row[2], s2);
                s3 = T.MultiplyAdd(factor, row[3], s3);
            }

            target[c] = s0;
            target[c + 1] = s1;
            target[c + 2] = s2;
            target[c + 3] = s3;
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
