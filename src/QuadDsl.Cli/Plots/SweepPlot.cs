using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Sweeps;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>Heat maps of a sweep, as in the paper: a row for each sampler. A grey cell is infinite, or belongs to another shard.</summary>
internal static class SweepPlot
{
    private static readonly (string Column, string Title, bool IsLogarithmic)[] Statistics =
    [
        ("concentrated", "share with ||G − I|| ≤ 1/2", false),
        ("kappa_median", "median Σ|w|", true),
        ("max_weight_p95", "max |M w|, 95%", true),
    ];

    public static void Save(Destination destination, Sweep sweep, (SweepCell Cell, string Row)[] rows)
    {
        double[][] spaces = [.. rows.Select(row => row.Cell.Parameters).Distinct().Order(Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)))];
        double[] alphas = [.. rows.Select(row => row.Cell.Alpha).Distinct().Order()];
        string[] labels = sweep.Axes is []
            ? [Text.Of(sweep.Dimension(rows[0].Cell))]
            : Array.ConvertAll(spaces, values => string.Join(", ", values.Select(value => Text.Of(value))));
        List<Plot> panels = [];
        foreach (var sampler in rows.GroupBy(row => row.Cell.Sampler))
        {
            foreach (var (column, title, isLogarithmic) in Statistics)
            {
                int place = Array.IndexOf(Sweep.Columns.Split(','), column);
                var found = sampler.ToDictionary(row => (row.Cell.Parameters, row.Cell.Alpha), row => NumberOption.Parse(row.Row.Split(',')[place]));
                double[] finite = [.. found.Values.Where(double.IsFinite).DefaultIfEmpty()];
                bool isWide = isLogarithmic && finite.Max() > 30 * finite.Min();
                var values = new double[alphas.Length, spaces.Length];
                for (int k = 0; k < values.Length; k++)
                {
                    double value = found.GetValueOrDefault((spaces[k % spaces.Length], alphas[k / spaces.Length]), double.NaN);
                    values[k / spaces.Length, k % spaces.Length] = (isWide ? Math.Log10(value) : value) is var shown && double.IsFinite(shown) ? shown : double.NaN;
                }

                string note = found.Values.All(double.IsFinite) ? "" : " (grey: singular)";
                var plot = Picture.Panel($"{SamplingOptions.Word(sampler.Key)}: {title}{note}", sweep.Axes is [] ? "N" : string.Join(", ", sweep.Axes.Select(axis => axis.Name)), "α");
                Picture.HeatMap(plot, values, new(-0.5, spaces.Length - 0.5, -0.5, alphas.Length - 0.5), isWide ? "log₁₀" : "", isShare: !isLogarithmic);
                plot.DataBackground.Color = Color.FromHex("#dde1e6");
                Label(plot.Axes.Bottom, labels);
                Label(plot.Axes.Left, Array.ConvertAll(alphas, alpha => Text.Of(alpha)));
                panels.Add(plot);
            }
        }

        Picture.Save(destination, panels, Statistics.Length, 400, 300);
    }

    private static void Label(IAxis axis, string[] labels)
    {
        int[] shown = [.. Enumerable.Range(0, labels.Length).Where(k => k % ((labels.Length + 7) / 8) == 0)];
        axis.SetTicks([.. shown.Select(k => (double)k)], Array.ConvertAll(shown, k => labels[k]));
    }
}
