namespace QuadDsl.Cli.Reports;

/// <summary>Results for reading: headings, and under each some labelled lines in columns.</summary>
internal sealed class TextReport
{
    // The widths of the columns, which hold the longest label and the longest number of four digits.
    private const int LabelWidth = 35;
    private const int CellWidth = 11;

    /// <summary>A sentence is wrapped so that it fits a terminal of 100 columns.</summary>
    private const int LongestLine = 99;

    private const string SentenceIndent = "     ";

    /// <summary>Whole numbers below this, such as sample sizes, fit a cell with all their digits.</summary>
    private const double WholeNumberLimit = 1e9;

    private readonly List<string> lines = [];

    /// <summary>A number as a person reads it.</summary>
    public static string Show(double value)
    {
        if (double.IsNaN(value))
        {
            return "unknown";
        }

        bool showsEveryDigit = double.IsInteger(value) && value < WholeNumberLimit;
        return Text.Of(value, digits: showsEveryDigit ? 10 : 4);
    }

    public void Heading(string text)
    {
        if (lines.Count > 0)
        {
            lines.Add("");
        }

        lines.Add(text);
    }

    public void Line(string label, params string[] cells)
    {
        string columns = string.Join(' ', cells.Select(cell => cell.PadRight(CellWidth)));
        lines.Add($"  {label.PadRight(LabelWidth)}{columns}".TrimEnd());
    }

    /// <summary>Adds a sentence under the last line.</summary>
    public void Sentence(string text)
    {
        string line = SentenceIndent;
        foreach (string word in text.Split(' '))
        {
            if (line.Length + 1 + word.Length > LongestLine)
            {
                lines.Add(line);
                line = SentenceIndent;
            }

            line += " " + word;
        }

        lines.Add(line);
    }

    public void Write(TextWriter writer) => lines.ForEach(writer.WriteLine);
}
