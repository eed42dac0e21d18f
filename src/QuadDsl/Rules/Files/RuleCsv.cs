using System.Globalization;

namespace QuadDsl.Rules;

/// <summary>A rule's nodes and weights as CSV, in the shortest digits that give back the same bits.</summary>
internal static class RuleCsv
{
    /// <summary>Room for a separator after the longest double, which takes 24 characters.</summary>
    private const int LongestCell = 32;

    public static void Write(QuadratureRule rule, TextWriter writer, char separator = ',')
    {
        string[] columns = RuleTable.Columns(rule);
        CsvHeader.Write(columns, writer, separator);
        char[] cell = new char[LongestCell];
        for (int row = 0; row < rule.Count; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                RuleTable.Cell(rule, row, column).TryFormat(cell, out int length, "R", CultureInfo.InvariantCulture);
                cell[length] = column < columns.Length - 1 ? separator : '\n';
                writer.Write(cell, 0, length + 1);
            }
        }
    }

    public static QuadratureRule Read(TextReader reader)
    {
        var (columns, line) = CsvHeader.Read(reader);
        bool isComplex = columns is [.., RuleTable.RealWeight, RuleTable.ImaginaryWeight];
        bool isReal = columns is [.., RuleTable.Weight];
        int dimension = columns.Count - (isComplex ? 2 : 1);
        if (dimension < 1 || !(isComplex || isReal))
        {
            throw new InvalidProblemException(
                "Line 1 must name the variables and then weight, or weight_re and weight_im, with commas between.");
        }

        List<double> nodes = [];
        List<double> weights = [];
        List<double> imaginaryWeights = [];
        while (reader.ReadLine() is { } text)
        {
            line++;
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            double[] row = ParseRow(text, line, columns);
            nodes.AddRange(row.AsSpan(0, dimension));
            weights.Add(row[dimension]);
            if (isComplex)
            {
                imaginaryWeights.Add(row[dimension + 1]);
            }
        }

        bool isPositive = isReal && weights.TrueForAll(weight => weight > 0);
        var evidence = new RuleEvidence { Kind = isPositive ? RuleKind.Positive : RuleKind.Signed, Route = RuleRoute.Unknown };
        return new QuadratureRule(columns[..dimension], [.. nodes], [.. weights], [.. imaginaryWeights], evidence, RuleSource.None);
    }

    private static double[] ParseRow(string text, int line, List<string> columns)
    {
        string[] cells = text.Split(',');
        if (cells.Length != columns.Count)
        {
            throw new InvalidProblemException($"Line {line} has {cells.Length} cells, but the header has {columns.Count}.");
        }

        double[] row = new double[cells.Length];
        for (int column = 0; column < cells.Length; column++)
        {
            string cell = cells[column];
            bool isNumber = double.TryParse(cell.Trim('"'), NumberStyles.Float, CultureInfo.InvariantCulture, out row[column]);
            if (!isNumber || !double.IsFinite(row[column]))
            {
                throw new InvalidProblemException(
                    $"Line {line}, column {column + 1} ({columns[column]}): '{cell}' is not a finite number.");
            }
        }

        return row;
    }
}
