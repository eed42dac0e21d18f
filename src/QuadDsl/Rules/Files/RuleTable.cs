using QuadDsl.Measures;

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

    public static double Cell(QuadratureRule rule, int row, int column) => (column - rule.Variables.Length) switch
    {
        < 0 => rule.Node(row)[column],
        0 => rule.Weights[row],
        _ => rule.ImaginaryWeights[row],
    };
}
