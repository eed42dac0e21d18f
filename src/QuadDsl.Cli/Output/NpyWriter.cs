using System.Buffers.Binary;
using System.Text;
using QuadDsl.Cli.Input;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule as a NumPy array of doubles with the columns of its CSV; see <see cref="NpyFormat"/>.</summary>
internal static class NpyWriter
{
    /// <summary>The format has the data start at a multiple of this many bytes.</summary>
    private const int Alignment = 64;

    public static void Write(QuadratureRule rule, Stream stream)
    {
        string[] columns = RuleTable.Columns(rule);
        var buffered = new BufferedStream(stream);
        WriteHeader(buffered, rule.Count, columns);

        byte[] cell = new byte[sizeof(double)];
        for (int row = 0; row < rule.Count; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(cell, RuleTable.Cell(rule, row, column));
                buffered.Write(cell);
            }
        }

        buffered.Flush();
    }

    private static void WriteHeader(BufferedStream stream, int rows, string[] columns)
    {
        string dictionary = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns.Length}), }}";
        string names = string.Join(',', columns.Select(Uri.EscapeDataString));
        string text = $"{dictionary} {NpyFormat.NamesComment}{names}";

        // Version 2 differs only in allowing a longer header.
        byte version = text.Length + Alignment <= ushort.MaxValue ? (byte)1 : (byte)2;
        int lengthBytes = NpyFormat.LengthBytes(version);
        int textStart = NpyFormat.Magic.Length + NpyFormat.VersionBytes + lengthBytes;

        // Spaces and a line feed fill the header up to the data.
        int dataStart = RoundUp(textStart + text.Length + 1, Alignment);
        int paddedLength = dataStart - textStart;
        byte[] length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, paddedLength);

        stream.Write(NpyFormat.Magic);
        stream.Write([version, 0]);
        stream.Write(length, 0, lengthBytes);
        stream.Write(Encoding.ASCII.GetBytes(text.PadRight(paddedLength - 1) + "\n"));
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
