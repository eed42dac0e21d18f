using NetTopologySuite.Geometries;

namespace QuadDsl.Benchmarks;

/// <summary>Rules of degree 6 for the cells of a grid that a wavy boundary cuts, set-up included, from one compiled class.</summary>
internal sealed class CutCells : IComparison
{
    private const int Count = 1000;

    public string Name => "cells";

    public IEnumerable<Figure> Measure()
    {
        var cells = Cells().Take(Count).ToArray();
        var options = new QuadratureOptions { Threads = 1 };
        double one = Timing.Median(() => Array.ForEach(cells, cell => Quadrature.Positive(new CutCell(cell), options)), leastCalls: 3);
        double all = Timing.Median(() => Parallel.ForEach(cells, cell => Quadrature.Positive(new CutCell(cell), options)), leastCalls: 3);
        yield return new($"{cells.Length} different cut cells at degree 6, one thread", $"{cells.Length / one:F0} rules/s");
        yield return new("The same on all threads", $"{cells.Length / all:F0} rules/s");
    }

    internal static IEnumerable<Geometry> Cells()
    {
        const int Corners = 1500, Reach = 140;
        var factory = new GeometryFactory();
        static Coordinate Corner(int k)
        {
            double angle = 2 * Math.PI * (k % Corners) / Corners;
            double radius = 110.3 + (20 * Math.Sin(7 * angle));
            return new Coordinate(radius * Math.Cos(angle), radius * Math.Sin(angle));
        }

        var region = factory.CreatePolygon([.. Enumerable.Range(0, Corners + 1).Select(Corner)]);
        var boundary = NetTopologySuite.Geometries.Prepared.PreparedGeometryFactory.Prepare(region.Boundary);
        return from x in Enumerable.Range(-Reach, 2 * Reach)
               from y in Enumerable.Range(-Reach, 2 * Reach)
               let square = factory.ToGeometry(new Envelope(x, x + 1, y, y + 1))
               where boundary.Crosses(square)
               select region.Intersection(square);
    }
}
