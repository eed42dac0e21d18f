using System.Buffers.Binary;
using System.Text;
using QuadDsl.Cli.Input;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule as a NumPy array of doubles with the columns of its CSV.</summary>
internal static class NpyWriter
{
    public static void Write(QuadratureRule rule, Stream stream)
    {
        string[] columns = RuleTable.Columns(rule);
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rule.Count}, {columns.Length}), }} {NpyHeader.NamesComment}"
            + string.Join(',', columns.Select(Uri.EscapeDataString));

        // Version 2 differs only in giving the header's length in four bytes. The data starts at a multiple of 64.
        bool wide = header.Length > ushort.MaxValue - 64;
        int before = NpyHeader.Magic.Length + (wide ? 6 : 4), length = (before + header.Length + 64) / 64 * 64 - before;
        byte[] number = new byte[sizeof(double)];
        BinaryPrimitives.WriteInt32LittleEndian(number, length);
        var buffered = new BufferedStream(stream);
        buffered.Write([.. NpyHeader.Magic, wide ? (byte)2 : (byte)1, 0, .. number[..(wide ? 4 : 2)], .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n")]);
        for (int row = 0; row < rule.Count; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(number, RuleTable.Cell(rule, row, column));
                buffered.Write(number);
            }
        }

        buffered.Flush();
    }
}
