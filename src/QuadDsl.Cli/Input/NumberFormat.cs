using csFastFloat;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the numbers of one file. Its first rows say how to take a spelling such as 1,234, or it is refused.</summary>
internal sealed class NumberFormat
{
    private readonly char? declared;

    /// <summary>The file's decimal mark; '\0' if the first rows leave it open.</summary>
    private readonly char mark;

    public NumberFormat(char? declared, char separator, IEnumerable<string> sample)
    {
        this.declared = declared;
        bool point = false, comma = false, maybePoint = false, maybeComma = false;
        foreach (string cell in sample)
        {
            var (_, shown, ambiguous) = NumberSpelling.Read(cell, null).GetValueOrDefault();
            (point, comma) = (point || (shown == '.' && !ambiguous), comma || (shown == ',' && !ambiguous));
            (maybePoint, maybeComma) = (maybePoint || shown == '.', maybeComma || shown == ',');
        }

        // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
        mark = declared ?? (point, comma) switch
        {
            (true, true) => '\0',
            (true, false) => '.',
            (false, true) => ',',
            _ when separator == ';' => maybePoint ? '\0' : maybeComma ? ',' : '\0',
            _ => '.',
        };
    }

    /// <summary>Reads a cell. Returns null, or why it is not a finite number.</summary>
    public string? Read(ReadOnlySpan<char> cell, out double value) =>
        mark != '\0' && FastDoubleParser.TryParseDouble(cell, out int used, out value, decimal_separator: mark)
        && used == cell.Length && char.IsAsciiDigit(cell[^1]) && double.IsFinite(value)
            ? null
            : ReadCarefully(Cells.Trim(cell), out value);

    private string? ReadCarefully(ReadOnlySpan<char> cell, out double value)
    {
        var spelling = NumberSpelling.Read(cell, declared);
        value = spelling?.Value ?? double.NaN;
        return spelling switch
        {
            null when cell.IsEmpty => "the cell is empty.",
            null when Cells.IsMissing(cell) => $"'{Table.Excerpt(cell)}' is not a finite number.",
            null => $"'{Table.Excerpt(cell)}' is not a number.",
            _ when !double.IsFinite(value) => $"'{Table.Excerpt(cell)}' is too large for a double.",
            { IsAmbiguous: true, Mark: var shown } when shown != mark =>
                $"'{cell}' is ambiguous: its {(shown == '.' ? "point" : "comma")} may be a decimal mark or set off thousands. Give --decimal point or --decimal comma.",
            _ => null,
        };
    }
}
