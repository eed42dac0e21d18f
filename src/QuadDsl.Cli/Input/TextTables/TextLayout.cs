namespace QuadDsl.Cli.Input;

/// <summary>Where a text file's header and rows are, worked out from its first lines.</summary>
internal sealed class TextLayout
{
    /// <summary>Adds what it skips or assumes to <paramref name="notes"/>.</summary>
    public TextLayout(List<TextLine> lines, char separator, TableSettings settings, List<string> notes)
    {
        Separator = separator;
        var content = SplitContent(lines, separator, fromLine: settings.HeaderLine ?? 0);
        var pattern = new RowPattern(content, separator, settings.HeaderLine);
        var headers = new HeaderSearch(pattern, settings);
        bool detectsHeader = settings.HeaderLine is null;

        var header = settings.HeaderLine switch
        {
            null => headers.AboveRows(content),
            0 => null,
            int number => headers.OnLine(number, lines),
        };
        if (header is not null)
        {
            FirstRowLine = header.Number + 1;
        }
        else if (detectsHeader)
        {
            FirstRowLine = content.Find(line => !pattern.IsTitle(line))?.Number ?? int.MaxValue;
            header = headers.InComments(lines, FirstRowLine, notes);
        }
        else
        {
            FirstRowLine = content.FirstOrDefault()?.Number ?? int.MaxValue;
        }

        HeaderLine = header?.Line;
        Header = header?.Cells[..header.FilledWidth];
        Width = Header?.Length ?? pattern.Width;
        FirstRows = content.FindAll(line => line.Number >= FirstRowLine).ConvertAll(line => line.Cells);
        Margin = FindMargin();

        if (header is null && detectsHeader)
        {
            NoteColumnNumbers(notes);
        }

        NoteTitles(content, notes);
    }

    public char Separator { get; }

    /// <summary>The cells in a row, without empty ones at its end.</summary>
    public int Width { get; }

    public string[]? Header { get; }

    public TextLine? HeaderLine { get; }

    /// <summary>The number of the line where rows begin; past every line if the sample has no row.</summary>
    public int FirstRowLine { get; }

    /// <inheritdoc cref="Table.Margin"/>
    public int Margin { get; }

    /// <summary>The cells of the rows in the sample.</summary>
    public List<string[]> FirstRows { get; }

    /// <summary>The lines that are neither blank nor comments.</summary>
    private static List<SplitLine> SplitContent(List<TextLine> lines, char separator, int fromLine) => lines
        .FindAll(line => line.Number >= fromLine && !line.IsComment && !Lines.IsBlank(line.Text, separator))
        .ConvertAll(line => new SplitLine(line, Cells.Split(line.Text, separator)));

    private int FindMargin()
    {
        int margin = 0;
        while (margin < Width - 1 && IsMargin(margin))
        {
            margin++;
        }

        return margin;
    }

    private bool IsMargin(int column)
    {
        if (Header is null)
        {
            return FirstRows.TrueForAll(cells => string.IsNullOrEmpty(cells.ElementAtOrDefault(column)));
        }

        // The second is what pandas calls row labels that it has read from a file.
        return Header[column] is "" or "Unnamed: 0";
    }

    /// <summary>A first row 0, 1, 2, … is suspect, unless the next row is whole numbers too.</summary>
    private void NoteColumnNumbers(List<string> notes)
    {
        if (FirstRows is not [var first, var second, ..])
        {
            return;
        }

        bool countsFromZero = first.Index().All(cell => cell.Item == $"{cell.Index}");
        if (countsFromZero && !second.All(cell => cell.All(char.IsAsciiDigit)))
        {
            notes.Add(
                $"line {FirstRowLine} is read as a row, though it looks like the column numbers that pandas writes. "
                + $"If it is a header, give --header-line {FirstRowLine}; if not, --header-line 0.");
        }
    }

    private void NoteTitles(List<SplitLine> content, List<string> notes)
    {
        var aboveRows = content.FindAll(line => line.Number < FirstRowLine).ConvertAll(line => line.Line);
        var titles = aboveRows.FindAll(line => line != HeaderLine && SeparatorSearch.StatedBy(line) is null);
        if (titles is not [var first, ..])
        {
            return;
        }

        string skipped = titles.Count == 1
            ? $"line {first.Number} is skipped as a title"
            : $"{titles.Count} lines from line {first.Number} are skipped as titles";
        notes.Add($"{skipped} ('{Excerpt.Of(first.Text.TrimEnd(Separator))}').");
    }
}
