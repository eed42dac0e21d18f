using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Input;

/// <summary>The header of a NumPy array file; see <see cref="NpyFormat"/>.</summary>
/// <param name="Fields">The type of each column, and its offset in a row.</param>
/// <param name="Names">The names of the columns, if the array has any.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="RowBytes">The bytes of a row, with any padding.</param>
/// <param name="IsColumnMajor">Whether whole columns follow one another: Fortran's order.</param>
internal sealed partial record NpyHeader(NpyField[] Fields, string[]? Names, long Rows, int RowBytes, bool IsColumnMajor)
{
    // Memory is allocated by these two numbers, so a damaged header must not make them huge.
    private const int MostColumns = 100_000;
    private const int MostHeaderBytes = 1 << 24;

    /// <summary>The latest version of the format. It differs from version 2 only in that its header is UTF-8.</summary>
    private const int Utf8Version = 3;

    /// <summary>Reads up to the start of the data.</summary>
    public static NpyHeader Read(Stream input, string fileName)
    {
        try
        {
            return Parse(ReadText(input), fileName);
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException or OverflowException)
        {
            throw new InvalidProblemException($"{fileName}: the .npy header is damaged or cut short.", error);
        }
    }

    private static string ReadText(Stream input)
    {
        byte[] start = new byte[NpyFormat.Magic.Length + NpyFormat.VersionBytes];
        input.ReadExactly(start);
        int version = start[NpyFormat.Magic.Length];

        byte[] lengthBytes = new byte[sizeof(int)];
        input.ReadExactly(lengthBytes, 0, NpyFormat.LengthBytes(version));
        int length = BinaryPrimitives.ReadInt32LittleEndian(lengthBytes);
        if (version is < 1 or > Utf8Version || length is < 0 or > MostHeaderBytes)
        {
            throw new FormatException();
        }

        byte[] text = new byte[length];
        input.ReadExactly(text);
        var encoding = version == Utf8Version ? Encoding.UTF8 : Encoding.Latin1;
        return encoding.GetString(text);
    }

    private static NpyHeader Parse(string text, string fileName)
    {
        string[] sizes = Entry(text, Shape()).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // Python 2 wrote an L after a long integer.
        long[] shape = Array.ConvertAll(sizes, size => long.Parse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture));
        string type = Entry(text, Descr());
        return type.StartsWith('[') ? OfRecords(type, shape, fileName) : OfPlainArray(type[1..^1], shape, text, fileName);
    }

    private static NpyHeader OfPlainArray(string type, long[] shape, string text, string fileName)
    {
        if (shape is not ([_] or [_, > 0 and <= MostColumns]))
        {
            throw new InvalidProblemException(
                $"{fileName}: the array has shape ({string.Join(", ", shape)}), "
                + "but must have a row for each point and a column for each variable.");
        }

        int width = shape.Length == 2 ? (int)shape[1] : 1;
        var field = NpyField.Parse(type, offset: 0, fileName);
        NpyField[] fields = [.. Enumerable.Range(0, width).Select(column => field with { Offset = checked(column * field.Size) })];
        bool isColumnMajor = Entry(text, FortranOrder()) == "True" && width > 1;
        return new NpyHeader(fields, NamesInComment(text, width), Rows: shape[0], RowBytes: width * field.Size, isColumnMajor);
    }

    private static NpyHeader OfRecords(string type, long[] shape, string fileName)
    {
        if (shape.Length != 1)
        {
            throw new InvalidProblemException($"{fileName}: an array of records must have one axis.");
        }

        List<NpyField> fields = [];
        List<string> names = [];
        int rowBytes = 0;
        foreach (Match match in RecordField().Matches(type))
        {
            string name = match.Groups["name"].Value;
            var field = NpyField.Parse(match.Groups["type"].Value, offset: rowBytes, fileName);
            rowBytes = checked(rowBytes + field.Size);

            // A field without a name is padding.
            if (name != "")
            {
                fields.Add(field);
                names.Add(name);
            }
        }

        string unmatched = RecordField().Replace(type, "").Trim('[', ']', ',', ' ');
        if (fields.Count == 0 || unmatched != "")
        {
            throw new InvalidProblemException(
                $"{fileName}: the array's records have nested fields. Save a plain array with a column for each variable.");
        }

        return new NpyHeader([.. fields], [.. names], Rows: shape[0], rowBytes, IsColumnMajor: false);
    }

    /// <summary>The names in a file that the tool wrote; null unless there is one for each column.</summary>
    private static string[]? NamesInComment(string text, int width)
    {
        int comment = text.IndexOf(NpyFormat.NamesComment, StringComparison.Ordinal);
        if (comment < 0)
        {
            return null;
        }

        string[] escaped = text[(comment + NpyFormat.NamesComment.Length)..].Trim().Split(',');
        return escaped.Length == width ? Array.ConvertAll(escaped, Uri.UnescapeDataString) : null;
    }

    /// <summary>The value of an entry that the header's dictionary must have.</summary>
    private static string Entry(string text, Regex pattern)
    {
        var match = pattern.Match(text);
        if (!match.Success)
        {
            throw new FormatException();
        }

        return match.Groups[1].Value;
    }

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^)]*)\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""['"]descr['"]\s*:\s*(['"][^'"]*['"]|\[.*\])""")]
    private static partial Regex Descr();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""\('(?<name>[^']*)',\s*'(?<type>[^']*)'\)""")]
    private static partial Regex RecordField();
}
