namespace QuadDsl.Cli.Input;

/// <summary>Splits a line into cells, and says what a cell holds.</summary>
internal static class Cells
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>Spaces of several widths, quotes, direction and byte-order marks, and the end-of-file mark of DOS.</summary>
    private const string Padding = " \t\"'\u00a0\u202f\u3000\u200b\u200e\u200f\ufeff\u001a";

    /// <summary>How programs write a value that is missing or is not a number.</summary>
    private static readonly string[] MissingValues =
    [
        "nan", "na", "n/a", "null", "none", "missing", "inf", "infinity", "∞", "?",
        "#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!",
    ];

    /// <summary>Removes the spaces, quotes and invisible marks around a cell, and the = of a spreadsheet's ="1.5".</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        if (cell.StartsWith("=\""))
        {
            cell = cell[1..];
        }

        return cell.Trim(Padding);
    }

    /// <summary>Whether a cell stands where a number should: then its row is broken, and is not a title or a header.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        MissingValues.Contains(cell.TrimStart("+-").ToString(), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a cell is a number, or stands for one that is missing.</summary>
    public static bool IsValue(string cell) => NumberSpelling.IsNumber(cell) || IsMissing(cell);

    /// <summary>Whether a cell has text that is no value.</summary>
    public static bool IsWord(string cell) => cell != "" && !IsValue(cell);

    public static bool StartsWithDigit(ReadOnlySpan<char> cell) => !cell.IsEmpty && char.IsAsciiDigit(cell[0]);

    /// <summary>Splits a line of the first few, where the separator is still in question, and trims its cells.</summary>
    public static string[] Split(string line, char separator)
    {
        List<string> cells = [];
        void Add(ReadOnlySpan<char> cell)
        {
            // A run of blanks is one separator.
            if (separator != Blanks || !cell.IsEmpty)
            {
                cells.Add(Trim(cell).ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
            }
        }

        bool inQuotes = false;
        int start = 0;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '"')
            {
                inQuotes = !inQuotes;
            }
            else if (!inQuotes && Separates(line[i], separator))
            {
                Add(line.AsSpan(start..i));
                start = i + 1;
            }
        }

        Add(line.AsSpan(start));
        return [.. cells];
    }

    private static bool Separates(char c, char separator) => c == separator || (separator == Blanks && c == '\t');
}
