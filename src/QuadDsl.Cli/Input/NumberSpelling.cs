using System.Globalization;

namespace QuadDsl.Cli.Input;

/// <summary>A number as people and programs spell it: with either decimal mark, with groups of three digits, with Fortran's exponents.</summary>
/// <param name="Value">The number.</param>
/// <param name="Mark">The decimal mark that the spelling shows or implies; '\0' if it has no mark.</param>
/// <param name="IsAmbiguous">Whether the mark could as well set off thousands, as in 1,234.</param>
internal readonly record struct NumberSpelling(double Value, char Mark, bool IsAmbiguous)
{
    private const string GroupMarks = ".,' \u2019\u00a0\u2009\u202f";

    public static bool IsNumber(ReadOnlySpan<char> cell) => Read(cell, null) is not null;

    /// <summary>Reads a trimmed cell; null if it is not a number.</summary>
    /// <param name="cell">The text.</param>
    /// <param name="declared">The decimal mark, if it is known. Any other mark must then set off thousands.</param>
    public static NumberSpelling? Read(ReadOnlySpan<char> cell, char? declared)
    {
        Span<char> plain = cell.Length < 100 ? stackalloc char[102] : new char[cell.Length + 2];
        int length = 0;
        if (cell is ['+' or '-' or '\u2212', ..])
        {
            plain[length++] = cell[0] == '+' ? '+' : '-';
            cell = cell[1..];
        }

        int digitsEnd = 0;
        while (digitsEnd < cell.Length && (char.IsAsciiDigit(cell[digitsEnd]) || GroupMarks.Contains(cell[digitsEnd])))
        {
            digitsEnd++;
        }

        ReadOnlySpan<char> digits = cell[..digitsEnd], exponent = cell[digitsEnd..];
        char mark = declared ?? ShownMark(digits);
        int at = digits.IndexOf(mark);
        ReadOnlySpan<char> whole = at < 0 ? digits : digits[..at], fraction = at < 0 ? [] : digits[(at + 1)..];

        // Fortran leaves out the letter when the exponent has three digits. "1," is a cell and its separator.
        bool lettered = exponent is ['e' or 'E' or 'd' or 'D' or 'q' or 'Q', _, ..];
        if (!(exponent.IsEmpty || lettered || (exponent is ['+' or '-', _, _, _] && !fraction.IsEmpty)) || !IsGrouped(whole) || (mark == ',' && at >= 0 && fraction.IsEmpty))
        {
            return null;
        }

        foreach (char c in whole)
        {
            plain[length] = c;
            length += char.IsAsciiDigit(c) ? 1 : 0;
        }

        plain[length..].TryWrite($".{fraction}{(exponent.IsEmpty ? "" : "e")}{exponent[(lettered ? 1 : 0)..]}", out int written);
        plain = plain[..(length + written)];
        plain.Replace('\u2212', '-');
        bool ambiguous = declared is null && exponent.IsEmpty && fraction.Length == 3 && whole is [not '0', ..] && whole.Length <= 3;
        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain, Styles, CultureInfo.InvariantCulture, out double value) ? new(value, mark, ambiguous) : null;
    }

    /// <summary>The last mark is the decimal one, unless it repeats.</summary>
    private static char ShownMark(ReadOnlySpan<char> digits) => digits.LastIndexOfAny('.', ',') switch
    {
        < 0 => '\0',
        int last when digits.Count(digits[last]) == 1 => digits[last],
        int last => digits[last] == '.' ? ',' : '.',
    };

    /// <summary>Whether a whole part is plain digits, or has one mark before each group of three.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        bool grouped = first < 0 || (first is >= 1 and <= 3 && whole[0] != '0' && (whole.Length - first) % 4 == 0);
        for (int i = first; grouped && first >= 0 && i < whole.Length; i++)
        {
            grouped = (i - first) % 4 == 0 ? whole[i] == whole[first] : char.IsAsciiDigit(whole[i]);
        }

        return grouped;
    }
}
