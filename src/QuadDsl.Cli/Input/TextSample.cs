namespace QuadDsl.Cli.Input;

/// <summary>A line near the start of a file, with the lines after it if a quoted cell runs on.</summary>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Text">Its text, without the line ending.</param>
internal sealed record TextLine(int Number, string Text)
{
    public bool IsComment { get; } = Cells.IsComment(Text);
}

/// <summary>Reads the first lines of a file, from which its layout is worked out.</summary>
internal static class TextSample
{
    /// <summary>Enough that rows outnumber the titles above them.</summary>
    private const int Rows = 200;

    private const int MostCharacters = 1 << 22, MostLinesInCell = 20;

    public static List<TextLine> Read(TextReader reader, int headerLine, string name)
    {
        List<TextLine> lines = [];
        for (int number = 1, rows = 0, characters = 0; rows < Rows && characters < MostCharacters && reader.ReadLine() is { } text; number++)
        {
            var line = new TextLine(number, text);
            for (int more = 0; !line.IsComment && EndsInQuotes(line.Text) && more < MostLinesInCell && reader.ReadLine() is { } rest; more++, number++)
            {
                line = new(line.Number, $"{line.Text}\n{rest}");
            }

            lines.Add(text.Contains('\0') ? throw new InvalidProblemException($"{name}, line {number}: this is not text. Points are read from CSV, TSV and .npy files.") : line);
            rows += number > headerLine && !line.IsComment && text.AsSpan().ContainsAnyInRange('0', '9') ? 1 : 0;
            characters += text.Length + 1;
        }

        return lines;
    }

    /// <summary>A quote inside a word, as in 5" pipe, opens nothing.</summary>
    private static bool EndsInQuotes(string text) =>
        text.AsSpan().Count('"') % 2 == 1 && text.LastIndexOf('"') is int last && (last == 0 || ",;\t|".Contains(text[last - 1]));
}
