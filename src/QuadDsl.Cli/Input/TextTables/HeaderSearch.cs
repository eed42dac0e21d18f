namespace QuadDsl.Cli.Input;

/// <summary>Finds the line that names the columns of a text file.</summary>
internal sealed class HeaderSearch(RowPattern pattern, TableSettings settings)
{
    /// <summary>The line that <c>--header-line</c> gives, which may be a comment.</summary>
    public SplitLine OnLine(int number, List<TextLine> lines)
    {
        var line = lines.Find(each => each.Number == number);
        if (line is null)
        {
            throw new InvalidProblemException($"--header-line: the file has no line {number}.");
        }

        return line.IsComment ? SplitComment(line) : new SplitLine(line, Cells.Split(line.Text, pattern.Separator));
    }

    /// <summary>Of the lines of names above the first row, the one with most names that we expect; else the last.</summary>
    public SplitLine? AboveRows(List<SplitLine> lines)
    {
        var nearestFirst = lines.TakeWhile(line => !pattern.IsRow(line)).Where(IsNames).Reverse().ToList();
        var fitting = nearestFirst.Where(line => line.FilledWidth == pattern.Width).MaxBy(CountExpectedNames);
        return fitting ?? nearestFirst.Find(IsHeaderOfAnotherWidth);
    }

    /// <summary>
    /// NumPy writes its header as a comment. Of the comments with a word for each column, this is the one with
    /// most names that we expect. If there are no such names, it can only be the last comment, and gets a note.
    /// </summary>
    public SplitLine? InComments(List<TextLine> lines, int firstRowLine, List<string> notes)
    {
        var comments = lines.FindAll(line => line.IsComment && line.Number < firstRowLine).ConvertAll(SplitComment);
        var candidates = comments.FindAll(comment => (pattern.Width == 0 || comment.FilledWidth == pattern.Width) && IsNames(comment));
        var header = Enumerable.Reverse(candidates).MaxBy(CountExpectedNames);
        if (header is null || CountExpectedNames(header) > 0)
        {
            return header;
        }

        bool usesDefaultNames = settings.Mentioned.Contains("x1") || settings.Mentioned.Contains("x2");
        if (usesDefaultNames || header.Number != comments[^1].Number)
        {
            return null;
        }

        notes.Add($"the comment on line {header.Number} is read as the names of the columns. If it is not, give --header-line 0.");
        return header;
    }

    /// <summary>A date is no name, and "1.O" is a mistyped number, though "2theta" beside other names is a name.</summary>
    private static bool IsNames(SplitLine line) => !Array.Exists(line.Cells, IsNumberOrDate) && Array.Exists(line.Cells, IsSurelyName);

    private static bool IsNumberOrDate(string cell) =>
        NumberSpelling.IsNumber(cell) || (Cells.StartsWithDigit(cell) && !cell.Any(char.IsLetter));

    private static bool IsSurelyName(string cell)
    {
        string bare = cell.TrimStart('+', '-', '.', '$', '(', '<', '>');
        return Cells.IsWord(cell) && bare != "" && !Cells.StartsWithDigit(bare);
    }

    /// <summary>Such a header makes the rows ragged, which is an error. Blanks split any title into cells, so they need more.</summary>
    private bool IsHeaderOfAnotherWidth(SplitLine line)
    {
        if (pattern.Separator != Cells.Blanks)
        {
            return line.FilledWidth > 1;
        }

        return CountExpectedNames(line) > 1 || Array.Exists(line.Cells, ColumnNames.IsWeight);
    }

    /// <summary>A comment may have a label, as in "# columns: x, y", and another separator than the rows.</summary>
    private SplitLine SplitComment(TextLine line)
    {
        string text = line.Text.TrimStart(' ', '\t', '#', '%', '!', '/', '\ufeff');
        string afterLabel = text[(text.IndexOf(':') + 1)..].Trim();
        string separators = pattern.Separator + SeparatorSearch.Candidates;
        List<string[]> splits =
        [
            .. separators.Select(separator => Cells.Split(afterLabel, separator)),
            .. separators.Select(separator => Cells.Split(text, separator)),
        ];

        // Any sentence would pass for the name of a single column.
        bool Fits(string[] cells) => cells.Length == pattern.Width && (pattern.Width > 1 || !cells[0].Contains(' '));

        return new SplitLine(line, splits.Find(Fits) ?? splits.MaxBy(cells => cells.Length)!);
    }

    private int CountExpectedNames(SplitLine line) => line.Cells.Count(IsExpectedName);

    /// <summary>Whether a name is a usual one, or one that the user has written in a flag.</summary>
    private bool IsExpectedName(string cell)
    {
        bool isUsual = ColumnNames.IsWeight(cell) || ColumnNames.Key(cell) is "x" or "y" or "z" or ['x', >= '0' and <= '9', ..];
        var usersNames = settings.Mentioned.Concat(settings.Columns ?? []).Append(settings.Weight ?? "weight");
        return isUsual || usersNames.Any(name => ColumnNames.Match(name, cell));
    }
}
