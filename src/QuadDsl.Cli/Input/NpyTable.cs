using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Input;

/// <summary>Streams the rows of a NumPy array. A shard reads only its own stretch of a file.</summary>
internal sealed class NpyTable : Table
{
    private const int MostBufferBytes = 1 << 20;

    private readonly PeekStream input;
    private readonly NpyHeader header;
    private readonly long end;

    /// <summary>The file itself, or a copy of a pipe whose columns follow one another. Null for any other pipe.</summary>
    private readonly Stream? seekable;
    private readonly long dataStart;
    private byte[] buffer = [];
    private long first, next;

    public NpyTable(string name, PeekStream input, Shard shard)
        : base(name)
    {
        this.input = input;
        header = NpyHeader.Read(input, name);
        (next, end) = shard.Range(header.Rows);
        (seekable, dataStart) = input.Inner.CanSeek ? ((Stream?)input.Inner, input.Position) : header.ByColumn ? (Spool(input), 0) : (null, input.Position);
        if (seekable is not null)
        {
            RequireLength(seekable.Length);
        }
    }

    public override string[]? Header => header.Names;

    public override int Width => header.Fields.Length;

    public override long Rows => header.Rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(int[] columns, Span<double> cells)
    {
        bool direct = !header.ByColumn && header.RowBytes == columns.Length * sizeof(double);
        for (int c = 0; c < columns.Length; c++)
        {
            var field = header.Fields[columns[c]];
            direct &= field.IsNativeDouble && field.Offset == c * sizeof(double);
            if (!field.IsNumber)
            {
                throw new InvalidProblemException($"{Name}, column {columns[c] + 1}: the type {field.Kind}{field.Size} is not read as a real number. Save the array with dtype=float.");
            }
        }

        int rows = (int)Math.Min(end - next, Math.Min(cells.Length / columns.Length, Math.Max(1, MostBufferBytes / header.RowBytes)));
        (first, next) = (next, next + rows);
        cells = cells[..(rows * columns.Length)];
        if (rows == 0)
        {
            Drain();
        }
        else if (direct)
        {
            ReadAt(first * header.RowBytes, MemoryMarshal.AsBytes(cells));
        }
        else
        {
            Convert(columns, rows, cells);
        }

        return FirstNotFinite(cells) is >= 0 and int bad
            ? throw Fault(bad / columns.Length, columns[bad % columns.Length], $"{cells[bad]} is not a finite number.")
            : rows;
    }

    public override bool IsText(int column) => header is { Names: not null } && header.Fields[column].Kind is 'U' or 'S';

    public override void Dispose()
    {
        seekable?.Dispose();
        input.Dispose();
    }

    protected override string Place(int row) => $"row {first + row + 1}";

    private static FileStream Spool(Stream input)
    {
        var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        input.CopyTo(copy);
        return copy;
    }

    /// <summary>x · 0 is 0 for every finite x, and NaN otherwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        int i = 0;
        while (i <= values.Length - Vector<double>.Count && new Vector<double>(values[i..]) * Vector<double>.Zero == Vector<double>.Zero)
        {
            i += Vector<double>.Count;
        }

        while (i < values.Length && double.IsFinite(values[i]))
        {
            i++;
        }

        return i < values.Length ? i : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(int[] columns, int rows, Span<double> cells)
    {
        buffer = buffer.Length < rows * header.RowBytes ? new byte[rows * header.RowBytes] : buffer;
        for (int c = 0; c < columns.Length; c++)
        {
            var field = header.Fields[columns[c]];
            var (offset, stride) = header.ByColumn ? (0, field.Size) : (field.Offset, header.RowBytes);
            if (header.ByColumn || c == 0)
            {
                ReadAt((header.ByColumn ? header.Rows * field.Offset : 0) + first * stride, buffer.AsSpan(0, rows * stride));
            }

            bool native = field.IsNativeDouble;
            for (int row = 0; row < rows; row++, offset += stride)
            {
                cells[row * columns.Length + c] = native ? MemoryMarshal.Read<double>(buffer.AsSpan(offset)) : field.Read(buffer.AsSpan(offset));
            }
        }
    }

    private void ReadAt(long offset, Span<byte> bytes)
    {
        if (seekable is null)
        {
            SkipTo(dataStart + offset);
        }
        else
        {
            seekable.Position = dataStart + offset;
        }

        if ((seekable ?? input).ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            RequireLength((seekable ?? input).Position);
        }
    }

    /// <summary>A pipe's length is known only at its end.</summary>
    private void Drain()
    {
        if (seekable is null)
        {
            SkipTo(long.MaxValue);
            RequireLength(input.Position);
        }
    }

    private void SkipTo(long position)
    {
        Span<byte> skipped = input.Position < position ? new byte[1 << 16] : [];
        while (input.Position < position && input.Read(skipped[..(int)Math.Min(skipped.Length, position - input.Position)]) > 0)
        {
        }
    }

    private void RequireLength(long length)
    {
        long bytes = length - dataStart;
        if (bytes != (Int128)header.Rows * header.RowBytes)
        {
            throw new InvalidProblemException(bytes / header.RowBytes < header.Rows
                ? $"{Name}: the file is cut short. It should have {header.Rows} rows, but has data for {bytes / header.RowBytes}."
                : $"{Name}: more data follows the array's {header.Rows} rows. Give each array a file of its own.");
        }
    }
}
