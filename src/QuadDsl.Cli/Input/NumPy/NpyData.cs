namespace QuadDsl.Cli.Input;

/// <summary>The bytes after an array's header, from a file or a pipe. They must be exactly as many as the header says.</summary>
internal sealed class NpyData : IDisposable
{
    /// <summary>The bytes of a pipe that are passed over in one read: as many as it usually holds.</summary>
    private const int SkipBytes = 1 << 16;

    private readonly string fileName;
    private readonly PeekStream input;
    private readonly NpyHeader header;

    /// <summary>The file itself, or a copy of a pipe; else the pipe, which can only be read forwards.</summary>
    private readonly Stream source;

    /// <summary>Where the data starts in <see cref="source"/>.</summary>
    private readonly long start;

    /// <summary>Takes an input whose header has just been read.</summary>
    public NpyData(string fileName, PeekStream input, NpyHeader header)
    {
        this.fileName = fileName;
        this.input = input;
        this.header = header;
        if (input.Inner.CanSeek)
        {
            source = input.Inner;
            start = input.Position;
        }
        else if (header.IsColumnMajor)
        {
            // The cells of one row lie all over the data.
            source = CopyToTemporaryFile(input);
            start = 0;
        }
        else
        {
            source = input;
            start = input.Position;
        }

        if (source.CanSeek)
        {
            RequireLength(source.Length);
        }
    }

    /// <summary>Fills <paramref name="bytes"/> from an offset in the data.</summary>
    public void ReadAt(long offset, Span<byte> bytes)
    {
        if (source.CanSeek)
        {
            source.Position = start + offset;
        }
        else
        {
            SkipTo(start + offset);
        }

        int count = source.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (count < bytes.Length)
        {
            RequireLength(source.Position);
        }
    }

    /// <summary>Checks the length of a pipe, which is known only at its end.</summary>
    public void Finish()
    {
        if (!source.CanSeek)
        {
            SkipTo(long.MaxValue);
            RequireLength(source.Position);
        }
    }

    public void Dispose()
    {
        source.Dispose();
        input.Dispose();
    }

    private static FileStream CopyToTemporaryFile(Stream input)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        input.CopyTo(copy);
        return copy;
    }

    /// <summary>Reads a pipe up to a position, or to its end if that comes first.</summary>
    private void SkipTo(long position)
    {
        byte[]? skipped = null;
        while (source.Position < position)
        {
            skipped ??= new byte[SkipBytes];
            int wanted = (int)Math.Min(SkipBytes, position - source.Position);
            if (source.Read(skipped, 0, wanted) == 0)
            {
                return;
            }
        }
    }

    private void RequireLength(long sourceLength)
    {
        long bytes = sourceLength - start;
        if (bytes == (Int128)header.Rows * header.RowBytes)
        {
            return;
        }

        long wholeRows = bytes / header.RowBytes;
        string cause = wholeRows < header.Rows
            ? $"the file is cut short. It should have {header.Rows} rows, but has data for {wholeRows}."
            : $"more data follows the array's {header.Rows} rows. Give each array a file of its own.";
        throw new InvalidProblemException($"{fileName}: {cause}");
    }
}
