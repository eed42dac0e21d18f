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
    /// <summary>Far above any number or label, so that a damaged header cannot ask for a huge row.</summary>
    private const int LargestSize = ushort.MaxValue;

    /// <summary>The size of a Unicode field is given in characters of UTF-32.</summary>
    private const int BytesPerCharacter = 4;

    public bool IsNumber => Kind switch
    {
        'f' => Size is 2 or 4 or 8,
        'i' or 'u' => Size is 1 or 2 or 4 or 8,
        'b' => Size == 1,
        _ => false,
    };

    public bool IsText => Kind is 'U' or 'S';

    public bool IsNativeDouble => Kind == 'f' && Size == sizeof(double) && IsBigEndian != BitConverter.IsLittleEndian;

    /// <summary>Reads a type such as &lt;f8: a byte order, a kind, a size, and for a time its unit in brackets.</summary>
    public static NpyField Parse(string type, int offset, string fileName)
    {
        string kindAndSize = type.TrimStart('<', '>', '|', '=').Split('[')[0];
        int size = SizeIn(kindAndSize);
        if (size is < 1 or > LargestSize || kindAndSize[0] == 'O')
        {
            throw new InvalidProblemException($"{fileName}: the array holds '{Excerpt.Of(type)}', not numbers. Save it with dtype=float.");
        }

        char kind = kindAndSize[0];
        int bytes = kind == 'U' ? BytesPerCharacter * size : size;
        return new NpyField(kind, bytes, IsBigEndian: type[0] == '>', offset);
    }

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        int unusedBits = 8 * (sizeof(ulong) - Size);
        if (IsBigEndian)
        {
            bits = BinaryPrimitives.ReverseEndianness(bits) >> unusedBits;
        }

        return Kind switch
        {
            'f' when Size == 8 => BitConverter.UInt64BitsToDouble(bits),
            'f' when Size == 4 => BitConverter.UInt32BitsToSingle((uint)bits),
            'f' => (double)BitConverter.UInt16BitsToHalf((ushort)bits),

            // Shifting up and back extends the sign.
            'i' => (long)(bits << unusedBits) >> unusedBits,
            _ => bits,
        };
    }

    /// <summary>The 8 of f8; 0 if there is no such number.</summary>
    private static int SizeIn(string kindAndSize)
    {
        var digits = kindAndSize is "" ? [] : kindAndSize.AsSpan(1);
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size) ? size : 0;
    }
}
