using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Sweeps;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>
/// Heat maps of a sweep, as in the paper: a row of them for each sampler, with the spaces across and α upwards.
/// A grey cell is infinite, or belongs to another shard.
/// </summary>
internal sealed class SweepPlot
{
    /// <summary>If the largest value is more than so many times the least, a linear scale gives nearly all cells one colour.</summary>
    private const double WidestLinearRatio = 30;

    /// <summary>More labels on an axis would overlap.</summary>
    private const int MostTicks = 8;

    private static readonly Statistic[] Statistics =
    [
        new(SweepTable.Concentrated, "share with ||G − I|| ≤ 1/2", IsShare: true),
        new(SweepTable.MedianConditionNumber, "median Σ|w|", IsShare: false),
        new(SweepTable.LargestWeight, "max |M w|, 95%", IsShare: false),
    ];

    /// <summary>The parameters of each column of a map.</summary>
    private readonly double[][] spaces;

    /// <summary>The α of each row of a map.</summary>
    private readonly double[] alphas;

    private readonly string spaceAxisName;
    private readonly string[] spaceLabels;

    private SweepPlot(Sweep sweep, SweepResult[] results)
    {
        var lexicographic = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        spaces = [.. results.Select(result => result.Cell.Parameters).Distinct().Order(lexicographic)];
        alphas = [.. results.Select(result => result.Cell.Alpha).Distinct().Order()];
        if (sweep.Axes.Length == 0)
        {
            spaceAxisName = "N";
            spaceLabels = [Text.Of(sweep.Dimension(results[0].Cell))];
        }
        else
        {
            spaceAxisName = string.Join(", ", sweep.Axes.Select(axis => axis.Name));
            spaceLabels = Array.ConvertAll(spaces, parameters => string.Join(", ", parameters.Select(value => Text.Of(value))));
        }
    }

    public static void Save(Destination destination, Sweep sweep, SweepResult[] results)
    {
        var maps = new SweepPlot(sweep, results);
        List<Plot> panels = [];
        foreach (var ofSampler in results.GroupBy(result => result.Cell.Sampler))
        {
            foreach (var statistic in Statistics)
            {
                panels.Add(maps.Map(ofSampler.Key, statistic, ofSampler));
            }
        }

        new Picture(panels, columns: Statistics.Length, panelWidth: 400, panelHeight: 300).Save(destination);
    }

    private static bool HasWideRange(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        return finite.Length > 0 && finite.Max() > WidestLinearRatio * finite.Min();
    }

    private static void SetTicks(IAxis axis, string[] labels)
    {
        int stride = (labels.Length + MostTicks - 1) / MostTicks;
        int[] shown = [.. Enumerable.Range(0, labels.Length).Where(k => k % stride == 0)];
        axis.SetTicks(Array.ConvertAll(shown, k => (double)k), Array.ConvertAll(shown, k => labels[k]));
    }

    private Plot Map(Sampler sampler, Statistic statistic, IEnumerable<SweepResult> results)
    {
        var values = results.ToDictionary(result => result.Cell, result => SweepTable.Statistic(result.Row, statistic.Column));
        bool isLogarithmic = !statistic.IsShare && HasWideRange(values.Values);
        var cells = new double[alphas.Length, spaces.Length];
        for (int row = 0; row < alphas.Length; row++)
        {
            for (int column = 0; column < spaces.Length; column++)
            {
                double value = values.GetValueOrDefault(new SweepCell(sampler, spaces[column], alphas[row]), double.NaN);
                double shown = isLogarithmic ? Math.Log10(value) : value;
                cells[row, column] = double.IsFinite(shown) ? shown : double.NaN;
            }
        }

        string note = values.Values.All(double.IsFinite) ? "" : " (grey: singular)";
        var plot = Panel.Create($"{Wording.SamplerName(sampler)}: {statistic.Title}{note}", spaceAxisName, "α");

        // Each cell has its middle at whole coordinates, where the ticks are.
        var extent = new CoordinateRect(-0.5, spaces.Length - 0.5, -0.5, alphas.Length - 0.5);
        Panel.AddHeatMap(plot, cells, extent, isLogarithmic ? "log₁₀" : "", statistic.IsShare);
        plot.DataBackground.Color = PlotColors.Missing;
        SetTicks(plot.Axes.Bottom, spaceLabels);
        SetTicks(plot.Axes.Left, Array.ConvertAll(alphas, alpha => Text.Of(alpha)));
        return plot;
    }

    /// <summary>A column of the table that gets a map. A share is drawn on the scale from 0 to 1.</summary>
    private sealed record Statistic(string Column, string Title, bool IsShare);
}
