using MathNet.Numerics.LinearAlgebra;
using NetTopologySuite.Geometries.Prepared;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Spaces;

namespace QuadDsl.Analysis;

/// <summary>The domain as a box and a condition, for interval arithmetic.</summary>
internal sealed class Region
{
    private const double Margin = 1e-14;

    private readonly List<Node> conditions = [];
    private readonly List<(int First, IPreparedGeometry Shape)> polygons = [];
    private readonly Tape inside;

    public Region(Problem problem)
    {
        Box = new Interval[problem.Domain.Dimension];
        foreach (var (measure, factor) in problem.Domain.Factors.Zip(problem.Declaration.Factors))
        {
            Add(measure, factor, [.. Enumerable.Range(measure.First, measure.Count).Select(i => Node.Variable(i).Symbol)]).CopyTo(Box, measure.First);
        }

        Inside = Graph.All([problem.Domain.Condition, .. conditions]);
        inside = new(Inside);
    }

    public Interval[] Box { get; }

    /// <summary>The box and a little more. Intervals are not rounded outwards, and would show sin πx as positive at 1.</summary>
    public Interval[] Padded => Array.ConvertAll(Box, range => new Interval(range.Low - (Margin * Math.Abs(range.Low)), range.High + (Margin * Math.Abs(range.High))));

    /// <summary>A condition that every point of the domain meets. It leaves out only the outlines of polygons, and the gaps between atoms.</summary>
    public Node Inside { get; }

    /// <summary>The vertices of the polygons and simplices, each with its first variable.</summary>
    public List<(int First, double[] Point)> Vertices { get; } = [];

    /// <summary>The length against which a distance along a variable is small.</summary>
    public double Scale(int variable) => Math.Min(1, Box[variable].High - Box[variable].Low);

    /// <summary>Whether no point of the domain lies in a box, or within rounding of it.</summary>
    public bool Excludes(Interval[] box)
    {
        box = [.. box.Select((range, i) => range + (Margin * (Scale(i) + Interval.Abs(range).Low) * new Interval(-1, 1)))];
        return inside.Run<Interval>(box)[0].High == 0 || polygons.Exists(polygon => !polygon.Shape.Intersects(
            polygon.Shape.Geometry.Factory.ToGeometry(new(box[polygon.First].Low, box[polygon.First].High, box[polygon.First + 1].Low, box[polygon.First + 1].High))));
    }

    private static Interval Hull(IEnumerable<double> values) => new(values.Min(), values.Max());

    private void Require(Symbol below, Symbol above, bool when = true) => conditions.Add(when ? Symbol.LessOrEqual(below, above).Node : Node.One);

    private Interval[] Add(FactorMeasure measure, Factor factor, Symbol[] x)
    {
        switch (measure)
        {
            case LawMeasure { Law: Law.Poisson }:
                return [new(0, double.PositiveInfinity)];
            case LawMeasure { Axis: var axis }:
                Require(axis.Lower.Symbol, x[0], when: !axis.Lower.IsConstant);
                Require(x[0], axis.Upper.Symbol, when: !axis.Upper.IsConstant);
                var ends = new Tape(axis.Lower, axis.Upper).Run<Interval>(Box);
                return [new(ends[0].Low, ends[1].High)];
            case RoundMeasure { Radius: var radius }:
                var square = x.Aggregate((Symbol)0, (sum, next) => sum + (next * next));
                Require(square, radius * radius);
                Require(radius * radius, square, when: measure is SphereMeasure);
                return Array.ConvertAll(x, _ => new Interval(-radius, radius));
            case PolygonMeasure { Shape: var shape }:
                polygons.Add((measure.First, PreparedGeometryFactory.Prepare(shape)));
                Vertices.AddRange(shape.Coordinates.Select(vertex => (measure.First, new[] { vertex.X, vertex.Y })));
                return [Hull(shape.Coordinates.Select(vertex => vertex.X)), Hull(shape.Coordinates.Select(vertex => vertex.Y))];
            case SimplexMeasure:
                return AddSimplex(((SimplexFactor)factor).Vertices, measure.First, x);
            case SamplesMeasure samples:
                return Array.ConvertAll(samples.Exact(0).Offsets, Hull);
            default:
                return Array.ConvertAll(x, _ => Germ.Finite);
        }
    }

    private Interval[] AddSimplex(double[][] vertices, int first, Symbol[] x)
    {
        var inverse = CreateMatrix.Dense(x.Length, x.Length, (i, k) => vertices[k + 1][i] - vertices[0][i]).Inverse();
        var shares = Array.ConvertAll(inverse.ToRowArrays(), row => x.Select((variable, i) => row[i] * (variable - vertices[0][i])).Aggregate((a, b) => a + b));
        Array.ForEach(shares, share => Require(0, share));
        Require(shares.Aggregate((a, b) => a + b), 1);
        Vertices.AddRange(vertices.Select(vertex => (first, vertex)));
        return [.. x.Select((_, i) => Hull(vertices.Select(vertex => vertex[i])))];
    }
}
