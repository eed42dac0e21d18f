using NetTopologySuite.Geometries.Utilities;
using QuadDsl.Declarations;
using QuadDsl.Measures;
using QuadDsl.Spaces;
using ScottPlot;
using SkiaSharp;

namespace QuadDsl.Cli.Plots;

/// <summary>A domain in the plane, as rings that are filled by the even-odd rule.</summary>
internal sealed class Outline(List<Coordinates[]> rings) : IPlottable
{
    private const int Cells = 500;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    /// <summary>The part of a domain that lies in a window: a polygon's or triangle's own edges, and otherwise a traced contour.</summary>
    public static Outline Of(Problem problem, CoordinateRect window) => new((problem.Domain, problem.Declaration.Factors) switch
    {
        ({ Factors: [PolygonMeasure polygon], Condition.IsConstant: true, Densities: [] }, _) =>
            [.. LinearComponentExtracter.GetLines(polygon.Shape).Select(ring => Array.ConvertAll(ring.Coordinates, vertex => new Coordinates(vertex.X, vertex.Y)))],
        ({ Condition.IsConstant: true, Densities: [] }, [SimplexFactor triangle]) => [Array.ConvertAll(triangle.Vertices, vertex => new Coordinates(vertex[0], vertex[1]))],
        _ => Trace(point => problem.Domain.Contains([point.X, point.Y]), window),
    });

    public AxisLimits GetAxisLimits() => rings is [] ? AxisLimits.NoLimits : new(rings.SelectMany(ring => ring));

    public void Render(RenderPack rp)
    {
        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        rings.ForEach(ring => path.AddPoly(Array.ConvertAll(ring, point => Axes.GetPixel(point).ToSKPoint())));
        using var fill = new SKPaint { Color = SKColor.Parse("#e8f0f9"), IsAntialias = true };
        using var edge = new SKPaint { Color = Picture.Ink.ToSKColor(), IsAntialias = true, IsStroke = true, StrokeWidth = 1.4f, StrokeJoin = SKStrokeJoin.Round };
        rp.Canvas.DrawPath(path, fill);
        rp.Canvas.DrawPath(path, edge);
    }

    /// <summary>Marching squares. Each crossing of a grid line is placed by bisection, and leads to the next with the inside on its left.</summary>
    private static List<Coordinates[]> Trace(Func<Coordinates, bool> contains, CoordinateRect window)
    {
        Coordinates At(double i, double j) => new(window.Left + (window.Width * i / Cells), window.Bottom + (window.Height * j / Cells));
        var inside = new bool[Cells + 1, Cells + 1];
        Dictionary<Crossing, Crossing> next = [];
        for (int i = 1; i <= Cells; i++)
        {
            for (int j = 1; j <= Cells; j++)
            {
                inside[i, j] = i < Cells && j < Cells && contains(At(i, j));
                (int I, int J)[] corners = [(i - 1, j - 1), (i, j - 1), (i, j), (i - 1, j)];
                bool In(int k) => inside[corners[k % 4].I, corners[k % 4].J];
                foreach (int k in Enumerable.Range(0, 4).Where(k => In(k) && !In(k + 1)))
                {
                    int back = Enumerable.Range(k + 1, 3).First(other => In(other + 1));
                    next[new(corners[k], corners[(k + 1) % 4])] = new(corners[(back + 1) % 4], corners[back % 4]);
                }
            }
        }

        Coordinates Place(Crossing crossing)
        {
            Coordinates Along(double share) => At(double.Lerp(crossing.In.I, crossing.Out.I, share), double.Lerp(crossing.In.J, crossing.Out.J, share));
            double share = 0.5;
            for (double step = 0.25; step > 0.002; step /= 2)
            {
                share += contains(Along(share)) ? step : -step;
            }

            return Along(share);
        }

        List<Coordinates[]> found = [];
        while (next.Count > 0)
        {
            List<Coordinates> ring = [];
            for (var crossing = next.Keys.First(); next.Remove(crossing, out var following); crossing = following)
            {
                ring.Add(Place(crossing));
            }

            found.Add([.. ring]);
        }

        return found;
    }

    private readonly record struct Crossing((int I, int J) In, (int I, int J) Out);
}
