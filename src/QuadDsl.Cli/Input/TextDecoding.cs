using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace QuadDsl.Cli.Input;

/// <summary>The one place where the bytes of an input become text.</summary>
internal static class TextDecoding
{
    /// <summary>A byte-order mark wins over the named encoding, and that over a guess.</summary>
    public static StreamReader Open(PeekStream input, string? encoding) =>
        new(input, encoding is null ? Guess(input.Start) : Named(encoding), detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);

    /// <summary>Numbers are ASCII in every code page, so a wrong guess can only misspell a column's name.</summary>
    private static Encoding Guess(ReadOnlySpan<byte> start)
    {
        int evenZeros = 0, oddZeros = 0, pairs = Math.Min(start.Length, 1024) / 2;
        for (int i = 0; i < pairs; i++)
        {
            evenZeros += start[2 * i] == 0 ? 1 : 0;
            oddZeros += start[2 * i + 1] == 0 ? 1 : 0;
        }

        // In UTF-16, every other byte of a digit is zero.
        return start is [0xff, 0xfe, 0, 0, ..] ? Encoding.UTF32
            : oddZeros > pairs / 2 ? Encoding.Unicode
            : evenZeros > pairs / 2 ? Encoding.BigEndianUnicode
            : Utf8.ToUtf16(start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false) != OperationStatus.InvalidData ? Encoding.UTF8
            : Named("windows-1252");
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidProblemException($"--encoding: '{name}' is not known. Examples are utf-8, windows-1251 and shift_jis.", error);
        }
    }
}
