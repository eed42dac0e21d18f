using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Input;

/// <summary>The header of a NumPy array file, as numpy.lib.format defines it.</summary>
/// <param name="Fields">The type of each column, and its offset in a row.</param>
/// <param name="Names">The names of the columns, if the array has any.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="ByColumn">Whether whole columns follow one another: Fortran's order.</param>
internal sealed partial record NpyHeader(NpyField[] Fields, string[]? Names, long Rows, bool ByColumn)
{
    /// <summary>
    /// A plain array has no place for names, but its header is Python, so ours go in a comment there.
    /// NumPy ignores it; with it, the tool knows the weights when it reads its own file again.
    /// </summary>
    public const string NamesComment = "# columns: ";

    private const int MostColumns = 100_000, LongestHeader = 1 << 24;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int RowBytes => Fields[^1].Offset + Fields[^1].Size + Padding;

    private int Padding { get; init; }

    /// <summary>Reads up to the start of the data.</summary>
    public static NpyHeader Read(Stream input, string name)
    {
        try
        {
            byte[] start = new byte[12];
            input.ReadExactly(start, 0, 10);
            input.ReadExactly(start, 10, start[6] > 1 ? 2 : 0);
            int length = BinaryPrimitives.ReadInt32LittleEndian(start.AsSpan(8));
            byte[] text = start[6] is >= 1 and <= 3 && length is >= 0 and <= LongestHeader ? new byte[length] : throw new FormatException();
            input.ReadExactly(text);
            return Parse((start[6] == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(text), name);
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException or OverflowException)
        {
            throw new InvalidProblemException($"{name}: the .npy header is damaged or cut short.", error);
        }
    }

    private static NpyHeader Parse(string text, string name)
    {
        string Entry(Regex pattern) => pattern.Match(text) is { Success: true } match ? match.Groups[1].Value : throw new FormatException();
        long[] shape = Array.ConvertAll(
            Entry(Shape()).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            size => long.Parse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture));
        string type = Entry(Descr());
        if (type.StartsWith('['))
        {
            return shape is [long records] ? Records(type, records, name) : throw new InvalidProblemException($"{name}: an array of records must have one axis.");
        }

        if (shape is not ([_] or [_, > 0 and <= MostColumns]))
        {
            throw new InvalidProblemException($"{name}: the array has shape ({string.Join(", ", shape)}), but must have a row for each point and a column for each variable.");
        }

        int width = shape is [_, long columns] ? (int)columns : 1;
        var field = NpyField.Parse(type[1..^1], 0, name);
        int comment = text.IndexOf(NamesComment, StringComparison.Ordinal);
        string[]? names = comment < 0 ? null : Array.ConvertAll(text[(comment + NamesComment.Length)..].Trim().Split(','), Uri.UnescapeDataString);
        return new(
            [.. Enumerable.Range(0, width).Select(column => field with { Offset = checked(column * field.Size) })],
            names?.Length == width ? names : null,
            shape[0],
            Entry(FortranOrder()) == "True" && width > 1);
    }

    private static NpyHeader Records(string type, long rows, string name)
    {
        List<NpyField> fields = [];
        List<string> names = [];
        int offset = 0;
        var matches = RecordField().Matches(type);
        foreach (Match match in matches)
        {
            var field = NpyField.Parse(match.Groups[2].Value, offset, name);
            offset = checked(offset + field.Size);

            // A field without a name is padding.
            if (match.Groups[1].Length > 0)
            {
                fields.Add(field);
                names.Add(match.Groups[1].Value);
            }
        }

        return fields is [.., var last] && RecordField().Replace(type, "").Trim('[', ']', ',', ' ') is ""
            ? new([.. fields], [.. names], rows, ByColumn: false) { Padding = offset - last.Offset - last.Size }
            : throw new InvalidProblemException($"{name}: the array's records have nested fields. Save a plain array with a column for each variable.");
    }

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^)]*)\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""['"]descr['"]\s*:\s*(['"][^'"]*['"]|\[.*\])""")]
    private static partial Regex Descr();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""\('([^']*)',\s*'([^']*)'\)""")]
    private static partial Regex RecordField();
}
