using System.Text;

namespace QuadDsl.Rules;

/// <summary>The names in the first row of a CSV file. They are a user's text, so they are quoted, and may span lines.</summary>
internal static class CsvHeader
{
    /// <summary>A spreadsheet runs a cell that starts with one of these, unless an apostrophe goes before it.</summary>
    private const string FormulaStarts = "=+-@\t\r'";

    private const string NeedQuotes = ",;\t\"\r\n";

    private const int EndOfText = -1;

    public static void Write(string[] names, TextWriter writer, char separator)
    {
        writer.Write(string.Join(separator, Array.ConvertAll(names, Quote)));
        writer.Write('\n');
    }

    /// <summary>Reads the names, with commas between, and counts the lines that it has read to their end.</summary>
    public static (List<string> Names, int Lines) Read(TextReader reader)
    {
        List<string> names = [];
        int lines = 1;
        int terminator;
        do
        {
            (string cell, terminator) = ReadCell(reader);
            names.Add(WithoutApostrophe(cell));
            lines += cell.AsSpan().Count('\n');
        }
        while (terminator == ',');

        if (terminator == '\r' && reader.Peek() == '\n')
        {
            reader.Read();
        }

        return (names, lines);
    }

    /// <summary>Makes any text one cell that a spreadsheet shows as text.</summary>
    private static string Quote(string text)
    {
        string cell = text.Length > 0 && FormulaStarts.Contains(text[0]) ? "'" + text : text;
        if (!cell.Any(NeedQuotes.Contains))
        {
            return cell;
        }

        string escaped = cell.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private static string WithoutApostrophe(string cell)
    {
        bool isEscapedFormula = cell.Length > 1 && cell[0] == '\'' && FormulaStarts.Contains(cell[1]);
        return isEscapedFormula ? cell[1..] : cell;
    }

    /// <summary>Reads a cell without its quotes, and the comma, line break or end of the text that ends it.</summary>
    private static (string Cell, int Terminator) ReadCell(TextReader reader)
    {
        var cell = new StringBuilder();
        bool isQuoted = false;
        while (true)
        {
            int next = reader.Read();
            if (next == EndOfText || (!isQuoted && next is ',' or '\r' or '\n'))
            {
                return (cell.ToString(), next);
            }

            if (next != '"')
            {
                cell.Append((char)next);
            }
            else if (isQuoted && reader.Peek() == '"')
            {
                // Within quotes, two stand for one.
                cell.Append((char)reader.Read());
            }
            else
            {
                isQuoted = !isQuoted;
            }
        }
    }
}
