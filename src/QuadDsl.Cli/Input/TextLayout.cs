namespace QuadDsl.Cli.Input;

/// <summary>Where a text file's header and rows are, worked out from its first lines.</summary>
/// <remarks>
/// A line is skipped as a title only if it cannot be a row: one with a number, or with a word such
/// as NaN, where the rows have numbers is left for the reader to refuse.
/// </remarks>
internal sealed class TextLayout
{
    private readonly TableSettings settings;
    private readonly List<string> notes;

    /// <summary>The lines that are neither blank nor comments.</summary>
    private readonly List<Row> rows;

    /// <summary>The columns in which most rows have a number.</summary>
    private readonly int[] numeric;

    public TextLayout(List<TextLine> lines, char separator, TableSettings settings, List<string> notes)
    {
        (Separator, this.settings, this.notes) = (separator, settings, notes);
        rows = lines.FindAll(line => !line.IsComment && line.Number >= settings.HeaderLine.GetValueOrDefault() && !Cells.IsBlank(line.Text, separator))
            .ConvertAll(line => new Row(line, Cells.Split(line.Text, separator)));
        var likely = rows.FindAll(row => row.Line.Number != settings.HeaderLine && Array.Exists(row.Cells, IsValue));
        Width = CommonWidth(likely.Count > 0 ? likely : rows);
        likely = likely.FindAll(row => row.Cells.Length >= Width);
        numeric = [.. Enumerable.Range(0, Width).Where(column => 2 * likely.Count(row => IsValue(row.Cells[column])) >= likely.Count)];

        var header = settings.HeaderLine switch
        {
            null => FindHeader(),
            0 => null,
            int number => lines.Find(line => line.Number == number) is { } line
                ? new Row(line, line.IsComment ? CommentCells(line) : Cells.Split(line.Text, separator))
                : throw new InvalidProblemException($"--header-line: the file has no line {number}."),
        };
        FirstLine = header?.Line.Number + 1 ?? rows.Find(row => settings.HeaderLine == 0 || !IsTitle(row))?.Line.Number ?? int.MaxValue;
        header ??= settings.HeaderLine is null ? FindCommentHeader(lines) : null;
        Sample = rows.FindAll(row => row.Line.Number >= FirstLine).ConvertAll(row => row.Cells);
        if (header is not null)
        {
            (Header, HeaderLine, Width) = (header.Cells[..header.Filled], header.Line, header.Filled);
        }

        if (header is null && settings.HeaderLine is null && Sample is [var first, _, ..] && IsColumnNumbers(first) && !Sample[1].All(cell => cell.All(char.IsAsciiDigit)))
        {
            notes.Add($"line {FirstLine} is read as a row, though it looks like the column numbers that pandas writes. If it is a header, give --header-line {FirstLine}; if not, --header-line 0.");
        }

        Margin = FindMargin();
        NoteTitles(rows.FindAll(row => row.Line.Number < FirstLine && row.Line != HeaderLine && SeparatorSearch.Stated([row.Line]) is null));
    }

    public char Separator { get; }

    /// <summary>The cells in a row, without empty ones at its end.</summary>
    public int Width { get; }

    public string[]? Header { get; }

    public TextLine? HeaderLine { get; }

    /// <summary>The number of the line where rows begin.</summary>
    public int FirstLine { get; }

    /// <inheritdoc cref="Table.Margin"/>
    public int Margin { get; }

    /// <summary>The cells of the first rows.</summary>
    public List<string[]> Sample { get; }

    private static bool IsValue(string cell) => NumberSpelling.IsNumber(cell) || Cells.IsMissing(cell);

    private static bool IsColumnNumbers(string[] cells) => cells.Index().All(cell => cell.Item == $"{cell.Index}");

    private static bool IsName(string cell) => cell != "" && !IsValue(cell);

    /// <summary>The most common count of cells, less the last columns if they are empty throughout. Of equals, that of the earlier rows.</summary>
    private static int CommonWidth(List<Row> rows)
    {
        var common = rows.GroupBy(row => row.Cells.Length).MaxBy(group => group.Count(row => Array.TrueForAll(row.Cells, cell => !IsName(cell))) + group.Count());
        return common?.Max(row => row.Filled) ?? 0;
    }

    private bool IsRow(Row row) => row.Cells.Length >= Width && row.Filled <= Width && Array.TrueForAll(numeric, column => IsValue(row.Cells[column]));

