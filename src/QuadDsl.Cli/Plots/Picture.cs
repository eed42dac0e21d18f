using System.Xml.Linq;
using QuadDsl.Cli.Output;
using ScottPlot;
using SkiaSharp;

namespace QuadDsl.Cli.Plots;

/// <summary>Panels of one size, row by row, as a PNG or SVG file.</summary>
internal sealed class Picture(IReadOnlyList<Plot> panels, int columns, int panelWidth, int panelHeight)
{
    /// <summary>A PNG has this many pixels to a unit of layout, so that it is sharp on a dense screen.</summary>
    private const int PixelsPerUnit = 2;

    private int Rows => (panels.Count + columns - 1) / columns;

    private SKSizeI Size => new(columns * panelWidth, Rows * panelHeight);

    /// <summary>Draws the panels, and disposes of them.</summary>
    public void Save(Destination destination) => destination.Write(destination.Extension == ".svg" ? WriteSvg : WritePng);

    /// <summary>A viewer may lack the font, and may refuse the comma that Skia ends a list of positions with.</summary>
    private static void MakePortable(XElement text)
    {
        text.Value = text.Value.Trim();
        text.SetAttributeValue("font-family", $"{BundledFont.Name}, sans-serif");
        text.SetAttributeValue("x", text.Attribute("x")?.Value.TrimEnd(',', ' '));
        text.SetAttributeValue("y", text.Attribute("y")?.Value.TrimEnd(',', ' '));
    }

    private void WriteSvg(Stream stream)
    {
        using var buffer = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Size), buffer))
        {
            Draw(canvas);
        }

        buffer.Position = 0;
        var svg = XDocument.Load(buffer);
        foreach (var text in svg.Descendants().Where(element => element.Name.LocalName == "text"))
        {
            MakePortable(text);
        }

        svg.Save(stream);
    }

    private void WritePng(Stream stream)
    {
        using var recorder = new SKPictureRecorder();
        Draw(recorder.BeginRecording(SKRect.Create(Size)));
        using var drawing = recorder.EndRecording();

        using var surface = SKSurface.Create(new SKImageInfo(PixelsPerUnit * Size.Width, PixelsPerUnit * Size.Height));
        surface.Canvas.Scale(PixelsPerUnit);
        surface.Canvas.DrawPicture(drawing);

        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        png.SaveTo(stream);
    }

    private void Draw(SKCanvas canvas)
    {
        foreach (var (index, panel) in panels.Index())
        {
            var (row, column) = Math.DivRem(index, columns);
            canvas.Save();
            canvas.Translate(column * panelWidth, row * panelHeight);
            panel.RenderManager.ClearCanvasBeforeEachRender = false;
            panel.Render(canvas, panelWidth, panelHeight);
            canvas.RestoreToCount(1);
            panel.Dispose();
        }
    }
}
