using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Sweeps;

/// <summary>
/// The CSV of a sweep. It has the columns of the data that the paper's authors published: four that name a cell,
/// then the statistics. Each parameter that varies, other than N, gets a column after those.
/// </summary>
internal static class SweepTable
{
    public const string Concentrated = "concentrated";
    public const string MedianConditionNumber = "kappa_median";
    public const string LargestWeight = "max_weight_p95";

    private static readonly string[] CellColumns = ["sampler", "N", "alpha", "M"];

    private static readonly string[] StatisticColumns =
        [Concentrated, MedianConditionNumber, "relative_error_median", "absolute_error_median", LargestWeight, "positive", "singular"];

    public static string Header(SweepAxis[] axes)
    {
        var parameters = axes.Where(axis => !axis.IsDimension).Select(axis => axis.Name);
        return string.Join(",", [.. CellColumns, .. StatisticColumns, .. parameters]);
    }

    /// <summary>A cell's row. Without a summary, it is the row's key.</summary>
    public static string Row(SweepAxis[] axes, SweepCell cell, int dimension, int samples, TrialSummary? summary)
    {
        List<string> values =
        [
            Wording.SamplerName(cell.Sampler),
            NumberText.Exact(dimension),
            NumberText.Exact(cell.Alpha),
            NumberText.Exact(samples),
        ];
        if (summary is not null)
        {
            values.AddRange(Statistics(summary));
        }

        values.AddRange(cell.Parameters.Where((_, axis) => !axes[axis].IsDimension).Select(NumberText.Exact));
        return string.Join(",", values);
    }

    /// <summary>A row without its statistics, which names its cell.</summary>
    public static string KeyOf(string row)
    {
        string[] values = row.Split(',');
        var parameters = values.Skip(CellColumns.Length + StatisticColumns.Length);
        return string.Join(",", values.Take(CellColumns.Length).Concat(parameters));
    }

    public static double Statistic(string row, string column)
    {
        int index = CellColumns.Length + Array.IndexOf(StatisticColumns, column);
        return NumberText.Parse(row.Split(',')[index]);
    }

    /// <summary>These have six digits, which is more than the noise of the trials leaves.</summary>
    private static string[] Statistics(TrialSummary summary) =>
    [
        Text.Of(summary.Concentrated),
        Text.Of(summary.MedianConditionNumber),
        Text.Of(summary.MedianRelativeError),
        Text.Of(summary.MedianAbsoluteError),
        Text.Of(summary.LargestWeight),
        Text.Of(summary.Positive),
        NumberText.Exact(summary.Singular),
    ];
}
