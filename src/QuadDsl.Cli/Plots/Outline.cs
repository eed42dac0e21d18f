using NetTopologySuite.Geometries.Utilities;
using QuadDsl.Declarations;
using QuadDsl.Measures;
using ScottPlot;
using SkiaSharp;

namespace QuadDsl.Cli.Plots;

/// <summary>A domain in the plane, as rings that are filled by the even-odd rule.</summary>
internal sealed class Outline(List<Coordinates[]> rings) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    /// <summary>A polygon's or a triangle's own edges; for any other domain, its contour within a window.</summary>
    public static Outline Of(Domain domain, IReadOnlyList<Factor> declared, CoordinateRect window)
    {
        bool isUnrestricted = domain.Condition.IsConstant && domain.Densities.Count == 0;
        if (isUnrestricted && domain.Factors is [PolygonMeasure polygon])
        {
            var lines = LinearComponentExtracter.GetLines(polygon.Shape);
            var edges = lines.Select(line => Array.ConvertAll(line.Coordinates, vertex => new Coordinates(vertex.X, vertex.Y)));
            return new Outline([.. edges]);
        }

        if (isUnrestricted && declared is [SimplexFactor triangle])
        {
            var corners = Array.ConvertAll(triangle.Vertices, vertex => new Coordinates(vertex[0], vertex[1]));
            return new Outline([corners]);
        }

        var contour = new Contour(point => domain.Contains([point.X, point.Y]), window);
        return new Outline(contour.Trace());
    }

    public AxisLimits GetAxisLimits() => rings.Count == 0 ? AxisLimits.NoLimits : new AxisLimits(rings.SelectMany(ring => ring));

    public void Render(RenderPack rp)
    {
        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (var ring in rings)
        {
            path.AddPoly(Array.ConvertAll(ring, point => Axes.GetPixel(point).ToSKPoint()));
        }

        using var fill = new SKPaint { Color = PlotColors.Domain.ToSKColor(), IsAntialias = true };
        using var edge = new SKPaint
        {
            Color = PlotColors.Ink.ToSKColor(),
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = 1.4f,
            StrokeJoin = SKStrokeJoin.Round,
        };
        rp.Canvas.DrawPath(path, fill);
        rp.Canvas.DrawPath(path, edge);
    }
}
