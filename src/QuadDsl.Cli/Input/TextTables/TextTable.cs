using nietras.SeparatedValues;
using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Input;

/// <summary>
/// Streams the rows of separated text. The first lines give its <see cref="TextLayout"/>, and the library Sep splits
/// the rows. Shards take rows in turn, and each counts them all.
/// </summary>
internal sealed class TextTable : Table
{
    /// <summary>Large enough that Sep seldom has to refill its buffer.</summary>
    private const int BufferCharacters = 1 << 16;

    private readonly PeekStream input;
    private readonly char? declaredMark;
    private readonly Shard shard;
    private readonly TextLayout layout;
    private readonly SepReader reader;

    /// <summary>Where each column is among Sep's cells. A run of blanks gives empty cells, which are no columns.</summary>
    private readonly int[] cellOfColumn;

    /// <summary>Made by the first <see cref="Read"/>, since only the columns that are read say what the decimal mark is.</summary>
    private NumberFormat? numbers;

    /// <summary>The line of each row that the latest <see cref="Read"/> gave.</summary>
    private long[] lineOfRow = [];

    private long nextLine;
    private long rows;
    private long comments;
    private bool isFinished;

    public TextTable(string name, PeekStream input, TableSettings settings, Shard shard)
        : base(name)
    {
        this.input = input;
        this.shard = shard;
        declaredMark = settings.DecimalMark;

        var text = TextDecoding.Open(input, settings.Encoding);
        var sample = TextSample.Read(text, settings.HeaderLine ?? 0, name);
        char separator = SeparatorSearch.Find(sample, settings, name, Notes);
        layout = new TextLayout(sample, separator, settings, Notes);
        if (layout.Width == 0)
        {
            throw new InvalidProblemException($"{name} is empty: it has no header and no rows.");
        }

        var sampledRows = sample.FindAll(line => line.Number >= layout.FirstRowLine);
        nextLine = sampledRows.Count > 0 ? sampledRows[0].Number : sample[^1].Number + 1;
        cellOfColumn = [.. Enumerable.Range(0, Width)];
        reader = OpenReader(sampledRows, text, separator);
    }

    public override string[]? Header => layout.Header;

    public override int Width => layout.Width;

    public override int Margin => layout.Margin;

    public override long Rows => rows;

    public override int Read(int[] columns, Span<double> cells)
    {
        numbers ??= new NumberFormat(declaredMark, layout.Separator, SampledCells(columns));
        int capacity = cells.Length / columns.Length;
        if (lineOfRow.Length < capacity)
        {
            lineOfRow = new long[capacity];
        }

        int count = 0;
        while (count < capacity && MoveNext())
        {
            var row = reader.Current;
            lineOfRow[count] = nextLine++;
            if (row.Span.ContainsAny('\r', '\n'))
            {
                RequireClosedQuotes(row, count);
                nextLine += CountLineEnds(row.Span);
            }

            // Nearly every row passes the first test, which no comment, blank row or header does.
            if (!StartsLikeNumber(row.Span) && !IsRow(row.Span, columns, count))
            {
                continue;
            }

            if (shard.Owns(rows))
            {
                ReadRow(row, columns, cells.Slice(count * columns.Length, columns.Length), count);
                count++;
            }

            rows++;
        }

        return count;
    }

    /// <summary>Only under a header, and not where cells start like numbers: "5 kg" or "$5" is a mistake to report.</summary>
    public override bool IsText(int column)
    {
        if (Header is null || layout.FirstRows.Count < 2)
        {
            return false;
        }

        var filled = layout.FirstRows.ConvertAll(row => row.ElementAtOrDefault(column) ?? "").FindAll(cell => cell != "");
        return filled.Count > 0 && filled.TrueForAll(cell => char.IsLetter(cell[0]) && !Cells.IsMissing(cell));
    }

    public override void Dispose()
    {
        reader.Dispose();
        input.Dispose();
    }

    protected override string Place(int row) => $"line {lineOfRow[row]}";

