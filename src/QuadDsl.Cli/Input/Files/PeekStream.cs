namespace QuadDsl.Cli.Input;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe.</summary>
internal sealed class PeekStream : Stream
{
    /// <summary>Enough for a format's magic bytes, and for many lines to guess an encoding from.</summary>
    private const int PeekBytes = 1 << 16;

    private readonly byte[] start = new byte[PeekBytes];
    private readonly int startLength;
    private long position;

    public PeekStream(Stream inner)
    {
        Inner = inner;
        startLength = inner.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
    }

    public Stream Inner { get; }

    /// <summary>The first bytes. Looking at them does not use them up.</summary>
    public ReadOnlySpan<byte> Start => start.AsSpan(0, startLength);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        if (position < startLength)
        {
            count = Math.Min(buffer.Length, startLength - (int)position);
            Start.Slice((int)position, count).CopyTo(buffer);
        }
        else
        {
            // A short start means that the end was met; a terminal would wait for a second one.
            count = startLength < PeekBytes ? 0 : Inner.Read(buffer);
        }

        position += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
