using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Input;

/// <summary>Finds what separates the cells of a file, from its first lines.</summary>
internal sealed class SeparatorSearch
{
    /// <summary>In order of preference.</summary>
    public const string Candidates = "\t;|, ";

    /// <summary>A separator that leaves each line whole, to judge the file as one column.</summary>
    private const char NoSeparator = '\n';

    /// <summary>Of a sample with more than twice as many lines, only these last ones are judged, which leaves out its titles.</summary>
    private const int JudgedLines = 20;

    private readonly TableSettings settings;
    private readonly string fileName;
    private readonly List<string> notes;

    /// <summary>The lines that may be rows: not blank, no comments, and below a header that the user gave.</summary>
    private readonly List<TextLine> rows;

    private SeparatorSearch(List<TextLine> lines, TableSettings settings, string fileName, List<string> notes)
    {
        this.settings = settings;
        this.fileName = fileName;
        this.notes = notes;
        int headerLine = settings.HeaderLine ?? 0;
        rows = lines.FindAll(line => !line.IsComment && line.Number > headerLine && !string.IsNullOrWhiteSpace(line.Text));
    }

    /// <summary>The separator that the user gave; else the one that the file states; else the one that fits it best.</summary>
    public static char Find(List<TextLine> lines, TableSettings settings, string fileName, List<string> notes)
    {
        char? stated = lines.Count > 0 ? StatedBy(lines[0]) : null;
        return settings.Separator ?? stated ?? new SeparatorSearch(lines, settings, fileName, notes).Detect();
    }

    /// <summary>The separator that a line such as sep=; names, as spreadsheets read it.</summary>
    public static char? StatedBy(TextLine line)
    {
        string text = line.Text.Trim('"').ToLowerInvariant();
        return text is ['s', 'e', 'p', '=', var stated, ..] && Candidates.Contains(stated) ? stated : null;
    }

    /// <summary>The characters in cells that are values, each cell with its separator.</summary>
    private static long Score(List<TextLine> lines, char separator)
    {
        long score = 0;
        foreach (var line in lines)
        {
            foreach (string cell in Cells.Split(line.Text, separator))
            {
                // "1 234" is two cells, however much it looks like one.
                bool isTwoCells = separator == NoSeparator && cell.Contains(' ');
                if (!isTwoCells && Cells.IsValue(cell))
                {
                    score += cell.Length + 1;
                }
            }
        }

        return score;
    }

    private static bool Occurs(char separator, TextLine line) =>
        line.Text.Contains(separator) || (separator == Cells.Blanks && line.Text.Contains('\t'));

    /// <summary>No program writes the whole numbers 05 or -0, so 1,05 and -0,5 are hardly two of them.</summary>
    private static bool HasOddWholeNumber(TextLine line) =>
        line.Text.Trim().Split(',') is [var left, var right] && (left == "-0" || right is ['0', >= '0' and <= '9', ..]);

    /// <summary>Picks the separator that a header shares with its rows, or else the one under which most text is numbers.</summary>
    private char Detect()
    {
        foreach (char candidate in Candidates)
        {
            if (candidate != Cells.Blanks && FitsAHeader(candidate))
            {
                return candidate;
            }
        }

        char best = BestScoring();
        if (!IsOneColumn(best))
        {
            return best;
        }

        // The blanks or commas in a single column pad or spell its numbers, and must not split them.
        bool wouldSplit = best is ('\t' or ' ' or ',') && rows.Exists(line => line.Text.Contains(best));
        return wouldSplit ? ';' : best;
    }

    /// <summary>Whether the last rows all have as many cells, some of them numbers, as a line of names just above them.</summary>
    private bool FitsAHeader(char separator)
    {
        var split = rows.ConvertAll(line => Cells.Split(line.Text, separator));
        int header = split.FindLastIndex(cells => !Array.Exists(cells, cell => NumberSpelling.IsNumber(cell)));
        if (header < 0 || header == split.Count - 1)
        {
            return false;
        }

        string[] names = split[header];
        bool areNames = names.Length > 1 && !names.Contains("") && rows[header].Text.Any(char.IsLetter);
        return areNames && split[header..].TrueForAll(cells => cells.Length == names.Length);
    }

    /// <summary>The comma, if no candidate occurs at all.</summary>
    private char BestScoring()
    {
        var judged = rows.Count > 2 * JudgedLines ? rows[^JudgedLines..] : rows;
        char best = ',';
        long bestScore = -1;
        foreach (char candidate in Candidates)
        {
            if (!judged.Exists(line => Occurs(candidate, line)))
            {
                continue;
            }

            long score = Score(judged, candidate);
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        return best;
    }

    private bool IsOneColumn(char bestSeparator)
    {
        if (Score(rows, NoSeparator) < Score(rows, bestSeparator))
        {
            return false;
        }

        return bestSeparator != ',' || HasDecimalCommas();
    }

    /// <summary>Rows like 1,5 are two whole numbers, or one with a decimal comma.</summary>
    private bool HasDecimalCommas()
    {
        if (settings.DecimalMark is not null)
        {
            return settings.DecimalMark == ',';
        }

        int firstNumber = rows.FindIndex(line => NumberSpelling.IsNumber(Cells.Trim(line.Text)));
        if (firstNumber < 0)
        {
            return false;
        }

        if (firstNumber > 0)
        {
            var above = rows[firstNumber - 1];
            if (above.Text.Contains(','))
            {
                return false;
            }

            if (Names.IsIdentifier(Cells.Trim(above.Text).ToString()) && rows.Exists(line => line.Text.Contains(',')))
            {
                notes.Add($"line {above.Number} names one column, so commas are read as decimal marks.");
                return true;
            }
        }

        if (rows.Skip(firstNumber).FirstOrDefault(HasOddWholeNumber) is { } odd)
        {
            throw new InvalidProblemException(
                $"{fileName}, line {odd.Number}: '{Excerpt.Of(odd.Text)}' is ambiguous: one number or two? "
                + "Give --decimal comma or --decimal point.");
        }

        return false;
    }
}
