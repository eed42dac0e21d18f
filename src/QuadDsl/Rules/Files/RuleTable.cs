namespace QuadDsl.Rules;

/// <summary>A rule as a table: a row for each node, a column for each variable, then the weight.</summary>
internal static class RuleTable
{
    public const string Weight = "weight";
    public const string RealWeight = "weight_re";
    public const string ImaginaryWeight = "weight_im";

    public static string[] Columns(QuadratureRule rule) => rule.IsComplex
        ? [.. rule.Variables, RealWeight, ImaginaryWeight]
        : [.. rule.Variables, Weight];

    public static double Cell(QuadratureRule rule, int row, int column)
    {
        int weightColumn = rule.Variables.Length;
        if (column < weightColumn)
        {
            return rule.Node(row)[column];
        }

        return column == weightColumn ? rule.Weights[row] : rule.ImaginaryWeights[row];
    }
}
