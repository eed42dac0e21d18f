using QuadDsl.Cli.Declarations;

namespace QuadDsl.Cli.Input;

/// <summary>Finds what separates the cells of a file.</summary>
internal static class SeparatorSearch
{
    /// <summary>In order of preference.</summary>
    public const string Candidates = "\t;|, ";

    /// <summary>The separator that a first line such as sep=; names, as spreadsheets read it.</summary>
    public static char? Stated(List<TextLine> lines) =>
        lines is [var first, ..] && first.Text.Trim('"').ToLowerInvariant() is ['s', 'e', 'p', '=', var stated, ..] && Candidates.Contains(stated) ? stated : null;

    /// <summary>Picks the separator that a header shares with its rows, or else the one under which most of the text is numbers.</summary>
    public static char Find(List<TextLine> lines, TableSettings settings, Table table)
    {
        var rows = lines.FindAll(line => !line.IsComment && line.Number > (settings.HeaderLine ?? 0) && !string.IsNullOrWhiteSpace(line.Text));
        if (Candidates.FirstOrDefault(candidate => candidate != ' ' && FitsAHeader(rows, candidate)) is not '\0' and char fitting)
        {
            return fitting;
        }

        var (best, bestScore) = (',', -1L);
        foreach (char candidate in Candidates)
        {
            // Titles are left out, unless the file is so short that they cannot be told from rows.
            var judged = rows.Count > 40 ? rows[^20..] : rows;
            if (judged.Exists(line => line.Text.Contains(candidate) || (candidate == ' ' && line.Text.Contains('\t'))) && Score(judged, candidate) is long score && score > bestScore)
            {
                (best, bestScore) = (candidate, score);
            }
        }

        bool oneColumn = Score(rows, '\n') >= Score(rows, best) && (best != ',' || HasDecimalCommas(rows, settings, table));
        return !oneColumn || !rows.Exists(line => line.Text.Contains(best)) ? best
            : best is '\t' or ' ' or ',' ? ';' : best;
    }

    /// <summary>Whether the last rows all have as many cells, some of them numbers, as a line of names just above them.</summary>
    private static bool FitsAHeader(List<TextLine> rows, char separator)
    {
        var split = rows.ConvertAll(line => Cells.Split(line.Text, separator));
        int header = split.FindLastIndex(cells => !Array.Exists(cells, cell => NumberSpelling.IsNumber(cell)));
        return header >= 0 && header < split.Count - 1 && split[header].Length > 1 && !split[header].Contains("")
            && split[header..].TrueForAll(cells => cells.Length == split[header].Length) && rows[header].Text.Any(char.IsLetter);
    }

    /// <summary>The characters in cells that are numbers, each cell with its separator. Blanks around a number count too.</summary>
    private static long Score(List<TextLine> lines, char separator)
    {
        long score = 0;
        foreach (var line in lines)
        {
            foreach (string cell in Cells.Split(line.Text, separator))
            {
                // "1 234" is two cells, however much it looks like one.
                score += (NumberSpelling.IsNumber(cell) && !(separator == '\n' && cell.Contains(' '))) || Cells.IsMissing(cell) ? cell.Length + 1 : 0;
            }
        }

        return score;
    }

    /// <summary>Rows like 1,5 are two whole numbers, or one with a decimal comma.</summary>
    private static bool HasDecimalCommas(List<TextLine> rows, TableSettings settings, Table table)
    {
        int first = rows.FindIndex(line => NumberSpelling.IsNumber(Cells.Trim(line.Text)));
        if (settings.DecimalMark is not null || first < 0)
        {
            return settings.DecimalMark == ',';
        }

        if (first > 0 && rows[first - 1].Text.Contains(','))
        {
            return false;
        }

        if (first > 0 && Names.IsIdentifier(Cells.Trim(rows[first - 1].Text).ToString()) && rows.Exists(line => line.Text.Contains(',')))
        {
            table.Notes.Add($"line {rows[first - 1].Number} names one column, so commas are read as decimal marks.");
            return true;
        }

        // No program writes the whole numbers 05 or -0.
        return rows.Skip(first).FirstOrDefault(line => line.Text.Trim().Split(',') is [_, ['0', >= '0' and <= '9', ..]] or ["-0", _]) is { } odd
            ? throw new InvalidProblemException($"{table.Name}, line {odd.Number}: '{Table.Excerpt(odd.Text)}' is ambiguous: one number or two? Give --decimal comma or --decimal point.")
            : false;
    }
}
