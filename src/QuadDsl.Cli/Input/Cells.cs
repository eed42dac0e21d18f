namespace QuadDsl.Cli.Input;

/// <summary>What a line or a cell of text looks like.</summary>
internal static class Cells
{
    /// <summary>How programs write a value that is missing or is not a number.</summary>
    private static readonly string[] Missing =
        ["nan", "na", "n/a", "null", "none", "missing", "inf", "infinity", "∞", "?", "#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"];

    /// <summary>Removes the spaces, quotes and invisible marks around a cell.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        (cell.StartsWith("=\"") ? cell[1..] : cell).Trim(" \t\"'\u00a0\u202f\u3000\u200b\u200e\u200f\ufeff\u001a");

    /// <summary>Whether a cell stands where a number should: then its row is broken, and is not a title or a header.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing.Contains(cell.TrimStart("+-").ToString(), StringComparer.OrdinalIgnoreCase);

    public static bool IsCommentMark(char c) => c is '#' or '%' or '!';

    /// <summary>A spreadsheet's #N/A starts like a comment, but starts a row.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart(" \t\ufeff");
        if (line is "" || !(IsCommentMark(line[0]) || line.StartsWith("//")))
        {
            return false;
        }

        // Translated errors, such as #WERT! or #NV, are capitals and then the next cell; so is ##### for a narrow column.
        int end = line.IndexOfAny(",;\t| ") is >= 0 and int found ? found : line.Length;
        var first = line[..end];
        bool error = first is ['#', _, _, ..] && !first.ContainsAnyInRange('a', 'z') && !first.ContainsAnyInRange('1', '9') && line[end..] is [not ' ', >= '0' and <= '9' or '-', ..];
        return !IsMissing(first) && !(error && !NumberSpelling.IsNumber(first[1..]));
    }

    /// <summary>Whether a line has nothing but separators. A lone "" is how pandas writes a missing value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line, char separator)
    {
        foreach (var range in line.Split(separator))
        {
            if (!Trim(line[range]).IsEmpty)
            {
                return false;
            }
        }

        return line is not "\"\"";
    }

    /// <summary>Splits a line of the first few, where the separator is still in question, and trims its cells.</summary>
    public static string[] Split(string line, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, i = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"')
            {
                quoted = !quoted;
            }
            else if (i == line.Length || (!quoted && (line[i] == separator || (separator == ' ' && line[i] == '\t'))))
            {
                if (separator != ' ' || i > start)
                {
                    cells.Add(Trim(line.AsSpan(start..i)).ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
                }

                start = i + 1;
            }
        }

        return [.. cells];
    }
}
