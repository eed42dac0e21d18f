using QuadDsl.Cli.Notation;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>One pair of axes in the look that all plots share, and what can be drawn on it.</summary>
internal static class Panel
{
    private const float TitleFontSize = 14;
    private const float LabelFontSize = 13;
    private const float LegendFontSize = 12;
    private const float TickFontSize = 11;

    /// <summary>A value far off the plot would upset the drawing, so a curve is clipped at this many times its scale.</summary>
    private const double ClipFactor = 10;

    /// <summary>Values that differ by less than this share of their size are one constant, with rounding noise.</summary>
    private const double ConstantSpread = 1e-9;

    /// <summary>The colour scale of a constant reaches this share of its size to each side.</summary>
    private const double ConstantMargin = 0.1;

    static Panel()
    {
        Fonts.FontResolvers.Insert(0, new BundledFont());
        Fonts.Default = BundledFont.Name;
    }

    public static Plot Create(string title, string horizontal, string vertical)
    {
        var plot = new Plot();
        plot.Title(Wording.Printable(title), TitleFontSize);
        plot.XLabel(horizontal, LabelFontSize);
        plot.YLabel(vertical, LabelFontSize);
        StyleAxes(plot);
        StyleLegend(plot.Legend);
        return plot;
    }

    /// <summary>Adds a line, with a gap at each NaN. The <paramref name="scale"/> is about the height of the plot.</summary>
    public static void AddCurve(Plot plot, double[] x, double[] y, string name, Color color, double scale, bool isDashed = false)
    {
        double[] clipped = Array.ConvertAll(y, value => Math.Clamp(value, -ClipFactor * scale, ClipFactor * scale));
        var line = plot.Add.ScatterLine(x, clipped, color);
        line.LegendText = name;
        line.LineWidth = 1.6f;
        line.LinePattern = isDashed ? LinePattern.DenselyDashed : LinePattern.Solid;
    }

    public static void AddDots(Plot plot, double[] x, double[] y, Color color, float size, string name = "")
    {
        var dots = plot.Add.ScatterPoints(x, y, color);
        dots.MarkerSize = size;
        dots.LegendText = name;
    }

    /// <summary>Adds a heat map with its colour scale. Row 0 is at the bottom, and NaN is left blank.</summary>
    public static void AddHeatMap(Plot plot, double[,] values, CoordinateRect extent, string scaleLabel = "", bool isShare = false)
    {
        var map = plot.Add.Heatmap(values);
        map.FlipVertically = true;
        map.Rectangle = extent;
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = isShare ? new ScottPlot.Range(0, 1) : ColorRange(values);

        var bar = plot.Add.ColorBar(map);
        bar.Label = scaleLabel;
        bar.Width = 12;
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.FontSize = LegendFontSize;
        bar.Axis.MinorTickStyle.Length = 0;

        plot.HideGrid();
        plot.Axes.SetLimits(new AxisLimits(extent));
    }

    private static ScottPlot.Range ColorRange(double[,] values)
    {
        double[] finite = [.. values.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        double least = finite.Min();
        double most = finite.Max();
        double margin = 0;
        if (most - least <= ConstantSpread * Math.Abs(most))
        {
            margin = most == 0 ? 1 : ConstantMargin * Math.Abs(most);
        }

        return new ScottPlot.Range(least - margin, most + margin);
    }

    private static void StyleAxes(Plot plot)
    {
        plot.Axes.Color(PlotColors.Ink);
        plot.Axes.FrameColor(PlotColors.Ink.WithAlpha(0.35));
        plot.Grid.MajorLineColor = PlotColors.Ink.WithAlpha(0.06);
        plot.Axes.Title.Label.Bold = false;
        foreach (var axis in plot.Axes.GetAxes())
        {
            axis.Label.Bold = false;
            axis.MinorTickStyle.Length = 0;
            axis.TickLabelStyle.FontSize = TickFontSize;
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { TickDensity = 0.6 };
        }
    }

    private static void StyleLegend(Legend legend)
    {
        legend.ShadowColor = Colors.Transparent;
        legend.OutlineColor = PlotColors.Ink.WithAlpha(0.2);
        legend.BackgroundColor = Colors.White.WithAlpha(0.9);
        legend.FontSize = LegendFontSize;
        legend.FontColor = PlotColors.Ink;
        legend.Alignment = Alignment.UpperRight;
    }
}
