using MathNet.Numerics.LinearAlgebra;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The domain as a box and a condition, for interval arithmetic. Unlike the domain's own box, this keeps infinite tails.</summary>
internal sealed class DomainEnclosure
{
    // Intervals are not rounded outwards, so boxes are widened by this share: some fifty roundings.
    private const double Margin = 1e-14;

    private readonly List<Node> conditions = [];
    private readonly List<(int First, IPreparedGeometry Shape)> polygons = [];
    private readonly Tape inside;

    public DomainEnclosure(Domain domain)
    {
        Box = new Interval[domain.Dimension];
        foreach (var factor in domain.Factors)
        {
            Add(factor).CopyTo(Box, factor.First);
        }

        Inside = Graph.All([domain.Condition, .. conditions]);
        inside = new Tape(Inside);
    }

    public Interval[] Box { get; }

    /// <summary>The box and a little more. Without that, sin πx would show as positive at 1.</summary>
    public Interval[] PaddedBox => Array.ConvertAll(
        Box, range => new Interval(range.Low - (Margin * Math.Abs(range.Low)), range.High + (Margin * Math.Abs(range.High))));

    /// <summary>A condition that every point of the domain meets. It leaves out only polygons, and the gaps between atoms.</summary>
    public Node Inside { get; }

    /// <summary>The vertices of the polygons and simplices, each with its first variable.</summary>
    public List<(int First, double[] Point)> Vertices { get; } = [];

    /// <summary>The length against which a distance along a variable is small.</summary>
    public double Scale(int variable) => Math.Min(1, Box[variable].High - Box[variable].Low);

    /// <summary>Whether no point of the domain lies in a box, or within rounding of it.</summary>
    public bool Excludes(Interval[] box)
    {
        var padded = new Interval[box.Length];
        for (int i = 0; i < box.Length; i++)
        {
            double margin = Margin * (Scale(i) + Interval.Abs(box[i]).Low);
            padded[i] = box[i] + (margin * new Interval(-1, 1));
        }

        return inside.Run<Interval>(padded)[0].High == 0
            || polygons.Exists(polygon => !Intersects(polygon.Shape, padded[polygon.First], padded[polygon.First + 1]));
    }

    private static bool Intersects(IPreparedGeometry shape, Interval x, Interval y) =>
        shape.Intersects(shape.Geometry.Factory.ToGeometry(new Envelope(x.Low, x.High, y.Low, y.High)));

    private static Interval Hull(IEnumerable<double> values) => new(values.Min(), values.Max());

    private void RequireAtMost(Symbol below, Symbol above) => conditions.Add(Symbol.LessOrEqual(below, above).Node);

    /// <summary>Records the conditions and vertices of one factor, and returns the ranges of its variables.</summary>
    private Interval[] Add(FactorMeasure factor)
    {
        Symbol[] x = [.. Enumerable.Range(factor.First, factor.Count).Select(i => Node.Variable(i).Symbol)];
        return factor switch
        {
            LawMeasure { IsEndlessCount: true } => [new Interval(0, double.PositiveInfinity)],
            LawMeasure law => [AddAxis(law.Axis, x[0])],
            RoundMeasure round => AddBallOrSphere(round, x),
            PolygonMeasure polygon => AddPolygon(polygon),
            SimplexMeasure simplex => AddSimplex(simplex, x),
            SamplesMeasure samples => Array.ConvertAll(samples.Exact(0).Offsets, Hull),
            _ => Array.ConvertAll(x, _ => new Interval(double.NegativeInfinity, double.PositiveInfinity)),
        };
    }

    /// <summary>The ends may depend on earlier variables, whose ranges are in the box already.</summary>
    private Interval AddAxis(Axis axis, Symbol x)
    {
        if (!axis.Lower.IsConstant)
        {
            RequireAtMost(axis.Lower.Symbol, x);
        }

        if (!axis.Upper.IsConstant)
        {
            RequireAtMost(x, axis.Upper.Symbol);
        }

        var ends = new Tape(axis.Lower, axis.Upper).Run<Interval>(Box);
        return new Interval(ends[0].Low, ends[1].High);
    }

    private Interval[] AddBallOrSphere(RoundMeasure round, Symbol[] x)
    {
        double radius = round.Radius;
        var square = x.Aggregate((Symbol)0, (sum, next) => sum + (next * next));
        RequireAtMost(square, radius * radius);
        if (round is SphereMeasure)
        {
            RequireAtMost(radius * radius, square);
        }

        return Array.ConvertAll(x, _ => new Interval(-radius, radius));
    }

    private Interval[] AddPolygon(PolygonMeasure polygon)
    {
        var vertices = polygon.Shape.Coordinates;
        polygons.Add((polygon.First, PreparedGeometryFactory.Prepare(polygon.Shape)));
        Vertices.AddRange(vertices.Select(vertex => (polygon.First, new[] { vertex.X, vertex.Y })));
        return [Hull(vertices.Select(vertex => vertex.X)), Hull(vertices.Select(vertex => vertex.Y))];
    }

    /// <summary>A point is inside if its barycentric coordinates are nonnegative.</summary>
    private Interval[] AddSimplex(SimplexMeasure simplex, Symbol[] x)
    {
        var vertices = simplex.Vertices;
        var edges = CreateMatrix.Dense(x.Length, x.Length, (i, k) => vertices[k + 1][i] - vertices[0][i]);
        List<Symbol> coordinates = [];
        foreach (double[] row in edges.Inverse().ToRowArrays())
        {
            var coordinate = x.Select((variable, i) => row[i] * (variable - vertices[0][i])).Aggregate((a, b) => a + b);
            RequireAtMost(0, coordinate);
            coordinates.Add(coordinate);
        }

        RequireAtMost(coordinates.Aggregate((a, b) => a + b), 1);
        Vertices.AddRange(vertices.Select(vertex => (simplex.First, vertex)));
        return [.. Enumerable.Range(0, x.Length).Select(i => Hull(vertices.Select(vertex => vertex[i])))];
    }
}
