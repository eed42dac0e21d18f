using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Input;

/// <summary>Streams the rows of a NumPy array. A shard reads only its own stretch of a file.</summary>
internal sealed class NpyTable : Table
{
    /// <summary>Keeps the buffer small where rows are wide, and only a few of their columns are read.</summary>
    private const int MostBufferBytes = 1 << 20;

    private readonly NpyHeader header;
    private readonly NpyData data;

    /// <summary>The row after this shard's last.</summary>
    private readonly long endRow;

    /// <summary>The first of the rows that the latest <see cref="Read"/> gave.</summary>
    private long firstRow;

    private long nextRow;
    private byte[] buffer = [];

    public NpyTable(string name, PeekStream input, Shard shard)
        : base(name)
    {
        header = NpyHeader.Read(input, name);
        data = new NpyData(name, input, header);
        (nextRow, endRow) = shard.Range(header.Rows);
    }

    public override string[]? Header => header.Names;

    public override int Width => header.Fields.Length;

    public override long Rows => header.Rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(int[] columns, Span<double> cells)
    {
        RequireNumbers(columns);
        int bufferRows = Math.Max(1, MostBufferBytes / header.RowBytes);
        int capacity = Math.Min(cells.Length / columns.Length, bufferRows);
        int rows = (int)Math.Min(endRow - nextRow, capacity);
        firstRow = nextRow;
        nextRow += rows;
        if (rows == 0)
        {
            data.Finish();
            return 0;
        }

        cells = cells[..(rows * columns.Length)];
        if (IsStoredAsWanted(columns))
        {
            data.ReadAt(firstRow * header.RowBytes, MemoryMarshal.AsBytes(cells));
        }
        else
        {
            ReadAndConvert(columns, rows, cells);
        }

        int bad = FirstNotFinite(cells);
        if (bad >= 0)
        {
            throw NotFinite(bad / columns.Length, columns[bad % columns.Length], cells[bad]);
        }

        return rows;
    }

    public override bool IsText(int column) => header.Names is not null && header.Fields[column].IsText;

    public override void Dispose() => data.Dispose();

    protected override string Place(int row) => $"row {firstRow + row + 1}";

    /// <summary>The index of the first value that is not finite; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            // x · 0 is 0 for every finite x, and NaN otherwise.
            var products = new Vector<double>(values[i..]) * Vector<double>.Zero;
            if (products != Vector<double>.Zero)
            {
                break;
            }
        }

        for (; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    private InvalidProblemException NotFinite(int row, int column, double value) => Fault(row, column, $"{value} is not a finite number.");

    private void RequireNumbers(int[] columns)
    {
        foreach (int column in columns)
        {
            var field = header.Fields[column];
            if (!field.IsNumber)
            {
                throw new InvalidProblemException(
                    $"{Name}, column {column + 1}: the type {field.Kind}{field.Size} is not read as a real number. "
                    + "Save the array with dtype=float.");
            }
        }
    }

    /// <summary>Whether a row is just these columns, in this order, as doubles: then its bytes need no converting.</summary>
    private bool IsStoredAsWanted(int[] columns)
    {
        if (header.IsColumnMajor || header.RowBytes != columns.Length * sizeof(double))
        {
            return false;
        }

        for (int c = 0; c < columns.Length; c++)
        {
            var field = header.Fields[columns[c]];
            if (!field.IsNativeDouble || field.Offset != c * sizeof(double))
            {
                return false;
            }
        }

        return true;
    }

    private void ReadAndConvert(int[] columns, int rows, Span<double> cells)
    {
        if (buffer.Length < rows * header.RowBytes)
        {
            buffer = new byte[rows * header.RowBytes];
        }

        if (!header.IsColumnMajor)
        {
            data.ReadAt(firstRow * header.RowBytes, buffer.AsSpan(0, rows * header.RowBytes));
        }

        for (int c = 0; c < columns.Length; c++)
        {
            var field = header.Fields[columns[c]];
            if (header.IsColumnMajor)
            {
                long columnStart = header.Rows * field.Offset;
                data.ReadAt(columnStart + (firstRow * field.Size), buffer.AsSpan(0, rows * field.Size));
                ConvertColumn(field, buffer, field.Size, cells[c..], columns.Length, rows);
            }
            else
            {
                ConvertColumn(field, buffer.AsSpan(field.Offset), header.RowBytes, cells[c..], columns.Length, rows);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ConvertColumn(
        NpyField field, ReadOnlySpan<byte> bytes, int byteStride, Span<double> cells, int cellStride, int rows)
    {
        bool isNative = field.IsNativeDouble;
        for (int row = 0; row < rows; row++)
        {
            var stored = bytes[(row * byteStride)..];
            cells[row * cellStride] = isNative ? MemoryMarshal.Read<double>(stored) : field.Read(stored);
        }
    }
}
