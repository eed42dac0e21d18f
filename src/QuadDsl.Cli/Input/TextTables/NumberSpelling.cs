using System.Globalization;

namespace QuadDsl.Cli.Input;

/// <summary>
/// A number as people and programs spell it: with either decimal mark, with groups of three digits, with Fortran's exponents.
/// </summary>
/// <param name="Value">The number.</param>
/// <param name="Mark">The decimal mark that the spelling shows or implies, or <see cref="NoMark"/>.</param>
/// <param name="IsAmbiguous">Whether the mark could as well set off thousands, as in 1,234.</param>
internal readonly record struct NumberSpelling(double Value, char Mark, bool IsAmbiguous)
{
    public const char NoMark = '\0';

    /// <summary>The minus sign of typeset text.</summary>
    private const char UnicodeMinus = '\u2212';

    /// <summary>What may set off thousands: either mark, an apostrophe, or a space of some width.</summary>
    private const string GroupMarks = ".,' \u2019\u00a0\u2009\u202f";

    private const int GroupDigits = 3;

    /// <summary>A number of up to this length, as nearly all are, is respelt on the stack.</summary>
    private const int StackCharacters = 100;

    private const NumberStyles PlainStyle = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static bool IsNumber(ReadOnlySpan<char> cell) => Read(cell, declaredMark: null) is not null;

    /// <summary>Reads a trimmed cell; null if it is not a number.</summary>
    /// <param name="cell">The text.</param>
    /// <param name="declaredMark">The decimal mark, if it is known. Any other mark must then set off thousands.</param>
    public static NumberSpelling? Read(ReadOnlySpan<char> cell, char? declaredMark)
    {
        bool isNegative = cell is ['-' or UnicodeMinus, ..];
        var unsigned = isNegative || cell is ['+', ..] ? cell[1..] : cell;
        var mantissa = unsigned[..MantissaLength(unsigned)];
        var exponent = unsigned[mantissa.Length..];

        char mark = declaredMark ?? ShownMark(mantissa);
        int markIndex = mantissa.IndexOf(mark);
        var whole = markIndex < 0 ? mantissa : mantissa[..markIndex];
        var fraction = markIndex < 0 ? [] : mantissa[(markIndex + 1)..];

        // "1," is a cell and its separator.
        bool endsInComma = mark == ',' && markIndex >= 0 && fraction.IsEmpty;
        if (endsInComma || !IsGrouped(whole))
        {
            return null;
        }

        // Fortran leaves out the letter when the exponent has three digits.
        bool hasLetter = exponent is ['e' or 'E' or 'd' or 'D' or 'q' or 'Q', _, ..];
        bool isBareExponent = exponent is ['+' or '-', _, _, _] && !fraction.IsEmpty;
        if (!exponent.IsEmpty && !hasLetter && !isBareExponent)
        {
            return null;
        }

        if (!TryParseParts(isNegative, whole, fraction, hasLetter ? exponent[1..] : exponent, out double value))
        {
            return null;
        }

        bool isAmbiguous = declaredMark is null && exponent.IsEmpty && IsLeadingGroup(whole) && fraction.Length == GroupDigits;
        return new NumberSpelling(value, mark, isAmbiguous);
    }

    private static int MantissaLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && (char.IsAsciiDigit(text[length]) || GroupMarks.Contains(text[length])))
        {
            length++;
        }

        return length;
    }

    /// <summary>The last mark is the decimal one. If it repeats, it sets off thousands, and implies the other.</summary>
    private static char ShownMark(ReadOnlySpan<char> mantissa)
    {
        int lastIndex = mantissa.LastIndexOfAny('.', ',');
        if (lastIndex < 0)
        {
            return NoMark;
        }

        char last = mantissa[lastIndex];
        char other = last == '.' ? ',' : '.';
        return mantissa.Count(last) == 1 ? last : other;
    }

    /// <summary>Whether some digits could stand before the first mark of thousands.</summary>
    private static bool IsLeadingGroup(ReadOnlySpan<char> digits) => digits.Length is >= 1 and <= GroupDigits && digits[0] != '0';

    /// <summary>Whether a whole part is plain digits, or has one and the same mark before each group of three.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int firstMark = whole.IndexOfAnyExceptInRange('0', '9');
        if (firstMark < 0)
        {
            return true;
        }

        const int Stride = 1 + GroupDigits;
        var groups = whole[firstMark..];
        if (!IsLeadingGroup(whole[..firstMark]) || groups.Length % Stride != 0)
        {
            return false;
        }

        for (int start = 0; start < groups.Length; start += Stride)
        {
            if (groups[start] != groups[0] || groups.Slice(start + 1, GroupDigits).ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Respells the parts as .NET reads them, such as -1234.5e6, so that the value is rounded once and correctly.</summary>
    private static bool TryParseParts(
        bool isNegative, ReadOnlySpan<char> whole, ReadOnlySpan<char> fraction, ReadOnlySpan<char> exponent, out double value)
    {
        int longest = whole.Length + fraction.Length + exponent.Length + "-.e".Length;
        Span<char> plain = longest <= StackCharacters ? stackalloc char[StackCharacters] : new char[longest];
        int length = 0;
        if (isNegative)
        {
            plain[length++] = '-';
        }

        foreach (char c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
            }
        }

        string letter = exponent.IsEmpty ? "" : "e";
        plain[length..].TryWrite($".{fraction}{letter}{exponent}", out int written);
        plain = plain[..(length + written)];
        plain.Replace(UnicodeMinus, '-');
        return double.TryParse(plain, PlainStyle, CultureInfo.InvariantCulture, out value);
    }
}