    private static SepReader OpenReader(List<TextLine> sampledRows, TextReader rest, char separator)
    {
        var options = new SepReaderOptions(Sep.New(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            InitialBufferLength = BufferCharacters,
        };
        string sampled = string.Concat(sampledRows.Select(line => line.Text + "\n"));
        return options.From(new RowText(sampled, rest, separator));
    }

    private static bool StartsLikeNumber(ReadOnlySpan<char> text) => text is [(>= '0' and <= '9') or '-', ..];

    private static int CountLineEnds(ReadOnlySpan<char> text) => text.Count('\n') + text.Count('\r') - text.Count("\r\n");

    /// <summary>Whether a cell has a quote at each end, and only doubled ones between.</summary>
    private static bool IsQuoted(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inside, '"'] && !inside.ToString().Replace("\"\"", "", StringComparison.Ordinal).Contains('"');

    private IEnumerable<string> SampledCells(int[] columns) =>
        from row in layout.FirstRows
        from column in columns
        where column < row.Length
        select row[column];

    private bool MoveNext()
    {
        if (isFinished)
        {
            return false;
        }

        try
        {
            isFinished = !reader.MoveNext();
        }
        catch (NotSupportedException error)
        {
            throw new InvalidProblemException($"{Name}, line {nextLine}: the row never ends. Is a quote not closed?", error);
        }

        if (isFinished && comments > 0)
        {
            Notes.Add(comments == 1 ? "1 comment line is skipped." : $"{comments} comment lines are skipped.");
        }

        return !isFinished;
    }

    /// <summary>False for a blank line, a repeated header or a comment. It counts the comments.</summary>
    private bool IsRow(ReadOnlySpan<char> line, int[] columns, int index)
    {
        line = line.TrimStart(' ');
        if (StartsLikeNumber(line.StartsWith('"') ? line[1..] : line))
        {
            return true;
        }

        if (!Lines.IsComment(line))
        {
            return !Lines.IsBlank(line, layout.Separator) && !RepeatsHeader(line);
        }

        RequireUnambiguousComment(line, columns, index);
        comments++;
        return false;
    }

    /// <summary>Files joined end to end repeat their header.</summary>
    private bool RepeatsHeader(ReadOnlySpan<char> line)
    {
        if (layout.HeaderLine?.Text is not { } header)
        {
            return false;
        }

        if (layout.Separator == Cells.Blanks)
        {
            header = header.Replace('\t', ' ');
        }

        return line.TrimStart('\ufeff').Equals(header.TrimStart(' '), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Where the first column is not read, its text could start with a comment's mark.</summary>
    private void RequireUnambiguousComment(ReadOnlySpan<char> line, int[] columns, int index)
    {
        if (columns.Contains(0))
        {
            return;
        }

        string[] cells = Cells.Split(line.ToString(), layout.Separator);
        if (cells.Length == Width && cells[0].Length > 1 && columns.All(column => NumberSpelling.IsNumber(cells[column])))
        {
            string cause = $"'{Excerpt.Of(cells[0])}' is ambiguous: it may start a comment or a row. "
                + "Delete the line, or put the cell in quotes.";
            throw Fault(index, 0, cause);
        }
    }

    /// <summary>A row may span lines only inside a quoted cell. A stray quote would join rows, and lose all but one.</summary>
    private void RequireClosedQuotes(in SepReader.Row row, int index)
    {
        for (int i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim(' ');
            int lineEnd = cell.IndexOfAny('\r', '\n');
            if (lineEnd >= 0 && !IsQuoted(cell))
            {
                throw Fault(index, i, $"the quote in '{Excerpt.Of(cell[..lineEnd])}' is not closed.");
            }
        }
    }

    private void ReadRow(in SepReader.Row row, int[] columns, Span<double> values, int index)
    {
        int width = layout.Separator == Cells.Blanks ? LocateColumns(row) : WidthWithoutEmptyEnd(row);
        if (width != Width)
        {
            throw RaggedRow(index, width);
        }

        for (int c = 0; c < columns.Length; c++)
        {
            var cell = row[cellOfColumn[columns[c]]].Span;
            if (numbers!.Read(cell, out values[c]) is { } cause)
            {
                throw Fault(index, columns[c], cause + Advice(cell));
            }
        }
    }

    /// <summary>Fills <see cref="cellOfColumn"/> for a row that blanks separate, and returns its width.</summary>
    private int LocateColumns(in SepReader.Row row)
    {
        int width = 0;
        for (int i = 0; i < row.ColCount; i++)
        {
            if (row[i].Span.IsEmpty)
            {
                continue;
            }

            if (width < cellOfColumn.Length)
            {
                cellOfColumn[width] = i;
            }

            width++;
        }

        return width;
    }

    /// <summary>A row may have more cells than the table has columns, if they are empty.</summary>
    private int WidthWithoutEmptyEnd(in SepReader.Row row)
    {
        int width = row.ColCount;
        while (width > Width && Cells.Trim(row[width - 1].Span).IsEmpty)
        {
            width--;
        }

        return width;
    }

    private InvalidProblemException RaggedRow(int index, int width)
    {
        string expected = layout.HeaderLine is { } header
            ? $"the header on line {header.Number} has {Width}"
            : $"the other rows have {Width}";
        return Fault(index, Math.Min(width, Width), $"the row is ragged: it has {Wording.Counted(width, "cell")}, but {expected}.");
    }

    /// <summary>A word in a shard's very first row suggests that the layout was misread, not that the file is broken.</summary>
    private string Advice(ReadOnlySpan<char> cell)
    {
        bool isFirstRow = rows < shard.Count;
        bool isWord = cell.ContainsAnyInRange('A', 'z') && !Cells.IsMissing(Cells.Trim(cell));
        return isFirstRow && isWord
            ? " To leave out a column of text, give --columns; if this line is the header, give --header-line."
            : "";
    }
}
