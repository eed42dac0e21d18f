using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>Area on a polygon, with holes and several parts, as a sum over trapezoids.</summary>
internal sealed class PolygonMeasure : FactorMeasure
{
    // Vertices that should lie above one another may differ by this share of the width, after rounding.
    private const double SliverShare = 1e-15;

    // Up to this many vertices, testing every edge is cheaper than building an index.
    private const int MostUnindexedVertices = 32;

    // Enough to find a fault in map coordinates, which are large and close together.
    private const int FaultDigits = 12;

    private readonly Trapezoid[] trapezoids;
    private readonly CumulativeMasses areas;
    private readonly IPointOnGeometryLocator locator;

    public PolygonMeasure(PolygonFactor factor)
        : base(factor)
    {
        // A geometry can be changed in place, and this one is used long after it was handed over.
        var shape = factor.Shape.Copy();
        var parts = PartsWithArea(shape);

        // Clipping a cell can leave stray lines and points beside its polygons. They have no area.
        Shape = shape is IPolygonal ? shape : shape.Factory.CreateMultiPolygon(parts);
        CheckValidity(Shape);

        var box = Shape.EnvelopeInternal;
        Origin[0] = OriginFor(box.MinX, box.Width);
        Origin[1] = OriginFor(box.MinY, box.Height);
        trapezoids = [.. parts.SelectMany(part => TrapezoidalDecomposition.Of(RingsFromOrigin(part)))];

        // A sliver between two such vertices is too narrow for nodes. Large cells go first, and show what is negligible in the rest.
        var wide = trapezoids.Where(trapezoid => trapezoid.Right - trapezoid.Left > SliverShare * box.Width);
        Cells = [.. wide.OrderByDescending(trapezoid => trapezoid.Area).Select(trapezoid => trapezoid.ToCell())];
        areas = new CumulativeMasses(Array.ConvertAll(trapezoids, trapezoid => trapezoid.Area));
        locator = Shape.NumPoints > MostUnindexedVertices ? new IndexedPointInAreaLocator(Shape) : new SimplePointInAreaLocator(Shape);
    }

    public Geometry Shape { get; }

    public override IReadOnlyList<Cell> Cells { get; }

    /// <summary>A point of the unit square, and a trapezoid to map it to.</summary>
    public override int UniformCount => 3;

    public override FactorChart Chart(ChartFrame frame)
    {
        var axes = Trapezoid.Axes(Text, frame.Cell, x: frame.Axes[0]);
        var box = Shape.EnvelopeInternal;
        Axis Bounded(int i, double least, double most) =>
            axes[i] with { Bounds = (Node.Constant(least - Origin[i]), Node.Constant(most - Origin[i])) };
        return new FactorChart([Bounded(0, box.MinX, box.MaxX), Bounded(1, box.MinY, box.MaxY)], Coordinates: frame.Axes);
    }

    public override double ExactCount(int degree) => (double)trapezoids.Length * Gauss.NodesFor(degree) * NodesAcross(degree);

    public override FactorRule Exact(int degree)
    {
        var across = Gauss.Legendre(NodesAcross(degree));
        var up = Gauss.Legendre(Gauss.NodesFor(degree));
        var rule = FactorRule.Allocate(Origin, (int)ExactCount(degree));
        int node = 0;
        foreach (var trapezoid in trapezoids)
        {
            for (int i = 0; i < across.Nodes.Length; i++)
            {
                for (int j = 0; j < up.Nodes.Length; j++)
                {
                    var (x, y, jacobian) = trapezoid.MapFromSquare(across.Nodes[i], up.Nodes[j]);
                    rule.Offsets[0][node] = x;
                    rule.Offsets[1][node] = y;
                    rule.Weights[node] = across.Weights[i] * up.Weights[j] * jacobian;
                    node++;
                }
            }
        }

        return rule;
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var trapezoid = trapezoids[areas.At(uniform[2])];
        var (x, y, jacobian) = trapezoid.MapFromSquare(uniform[0], uniform[1]);
        point[First] = Origin[0] + x;
        point[First + 1] = Origin[1] + y;
        return areas.Total * jacobian / trapezoid.Area;
    }

    public override bool Contains(ReadOnlySpan<double> point) =>
        locator.Locate(new Coordinate(point[First], point[First + 1])) != Location.Exterior;

    public override void Enclose(Interval[] box)
    {
        var envelope = Shape.EnvelopeInternal;
        box[First] = new Interval(envelope.MinX, envelope.MaxX);
        box[First + 1] = new Interval(envelope.MinY, envelope.MaxY);
    }

    /// <summary>A trapezoid's height is linear in x, and adds one to the degree in that direction.</summary>
    private static int NodesAcross(int degree) => Gauss.NodesFor(degree + 1);

    private static double OriginFor(double least, double extent) => Math.Abs(least) > FarFromZero * extent ? least : 0;

    private Polygon[] PartsWithArea(Geometry shape)
    {
        Polygon[] parts = [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty)];
        if (parts.Length == 0)
        {
            throw Invalid(shape.IsEmpty ? "the polygon is empty" : $"a {shape.GeometryType} with zero area is not a polygon");
        }

        return parts;
    }

    private void CheckValidity(Geometry shape)
    {
        if (new IsValidOp(shape).ValidationError is { } error)
        {
            string x = QuadDsl.Text.Of(error.Coordinate.X, FaultDigits);
            string y = QuadDsl.Text.Of(error.Coordinate.Y, FaultDigits);
            throw Invalid($"the polygon is invalid: {error.Message.ToLowerInvariant()} near ({x}, {y})");
        }
    }

    private IEnumerable<Coordinate[]> RingsFromOrigin(Polygon part)
    {
        Coordinate FromOrigin(Coordinate vertex) => new(vertex.X - Origin[0], vertex.Y - Origin[1]);

        return part.Holes.Prepend(part.Shell).Select(ring => Array.ConvertAll(ring.Coordinates, FromOrigin));
    }
}