    /// <summary>Of the lines of names above the first row, the one with most names that we expect; else the last.</summary>
    private Row? FindHeader()
    {
        var above = rows.TakeWhile(row => !IsRow(row)).Where(IsNames).Reverse().ToList();
        return above.Where(row => row.Filled == Width).MaxBy(row => Familiar(row.Cells))
            ?? above.Find(row => Separator == ' ' ? Familiar(row.Cells) > 1 || Array.Exists(row.Cells, ColumnChoice.IsWeight) : row.Filled > 1);
    }

    /// <summary>A date is no name, and "1.O" is a mistyped number, though "2theta" beside other names is a name.</summary>
    private bool IsNames(Row row) =>
        !Array.Exists(row.Cells, cell => NumberSpelling.IsNumber(cell) || (cell is [>= '0' and <= '9', ..] && !cell.Any(char.IsLetter)))
        && Array.Exists(row.Cells, cell => IsName(cell) && cell.TrimStart('+', '-', '.', '$', '(', '<', '>') is not ("" or [>= '0' and <= '9', ..]));

    private bool IsTitle(Row row) => !IsRow(row) && row.Cells[0].TrimStart('+', '-', '.') is not [>= '0' and <= '9', ..] && Separator switch
    {
        ' ' => 2 * row.Cells.Count(IsValue) < row.Cells.Length && !(row.Filled == Width && Array.Exists(numeric, column => IsValue(row.Cells[column]))),
        _ => !Array.Exists(row.Cells, IsValue),
    };

    /// <summary>NumPy writes its header as a comment. Of the comments with a word for each column, the most familiar; else the last.</summary>
    private Row? FindCommentHeader(List<TextLine> lines)
    {
        var comments = lines.FindAll(line => line.IsComment && line.Number < FirstLine).ConvertAll(line => new Row(line, CommentCells(line)));
        bool wantsNumbered = settings.Mentioned.Contains("x1") || settings.Mentioned.Contains("x2");
        var header = Enumerable.Reverse(comments).Where(row => row.Filled == (Width > 0 ? Width : row.Filled) && IsNames(row)).MaxBy(row => Familiar(row.Cells));
        if (header is null || Familiar(header.Cells) > 0)
        {
            return header;
        }

        if (wantsNumbered || header != comments[^1])
        {
            return null;
        }

        notes.Add($"the comment on line {header.Line.Number} is read as the names of the columns. If it is not, give --header-line 0.");
        return header;
    }

    private string[] CommentCells(TextLine line)
    {
        string text = line.Text.TrimStart(' ', '\t', '#', '%', '!', '/', '\ufeff');
        string[] texts = [text[(text.IndexOf(':') + 1)..].Trim(), text];
        var splits = texts.SelectMany(each => $"{Separator}{SeparatorSearch.Candidates}".Select(separator => Cells.Split(each, separator))).ToList();
        return splits.Find(cells => cells.Length == Width && (Width > 1 || !cells[0].Contains(' '))) ?? splits.MaxBy(cells => cells.Length)!;
    }

    private int Familiar(string[] cells) => cells.Count(cell =>
        ColumnChoice.IsWeight(cell) || ColumnChoice.Key(cell) is "x" or "y" or "z" or ['x', >= '0' and <= '9', ..]
        || settings.Mentioned.Concat(settings.Columns ?? []).Append(settings.Weight ?? "weight").Any(name => ColumnChoice.Key(name) == ColumnChoice.Key(cell)));

    private int FindMargin()
    {
        int margin = 0;
        while (margin < Width - 1 && (Header is null ? Sample.TrueForAll(cells => cells.ElementAtOrDefault(margin) is null or "") : Header[margin] is "" or "Unnamed: 0"))
        {
            margin++;
        }

        return margin;
    }

    private void NoteTitles(List<Row> titles)
    {
        if (titles is [var first, ..])
        {
            string which = titles is [_] ? $"line {first.Line.Number} is skipped as a title" : $"{titles.Count} lines from line {first.Line.Number} are skipped as titles";
            notes.Add($"{which} ('{Table.Excerpt(first.Line.Text.TrimEnd(Separator))}').");
        }
    }

    private sealed record Row(TextLine Line, string[] Cells)
    {
        /// <summary>The cells up to the last that is not empty.</summary>
        public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell != "") + 1;
    }
}
