using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>Receives one constraint as a point feels it.</summary>
/// <param name="variables">The variables that the constraint uses.</param>
/// <param name="normal">Its unit normal in those, divided by its distance from the point.</param>
internal delegate void ConstraintVisitor(int[] variables, double[] normal);

/// <summary>The parts of a domain's boundary: surfaces c = 0, and the edges of polygons. Threads may share one.</summary>
internal sealed class BoundaryConstraints
{
    // On a sphere c is zero, and the node is held to it. So a distance is never taken below this share of the coordinates,
    // which is some fifty roundings.
    private const double LeastRelativeDistance = 1e-14;

    // The normal is divided by these and then squared, which must not overflow.
    private const double LeastLevel = 1e-150;
    private const double LeastSquaredDistance = 1e-200;

    // The two edges of a corner, and one more for the far side of a narrow part.
    private const int NearestEdges = 3;

    /// <summary>For each surface: c, then its derivative by each variable that it uses.</summary>
    private readonly Tape tape;

    /// <summary>The variables of each surface.</summary>
    private readonly int[][] surfaces;
    private readonly (int First, LineSegment[] Edges)[] polygons;

    public BoundaryConstraints(Domain domain)
    {
        var features = new Features([domain.Condition, .. domain.Densities.Select(density => density.Node)]);
        var cuts = features.Switches.Where(source => !source.IsSoft).Select(source => source.Node);
        Node[] levels = [.. domain.Factors.SelectMany(factor => factor.Boundary()).Concat(cuts).Distinct()];
        surfaces = Array.ConvertAll(levels, level => Graph.Variables(level).ToArray());

        List<Node> outputs = [];
        foreach (var (level, variables) in levels.Zip(surfaces))
        {
            outputs.Add(level);
            outputs.AddRange(variables.Select(variable => Derivative.Of(level, variable)));
        }

        tape = new Tape(outputs);
        polygons = [.. domain.Factors.OfType<PolygonMeasure>().Select(polygon => (polygon.First, Edges(polygon.Shape)))];
    }

    /// <summary>Reports every surface, and the nearest edges of each polygon, as seen from a point of the domain.</summary>
    public void Visit(double[] point, ConstraintVisitor visitor)
    {
        VisitSurfaces(point, visitor);
        foreach (var (first, edges) in polygons)
        {
            VisitEdges(new Coordinate(point[first], point[first + 1]), first, edges, visitor);
        }
    }

    private static LineSegment[] Edges(Geometry shape)
    {
        var rings = LinearComponentExtracter.GetLines(shape).Select(ring => ring.Coordinates);
        return [.. rings.SelectMany(ring => ring.Zip(ring.Skip(1), (a, b) => new LineSegment(a, b)))];
    }

    private static void VisitEdges(Coordinate here, int first, LineSegment[] edges, ConstraintVisitor visitor)
    {
        foreach (var edge in edges.OrderBy(edge => edge.Distance(here)).Take(NearestEdges))
        {
            var foot = edge.ClosestPoint(here);
            double square = Math.Max(LeastSquaredDistance, Math.Pow(foot.Distance(here), 2));
            visitor([first, first + 1], [(here.X - foot.X) / square, (here.Y - foot.Y) / square]);
        }
    }

    /// <summary>The distance to a surface is about |c| / |∇c|, so what is reported is ∇c / |c|.</summary>
    private void VisitSurfaces(double[] point, ConstraintVisitor visitor)
    {
        double[] outputs = tape.Values(point);
        int next = 0;
        foreach (int[] variables in surfaces)
        {
            double value = outputs[next];
            double[] gradient = outputs.AsSpan(next + 1, variables.Length).ToArray();
            next += 1 + variables.Length;

            double size = variables.Max(i => Math.Abs(point[i]));
            double level = Math.Max(Math.Abs(value), LeastRelativeDistance * Vectors.Norm(gradient) * size);
            if (level > LeastLevel && Array.TrueForAll(gradient, double.IsFinite))
            {
                visitor(variables, Array.ConvertAll(gradient, entry => entry / level));
            }
        }
    }
}
