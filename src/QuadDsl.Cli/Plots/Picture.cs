using System.Reflection;
using System.Xml.Linq;
using QuadDsl.Cli.Output;
using ScottPlot;
using SkiaSharp;

namespace QuadDsl.Cli.Plots;

/// <summary>The look that all plots share, and a grid of them as a PNG or SVG file.</summary>
internal static class Picture
{
    private const string Font = "Inter";

    /// <summary>A PNG has this many pixels to a unit of layout.</summary>
    private const int Sharpness = 2;

    static Picture()
    {
        Fonts.FontResolvers.Insert(0, new BundledFont());
        Fonts.Default = Font;
    }

    public static Color Ink { get; } = Color.FromHex("#26323f");

    public static Color Blue { get; } = Color.FromHex("#1f63b0");

    public static Color Red { get; } = Color.FromHex("#d4402f");

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart.</summary>
    public static Color[] Series { get; } = Color.FromHex(["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"]);

    public static Plot Panel(string title, string horizontal, string vertical)
    {
        var plot = new Plot();
        plot.Title(string.Concat(title.Select(c => char.IsControl(c) ? ' ' : c)), 14);
        plot.XLabel(horizontal, 13);
        plot.YLabel(vertical, 13);
        plot.Axes.Color(Ink);
        plot.Axes.FrameColor(Ink.WithAlpha(0.35));
        plot.Grid.MajorLineColor = Ink.WithAlpha(0.06);
        plot.Axes.Title.Label.Bold = false;
        foreach (var axis in plot.Axes.GetAxes())
        {
            (axis.Label.Bold, axis.MinorTickStyle.Length, axis.TickLabelStyle.FontSize) = (false, 0, 11);
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { TickDensity = 0.6 };
        }

        (plot.Legend.ShadowColor, plot.Legend.OutlineColor, plot.Legend.BackgroundColor) = (Colors.Transparent, Ink.WithAlpha(0.2), Colors.White.WithAlpha(0.9));
        (plot.Legend.FontSize, plot.Legend.FontColor, plot.Legend.Alignment) = (12, Ink, Alignment.UpperRight);
        return plot;
    }

    /// <summary>Adds a line. A value that is not finite, or far off the plot, would upset the drawing, and is clipped.</summary>
    public static void Curve(Plot plot, double[] x, IEnumerable<double> y, string name, Color color, double most, bool isDashed = false)
    {
        var line = plot.Add.ScatterLine(x, y.Select(value => Math.Clamp(value, -10 * most, 10 * most)).ToArray(), color);
        (line.LegendText, line.LineWidth, line.LinePattern) = (name, 1.6f, isDashed ? LinePattern.DenselyDashed : LinePattern.Solid);
    }

    /// <summary>Adds a heat map with its scale. Row 0 is at the bottom, and NaN is left blank.</summary>
    public static void HeatMap(Plot plot, double[,] values, CoordinateRect extent, string scale = "", bool isShare = false)
    {
        var map = plot.Add.Heatmap(values);
        (map.FlipVertically, map.Rectangle, map.Colormap) = (true, extent, new ScottPlot.Colormaps.Viridis());
        double[] finite = [.. values.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        double least = finite.Min(), most = finite.Max(), spread = most - least > 1e-9 * Math.Abs(most) ? 0 : most == 0 ? 1 : 0.1 * Math.Abs(most);
        map.ManualRange = isShare ? new(0, 1) : new(least - spread, most + spread);
        var bar = plot.Add.ColorBar(map);
        (bar.Label, bar.Width, bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.Axis.MinorTickStyle.Length) = (scale, 12, false, 12, 0);
        plot.HideGrid();
        plot.Axes.SetLimits(new AxisLimits(extent));
    }

    /// <summary>Draws panels row by row, each of one size, and disposes of them.</summary>
    public static void Save(Destination destination, IReadOnlyList<Plot> panels, int columns, int width, int height)
    {
        var size = new SKSizeI(columns * width, (panels.Count + columns - 1) / columns * height);
        void Draw(SKCanvas canvas)
        {
            foreach (var (k, panel) in panels.Index())
            {
                canvas.Save();
                canvas.Translate(k % columns * width, k / columns * height);
                panel.RenderManager.ClearCanvasBeforeEachRender = false;
                panel.Render(canvas, width, height);
                canvas.RestoreToCount(1);
                panel.Dispose();
            }
        }

        destination.Write(stream =>
        {
            if (Path.GetExtension(destination.Path)!.Equals(".svg", StringComparison.OrdinalIgnoreCase))
            {
                using var buffer = new MemoryStream();
                using (var canvas = SKSvgCanvas.Create(SKRect.Create(size), buffer))
                {
                    Draw(canvas);
                }

                buffer.Position = 0;
                Portable(XDocument.Load(buffer)).Save(stream);
                return;
            }

            using var recorder = new SKPictureRecorder();
            Draw(recorder.BeginRecording(SKRect.Create(size)));
            using var drawing = recorder.EndRecording();
            using var surface = SKSurface.Create(new SKImageInfo(Sharpness * size.Width, Sharpness * size.Height));
            surface.Canvas.Scale(Sharpness);
            surface.Canvas.DrawPicture(drawing);
            using var image = surface.Snapshot();
            using var data = image.Encode(SKEncodedImageFormat.Png, 100);
            data.SaveTo(stream);
        });
    }

    /// <summary>A viewer may lack the font, and may refuse the comma that Skia ends a list of positions with.</summary>
    private static XDocument Portable(XDocument svg)
    {
        foreach (var text in svg.Descendants().Where(element => element.Name.LocalName == "text"))
        {
            text.Value = text.Value.Trim();
            text.SetAttributeValue("font-family", $"{Font}, sans-serif");
            Array.ForEach(["x", "y"], name => text.SetAttributeValue(name, text.Attribute(name)?.Value.TrimEnd(',', ' ')));
        }

        return svg;
    }

    /// <summary>Inter, from the resources of the package that carries it: an index of names, offsets and lengths, and then the files.</summary>
    private sealed class BundledFont : IFontResolver
    {
        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
        {
            using var resources = Assembly.LoadFile(Path.Combine(AppContext.BaseDirectory, "Avalonia.Fonts.Inter.dll")).GetManifestResourceStream("!AvaloniaResources")!;
            using var reader = new BinaryReader(resources);
            int start = reader.ReadInt32() + sizeof(int);
            _ = reader.ReadInt32();
            var files = Enumerable.Range(0, reader.ReadInt32()).Select(_ => (Name: reader.ReadString(), Offset: reader.ReadInt32(), Length: reader.ReadInt32())).ToList();
            var regular = files.Single(file => file.Name.EndsWith("Inter-Regular.ttf", StringComparison.Ordinal));
            resources.Position = start + regular.Offset;
            return SKTypeface.FromData(SKData.CreateCopy(reader.ReadBytes(regular.Length)));
        }

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => CreateTypeface(fontName, false, false);
    }
}
