namespace QuadDsl.Cli.Input;

/// <summary>Reads the first lines of a file, from which its layout is worked out.</summary>
internal static class TextSample
{
    /// <summary>Enough that rows outnumber the titles above them.</summary>
    private const int WantedRows = 200;

    /// <summary>Ends the sample of a file whose lines are very long, or are not rows, since all of it is held in memory.</summary>
    private const int MostCharacters = 1 << 22;

    /// <summary>Keeps a quote that is never closed from drawing the whole file into one line.</summary>
    private const int MostContinuationLines = 20;

    /// <summary>Reads until it has enough rows below the line <paramref name="headerLine"/>.</summary>
    public static List<TextLine> Read(TextReader reader, int headerLine, string fileName)
    {
        List<TextLine> lines = [];
        int linesRead = 0;
        int rows = 0;
        int characters = 0;
        while (rows < WantedRows && characters < MostCharacters && reader.ReadLine() is { } text)
        {
            var line = WithContinuation(new TextLine(linesRead + 1, text), reader);
            linesRead += 1 + line.Text.AsSpan().Count('\n');
            if (text.Contains('\0'))
            {
                throw new InvalidProblemException(
                    $"{fileName}, line {linesRead}: this is not text. Points are read from CSV, TSV and .npy files.");
            }

            lines.Add(line);
            characters += text.Length + 1;
            if (linesRead > headerLine && !line.IsComment && text.AsSpan().ContainsAnyInRange('0', '9'))
            {
                rows++;
            }
        }

        return lines;
    }

    /// <summary>Joins the lines that a quoted cell runs on into.</summary>
    private static TextLine WithContinuation(TextLine line, TextReader reader)
    {
        for (int joined = 0; joined < MostContinuationLines; joined++)
        {
            if (line.IsComment || !EndsInQuotes(line.Text) || reader.ReadLine() is not { } next)
            {
                break;
            }

            line = new TextLine(line.Number, $"{line.Text}\n{next}");
        }

        return line;
    }

    /// <summary>A quote inside a word, as in 5" pipe, opens nothing.</summary>
    private static bool EndsInQuotes(string text)
    {
        if (text.AsSpan().Count('"') % 2 == 0)
        {
            return false;
        }

        int lastQuote = text.LastIndexOf('"');
        return lastQuote == 0 || ",;\t|".Contains(text[lastQuote - 1]);
    }
}
