using System.Buffers.Binary;
using System.Globalization;

namespace QuadDsl.Cli.Input;

/// <summary>How one column of a NumPy array is stored.</summary>
/// <param name="Kind">NumPy's letter: f, i, u, b, and others that are not real numbers.</param>
/// <param name="Size">The bytes of a value.</param>
/// <param name="IsBigEndian">The order of those bytes.</param>
/// <param name="Offset">The bytes before it in a row.</param>
internal sealed record NpyField(char Kind, int Size, bool IsBigEndian, int Offset)
{
    public bool IsNumber => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);

    public bool IsNativeDouble => Kind == 'f' && Size == 8 && IsBigEndian != BitConverter.IsLittleEndian;

    /// <summary>Reads a type such as &lt;f8.</summary>
    public static NpyField Parse(string type, int offset, string name) =>
        type.TrimStart('<', '>', '|', '=').Split('[')[0] is [var kind and not 'O', .. var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size) && size is > 0 and < 1 << 16
            ? new(kind, kind == 'U' ? 4 * size : size, type[0] == '>', offset)
            : throw new InvalidProblemException($"{name}: the array holds '{Table.Excerpt(type)}', not numbers. Save it with dtype=float.");

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        int unused = 64 - 8 * Size;
        bits = IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> unused : bits;
        return Kind switch
        {
            'f' when Size == 8 => BitConverter.UInt64BitsToDouble(bits),
            'f' when Size == 4 => BitConverter.UInt32BitsToSingle((uint)bits),
            'f' => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            'i' => (long)(bits << unused) >> unused,
            _ => bits,
        };
    }
}
