using csFastFloat;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the numbers of one file. Its first rows say how to take a spelling such as 1,234, or it is refused.</summary>
internal sealed class NumberFormat
{
    private readonly char? declaredMark;

    /// <summary>The file's decimal mark; <see cref="NumberSpelling.NoMark"/> if the first rows leave it open.</summary>
    private readonly char mark;

    public NumberFormat(char? declaredMark, char separator, IEnumerable<string> sample)
    {
        this.declaredMark = declaredMark;
        mark = declaredMark ?? DetectMark(separator, sample);
    }

    /// <summary>Reads a cell. Returns null, or why it is not a finite number.</summary>
    public string? Read(ReadOnlySpan<char> cell, out double value)
    {
        // Nearly every cell is a plain number. The fast parser also takes a number's start alone, NaN and infinity.
        if (mark != NumberSpelling.NoMark && FastDoubleParser.TryParseDouble(cell, out int used, out value, decimal_separator: mark))
        {
            if (used == cell.Length && char.IsAsciiDigit(cell[^1]) && double.IsFinite(value))
            {
                return null;
            }
        }

        return ReadAnySpelling(Cells.Trim(cell), out value);
    }

    private static char DetectMark(char separator, IEnumerable<string> sample)
    {
        // The marks that the cells show, and those that can be nothing but a decimal mark.
        List<char> shown = [];
        List<char> certain = [];
        foreach (string cell in sample)
        {
            if (NumberSpelling.Read(cell, declaredMark: null) is not { } spelling)
            {
                continue;
            }

            shown.Add(spelling.Mark);
            if (!spelling.IsAmbiguous)
            {
                certain.Add(spelling.Mark);
            }
        }

        if (certain.Contains('.'))
        {
            return certain.Contains(',') ? NumberSpelling.NoMark : '.';
        }

        if (certain.Contains(','))
        {
            return ',';
        }

        // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
        if (separator == ';')
        {
            return shown.Contains(',') && !shown.Contains('.') ? ',' : NumberSpelling.NoMark;
        }

        return '.';
    }

    private static string WhyNotANumber(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
        {
            return "the cell is empty.";
        }

        return Cells.IsMissing(cell) ? $"'{Excerpt.Of(cell)}' is not a finite number." : $"'{Excerpt.Of(cell)}' is not a number.";
    }

    private string? ReadAnySpelling(ReadOnlySpan<char> cell, out double value)
    {
        if (NumberSpelling.Read(cell, declaredMark) is not { } spelling)
        {
            value = double.NaN;
            return WhyNotANumber(cell);
        }

        value = spelling.Value;
        if (!double.IsFinite(value))
        {
            return $"'{Excerpt.Of(cell)}' is too large for a double.";
        }

        if (spelling.IsAmbiguous && spelling.Mark != mark)
        {
            string markName = spelling.Mark == '.' ? "point" : "comma";
            return $"'{cell}' is ambiguous: its {markName} may be a decimal mark or set off thousands. "
                + "Give --decimal point or --decimal comma.";
        }

        return null;
    }
}
