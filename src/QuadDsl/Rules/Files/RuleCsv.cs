using System.Globalization;
using System.Text;

namespace QuadDsl.Rules;

/// <summary>A rule's nodes and weights as CSV, in the shortest digits that give back the same bits.</summary>
internal static class RuleCsv
{
    /// <summary>A spreadsheet runs a cell that starts with one of these, unless an apostrophe goes before it.</summary>
    private const string FormulaStarts = "=+-@\t\r'";

    private const string NeedQuotes = ",;\t\"\r\n";

    public static void Write(QuadratureRule rule, TextWriter writer, char separator = ',')
    {
        string[] columns = RuleTable.Columns(rule);
        writer.Write(string.Join(separator, Array.ConvertAll(columns, Quote)));
        writer.Write('\n');
        char[] digits = new char[32];
        for (int row = 0; row < rule.Count; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                RuleTable.Cell(rule, row, column).TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
                digits[length] = column < columns.Length - 1 ? separator : '\n';
                writer.Write(digits, 0, length + 1);
            }
        }
    }

    public static QuadratureRule Read(TextReader reader)
    {
        var (columns, line) = ReadHeader(reader);
        bool complex = columns is [.., RuleTable.RealWeight, RuleTable.ImaginaryWeight];
        int dimension = columns.Count - (complex ? 2 : 1);
        if (dimension < 1 || !(complex || columns[^1] == RuleTable.Weight))
        {
            throw new InvalidProblemException("Line 1 must name the variables and then weight, or weight_re and weight_im, with commas between.");
        }

        List<double> nodes = [], weights = [], imaginary = [];
        while (reader.ReadLine() is { } text)
        {
            line++;
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            string[] cells = text.Split(',');
            if (cells.Length != columns.Count)
            {
                throw new InvalidProblemException($"Line {line} has {cells.Length} cells, but the header has {columns.Count}.");
            }

            for (int column = 0; column < cells.Length; column++)
            {
                (column < dimension ? nodes : column == dimension ? weights : imaginary).Add(
                    double.TryParse(cells[column].Trim('"'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                        ? value
                        : throw new InvalidProblemException($"Line {line}, column {column + 1} ({columns[column]}): '{cells[column]}' is not a finite number."));
            }
        }

        var evidence = new RuleEvidence
        {
            Kind = !complex && weights.TrueForAll(weight => weight > 0) ? RuleKind.Positive : RuleKind.Signed,
            Route = RuleRoute.Unknown,
        };
        return new(columns[..dimension], [.. nodes], [.. weights], [.. imaginary], evidence, RuleSource.None);
    }

    /// <summary>Makes any text one cell that a spreadsheet shows as text.</summary>
    public static string Quote(string text)
    {
        string cell = text.Length > 0 && FormulaStarts.Contains(text[0]) ? "'" + text : text;
        return !cell.Any(NeedQuotes.Contains) ? cell : $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>Undoes <see cref="Quote"/> on each name, and counts the lines that the names take.</summary>
    private static (List<string> Names, int Lines) ReadHeader(TextReader reader)
    {
        List<string> names = [];
        var name = new StringBuilder();
        bool quoted = false;
        for (int lines = 1, c = reader.Read(); ; c = reader.Read())
        {
            if (c == '"' && !(quoted && reader.Peek() == '"'))
            {
                quoted = !quoted;
            }
            else if (c < 0 || (!quoted && c is ',' or '\r' or '\n'))
            {
                names.Add((name.Length > 1 && name[0] == '\'' && FormulaStarts.Contains(name[1]) ? name.Remove(0, 1) : name).ToString());
                name.Clear();
                if (c != ',')
                {
                    // After a carriage return, the line feed reads as an empty line.
                    return (names, c == '\r' && reader.Peek() == '\n' ? lines - 1 : lines);
                }
            }
            else
            {
                name.Append((char)(c == '"' ? reader.Read() : c));
                lines += c == '\n' ? 1 : 0;
            }
        }
    }
}
