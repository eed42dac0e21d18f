using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace QuadDsl.Cli.Input;

/// <summary>The one place where the bytes of an input become text.</summary>
internal static class TextDecoding
{
    /// <summary>Large enough that a big file takes few system calls.</summary>
    private const int BufferBytes = 1 << 16;

    /// <summary>UTF-16 shows in nearly every pair of bytes, so a few lines are enough to tell it.</summary>
    private const int Utf16ProbeBytes = 1024;

    private static ReadOnlySpan<byte> Utf32ByteOrderMark => [0xff, 0xfe, 0, 0];

    /// <summary>A byte-order mark wins over the named encoding, and that over a guess.</summary>
    public static StreamReader Open(PeekStream input, string? encodingName)
    {
        var encoding = encodingName is null ? Guess(input.Start) : Named(encodingName);
        return new StreamReader(input, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes, leaveOpen: true);
    }

    /// <summary>Numbers are ASCII in every code page, so a wrong guess can only misspell a column's name.</summary>
    private static Encoding Guess(ReadOnlySpan<byte> start)
    {
        if (start.StartsWith(Utf32ByteOrderMark))
        {
            return Encoding.UTF32;
        }

        // In UTF-16, one byte of each digit is zero.
        if (IsZeroInMostPairs(start, place: 1))
        {
            return Encoding.Unicode;
        }

        if (IsZeroInMostPairs(start, place: 0))
        {
            return Encoding.BigEndianUnicode;
        }

        return IsUtf8(start) ? Encoding.UTF8 : Named("windows-1252");
    }

    private static bool IsZeroInMostPairs(ReadOnlySpan<byte> start, int place)
    {
        int pairs = Math.Min(start.Length, Utf16ProbeBytes) / 2;
        int zeros = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            if (start[(2 * pair) + place] == 0)
            {
                zeros++;
            }
        }

        return zeros > pairs / 2;
    }

    /// <summary>The start of a file may end in the middle of a character.</summary>
    private static bool IsUtf8(ReadOnlySpan<byte> start)
    {
        char[] decoded = new char[start.Length];
        var status = Utf8.ToUtf16(start, decoded, out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status != OperationStatus.InvalidData;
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
