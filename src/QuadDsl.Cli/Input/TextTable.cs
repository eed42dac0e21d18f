using nietras.SeparatedValues;
using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Input;

/// <summary>Streams the rows of separated text. Shards take rows in turn, and each counts them all.</summary>
internal sealed class TextTable : Table
{
    private readonly PeekStream input;
    private readonly TableSettings settings;
    private readonly Shard shard;
    private readonly TextLayout layout;
    private readonly SepReader reader;

    /// <summary>Where each column is among Sep's cells. A run of blanks gives empty cells, which are no columns.</summary>
    private readonly int[] places;
    private NumberFormat? numbers;
    private long[] lines = [];
    private long line, rows, comments;
    private bool finished;

    public TextTable(string name, PeekStream input, TableSettings settings, Shard shard)
        : base(name)
    {
        (this.input, this.settings, this.shard) = (input, settings, shard);
        var text = TextDecoding.Open(input, settings.Encoding);
        var sample = TextSample.Read(text, settings.HeaderLine ?? 0, name);
        layout = new(sample, settings.Separator ?? SeparatorSearch.Stated(sample) ?? SeparatorSearch.Find(sample, settings, this), settings, Notes);
        if (layout.Width == 0)
        {
            throw new InvalidProblemException($"{name} is empty: it has no header and no rows.");
        }

        var body = sample.FindAll(each => each.Number >= layout.FirstLine);
        line = body is [var first, ..] ? first.Number : sample[^1].Number + 1;
        places = [.. Enumerable.Range(0, Width)];
        reader = new SepReaderOptions(Sep.New(layout.Separator)) { HasHeader = false, DisableColCountCheck = true, InitialBufferLength = 1 << 16 }
            .From(new RowText(string.Concat(body.Select(each => each.Text + "\n")), text, layout.Separator));
    }

    public override string[]? Header => layout.Header;

    public override int Width => layout.Width;

    public override int Margin => layout.Margin;

    public override long Rows => rows;

    public override int Read(int[] columns, Span<double> cells)
    {
        numbers ??= new(settings.DecimalMark, layout.Separator, layout.Sample.SelectMany(row => columns.Where(column => column < row.Length).Select(column => row[column])));
        int capacity = cells.Length / columns.Length, count = 0;
        lines = lines.Length < capacity ? new long[capacity] : lines;
        while (count < capacity && MoveNext())
        {
            var row = reader.Current;
            lines[count] = line++;
            if (row.Span.ContainsAny('\r', '\n'))
            {
                RequireClosedQuotes(row, count);
                line += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
            }

            // Nearly every row starts with a digit or a sign, which no comment, blank row or header does.
            if ((row.Span is [>= '0' and <= '9' or '-', ..] || IsRow(row, columns, count)) && shard.Owns(rows++))
            {
                ReadRow(row, columns, cells.Slice(count * columns.Length, columns.Length), count);
                count++;
            }
        }

        return count;
    }

    /// <summary>Only under a header, and not where cells start like numbers: "5 kg" or "$5" is a mistake to report.</summary>
    public override bool IsText(int column)
    {
        var cells = layout.Sample.ConvertAll(row => row.ElementAtOrDefault(column) ?? "");
        return Header is not null && cells.Count > 1 && cells.Exists(cell => cell != "") && cells.TrueForAll(cell => cell == "" || (char.IsLetter(cell[0]) && !Cells.IsMissing(cell)));
    }

    public override void Dispose()
    {
        reader.Dispose();
        input.Dispose();
    }

    protected override string Place(int row) => $"line {lines[row]}";

    private bool MoveNext()
    {
        try
        {
            if (!finished && !reader.MoveNext())
            {
                finished = true;
                if (comments > 0)
                {
                    Notes.Add($"{comments} comment line{(comments == 1 ? " is" : "s are")} skipped.");
                }
            }

            return !finished;
        }
        catch (NotSupportedException error)
        {
            throw new InvalidProblemException($"{Name}, line {line}: the row never ends. Is a quote not closed?", error);
        }
    }

    private bool IsRow(in SepReader.Row row, int[] columns, int index)
    {
        var text = row.Span.TrimStart(' ');
        if (text is [>= '0' and <= '9' or '-', ..] or ['"', >= '0' and <= '9' or '-', ..])
        {
            return true;
        }

        if (!Cells.IsComment(text))
        {
            // Files joined end to end repeat their header.
            return !Cells.IsBlank(text, layout.Separator) && !text.TrimStart('\ufeff').Equals(layout.HeaderLine?.Text.Replace('\t', layout.Separator == ' ' ? ' ' : '\t').TrimStart(' '), StringComparison.OrdinalIgnoreCase);
        }

        // Where the first column is not read, its text could start with a comment's mark.
        if (!columns.Contains(0) && Cells.Split(text.ToString(), layout.Separator) is var cells && cells.Length == Width && cells[0].Length > 1
            && columns.All(column => NumberSpelling.IsNumber(cells[column])))
        {
            throw Fault(index, 0, $"'{Excerpt(cells[0])}' is ambiguous: it may start a comment or a row. Delete the line, or put the cell in quotes.");
        }

        comments++;
        return false;
    }

    private void ReadRow(in SepReader.Row row, int[] columns, Span<double> values, int index)
    {
        int width = layout.Separator == ' ' ? FindPlaces(row) : row.ColCount;
        while (width > Width && layout.Separator != ' ' && Cells.Trim(row[width - 1].Span).IsEmpty)
        {
            width--;
        }

        if (width != Width)
        {
            string expected = layout.HeaderLine is { } header ? $"the header on line {header.Number} has {Width}" : $"the other rows have {Width}";
            throw Fault(index, Math.Min(width, Width), $"the row is ragged: it has {width} cell{(width == 1 ? "" : "s")}, but {expected}.");
        }

        for (int c = 0; c < columns.Length; c++)
        {
            var cell = row[places[columns[c]]].Span;
            if (numbers!.Read(cell, out values[c]) is { } cause)
            {
                throw Fault(index, columns[c], cause + Advice(cell));
            }
        }
    }

    private string Advice(ReadOnlySpan<char> cell) => rows > shard.Count || !cell.ContainsAnyInRange('A', 'z') || Cells.IsMissing(Cells.Trim(cell)) ? ""
        : " To leave out a column of text, give --columns; if this line is the header, give --header-line.";

    private int FindPlaces(in SepReader.Row row)
    {
        int width = 0;
        for (int i = 0; i < row.ColCount; i++)
        {
            if (!row[i].Span.IsEmpty && width++ < places.Length)
            {
                places[width - 1] = i;
            }
        }

        return width;
    }

    /// <summary>A row may span lines only inside a quoted cell. A stray quote would join rows, and lose all but one.</summary>
    private void RequireClosedQuotes(in SepReader.Row row, int index)
    {
        for (int i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim(' ');
            if (cell.ContainsAny('\r', '\n') && (cell is not ['"', .., '"'] || cell[1..^1].ToString().Replace("\"\"", "", StringComparison.Ordinal).Contains('"')))
            {
                throw Fault(index, i, $"the quote in '{Excerpt(cell[..cell.IndexOfAny('\r', '\n')])}' is not closed.");
            }
        }
    }
}
