namespace QuadDsl.Cli.Input;

/// <summary>Tells the lines that hold no row: comments and blank lines.</summary>
internal static class Lines
{
    /// <summary>The mark and two more characters, as in #NV.</summary>
    private const int ShortestSpreadsheetError = 3;

    public static bool IsCommentMark(char c) => c is '#' or '%' or '!';

    /// <summary>A spreadsheet's #N/A starts like a comment, but starts a row.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart(" \t\ufeff");
        bool hasMark = !line.IsEmpty && (IsCommentMark(line[0]) || line.StartsWith("//"));
        if (!hasMark)
        {
            return false;
        }

        int separator = line.IndexOfAny(",;\t| ");
        var firstCell = separator < 0 ? line : line[..separator];
        return !Cells.IsMissing(firstCell) && !IsSpreadsheetError(firstCell, rest: line[firstCell.Length..]);
    }

    /// <summary>Whether a line has nothing but separators. A lone "" is how pandas writes a missing value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line, char separator)
    {
        foreach (var range in line.Split(separator))
        {
            if (!Cells.Trim(line[range]).IsEmpty)
            {
                return false;
            }
        }

        return line is not "\"\"";
    }

    /// <summary>Translated errors, such as #WERT! or #NV, are capitals and then the next cell; so is ##### for a narrow column.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<char> cell, ReadOnlySpan<char> rest)
    {
        if (cell.Length < ShortestSpreadsheetError || cell[0] != '#')
        {
            return false;
        }

        // A zero may be there, as in #DIV/0!, but #0.0 is a row that was commented out.
        bool isCapitals = !cell.ContainsAnyInRange('a', 'z') && !cell.ContainsAnyInRange('1', '9');
        bool numberFollows = rest is [not ' ', (>= '0' and <= '9') or '-', ..];
        return isCapitals && numberFollows && !NumberSpelling.IsNumber(cell[1..]);
    }
}
