using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Valid;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using Location = NetTopologySuite.Geometries.Location;

namespace QuadDsl.Measures;

/// <summary>Area on a polygon, with holes and several parts.</summary>
internal sealed class PolygonMeasure : FactorMeasure
{
    private readonly IPointOnGeometryLocator locator;
    private readonly double[] cumulativeArea;

    public PolygonMeasure(PolygonFactor factor)
        : base(factor)
    {
        // A geometry can be changed in place, and this one is used long after it was handed over.
        Shape = factor.Shape.Copy();
        Polygon[] parts = [.. NetTopologySuite.Geometries.Utilities.PolygonExtracter.GetPolygons(Shape).Cast<Polygon>().Where(part => !part.IsEmpty)];
        if (parts.Length == 0)
        {
            throw Invalid(Shape.IsEmpty ? "the polygon is empty" : $"a {Shape.GeometryType} with zero area is not a polygon");
        }

        // Clipping a cell can leave stray lines and points beside its polygons. They have no area.
        Shape = Shape is IPolygonal ? Shape : Shape.Factory.CreateMultiPolygon(parts);
        if (new IsValidOp(Shape).ValidationError is { } error)
        {
            throw Invalid($"the polygon is invalid: {error.Message.ToLowerInvariant()} near ({QuadDsl.Text.Of(error.Coordinate.X, 12)}, {QuadDsl.Text.Of(error.Coordinate.Y, 12)})");
        }

        var box = Shape.EnvelopeInternal;
        Origin[0] = Math.Abs(box.MinX) > 8 * box.Width ? box.MinX : 0;
        Origin[1] = Math.Abs(box.MinY) > 8 * box.Height ? box.MinY : 0;
        Coordinate[] Shifted(LineString ring) => Array.ConvertAll(ring.Coordinates, c => new Coordinate(c.X - Origin[0], c.Y - Origin[1]));
        Cells = [.. parts.SelectMany(part => Trapezoids.Of(part.Holes.Prepend(part.Shell).Select(Shifted))).Select(values => new Cell(values, 1))];
        double sum = 0;
        cumulativeArea = [.. Cells.Select(cell => sum += Place(cell.Values, 0.5, 0).Jacobian)];
        locator = Shape.NumPoints > 32 ? new IndexedPointInAreaLocator(Shape) : new SimplePointInAreaLocator(Shape);
    }

    public Geometry Shape { get; }

    public override IReadOnlyList<Cell> Cells { get; }

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        Symbol t = (axes[0].Symbol - cell[0].Symbol) / (cell[1].Symbol - cell[0].Symbol);
        Node Edge(int k) => (cell[k].Symbol + ((cell[k + 1].Symbol - cell[k].Symbol) * t)).Node;
        return ([new(Text, cell[0], cell[1]), new(Text, Edge(2), Edge(4))], axes);
    }

    public override double ExactCount(int degree) => (double)Cells.Count * ((degree / 2) + 1) * (((degree + 1) / 2) + 1);

    public override FactorRule Exact(int degree)
    {
        Gauss across = Gauss.Legendre(((degree + 1) / 2) + 1), up = Gauss.Legendre((degree / 2) + 1);
        int count = (int)ExactCount(degree), m = 0;
        var rule = new FactorRule(Origin, [new double[count], new double[count]], new double[count]);
        foreach (var cell in Cells)
        {
            for (int i = 0; i < across.Nodes.Length; i++)
            {
                for (int j = 0; j < up.Nodes.Length; j++, m++)
                {
                    (rule.Offsets[0][m], rule.Offsets[1][m], double jacobian) = Place(cell.Values, across.Nodes[i], up.Nodes[j]);
                    rule.Weights[m] = across.Weights[i] * up.Weights[j] * jacobian;
                }
            }
        }

        return rule;
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        int found = Array.BinarySearch(cumulativeArea, uniform[2] * cumulativeArea[^1]);
        var cell = Cells[Math.Min(found < 0 ? ~found : found, Cells.Count - 1)].Values;
        var (x, y, jacobian) = Place(cell, uniform[0], uniform[1]);
        (point[First], point[First + 1]) = (Origin[0] + x, Origin[1] + y);
        return cumulativeArea[^1] * jacobian / Place(cell, 0.5, 0).Jacobian;
    }

    public override void Enclose(Interval[] box) =>
        (box[First], box[First + 1]) = (new(Shape.EnvelopeInternal.MinX, Shape.EnvelopeInternal.MaxX), new(Shape.EnvelopeInternal.MinY, Shape.EnvelopeInternal.MaxY));

    public override bool Contains(ReadOnlySpan<double> point) => locator.Locate(new Coordinate(point[First], point[First + 1])) != Location.Exterior;

    private static (double X, double Y, double Jacobian) Place(double[] cell, double s, double t)
    {
        double height = Math.Max(0, double.Lerp(cell[4] - cell[2], cell[5] - cell[3], s));
        return (cell[0] + (s * (cell[1] - cell[0])), cell[2] + (s * (cell[3] - cell[2])) + (t * height), (cell[1] - cell[0]) * height);
    }
}
