namespace QuadDsl.Cli.Input;

/// <summary>What most rows of a file look like, against which titles and headers stand out.</summary>
internal sealed class RowPattern
{
    /// <summary>The columns in which at least half of the rows have a value.</summary>
    private readonly int[] numericColumns;

    /// <summary>Learns from the lines that have a value, leaving out a header that the user gave.</summary>
    public RowPattern(List<SplitLine> lines, char separator, int? headerLine)
    {
        Separator = separator;
        var likelyRows = lines.FindAll(line => line.Number != headerLine && Array.Exists(line.Cells, Cells.IsValue));
        Width = CommonWidth(likelyRows.Count > 0 ? likelyRows : lines);

        var fullRows = likelyRows.FindAll(row => row.Cells.Length >= Width);
        bool IsNumeric(int column) => 2 * fullRows.Count(row => Cells.IsValue(row.Cells[column])) >= fullRows.Count;
        numericColumns = [.. Enumerable.Range(0, Width).Where(IsNumeric)];
    }

    public char Separator { get; }

    /// <summary>The cells in a row, without empty ones at its end.</summary>
    public int Width { get; }

    public bool IsRow(SplitLine line) =>
        line.Cells.Length >= Width
        && line.FilledWidth <= Width
        && Array.TrueForAll(numericColumns, column => Cells.IsValue(line.Cells[column]));

    /// <summary>
    /// A line is a title only if it cannot be a row. One with a number, or with a word such as NaN,
    /// where the rows have numbers is left for the reader to refuse.
    /// </summary>
    public bool IsTitle(SplitLine line)
    {
        if (IsRow(line) || Cells.StartsWithDigit(line.Cells[0].TrimStart('+', '-', '.')))
        {
            return false;
        }

        if (Separator != Cells.Blanks)
        {
            return !Array.Exists(line.Cells, Cells.IsValue);
        }

        // Blanks split a title into its words, and a few of those may be numbers: "Points of run 3".
        bool isMostlyWords = 2 * line.Cells.Count(Cells.IsValue) < line.Cells.Length;
        bool isBrokenRow = line.FilledWidth == Width && Array.Exists(numericColumns, column => Cells.IsValue(line.Cells[column]));
        return isMostlyWords && !isBrokenRow;
    }

    /// <summary>
    /// The most common count of cells, less the last columns if they are empty throughout. Of equals, that of the earlier lines.
    /// </summary>
    private static int CommonWidth(List<SplitLine> lines)
    {
        // A line without words is more surely a row, and counts twice.
        static int Votes(SplitLine line) => Array.Exists(line.Cells, Cells.IsWord) ? 1 : 2;

        var common = lines.GroupBy(line => line.Cells.Length).MaxBy(group => group.Sum(Votes));
        return common?.Max(line => line.FilledWidth) ?? 0;
    }
}
