using NetTopologySuite.Geometries;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>The parts of a domain's boundary, as a moving node feels them.</summary>
internal sealed class Walls
{
    /// <summary>For each wall c = 0: c, then its derivative by each variable that it uses.</summary>
    private readonly Tape tape;
    private readonly int[][] variables;
    private readonly (int First, LineSegment[] Edges)[] polygons;

    public Walls(Domain domain)
    {
        var implicitWalls = new Features([domain.Condition, .. domain.Densities.Select(density => density.Node)]).Switches.Where(source => !source.IsSoft);
        Node[] walls = [.. domain.Factors.SelectMany(factor => factor.Boundary()).Concat(implicitWalls.Select(source => source.Node)).Distinct()];
        variables = Array.ConvertAll(walls, wall => Graph.Variables(wall).ToArray());
        tape = new([.. walls.SelectMany((wall, k) => variables[k].Select(i => Derivative.Of(wall, i)).Prepend(wall))]);
        polygons = [.. domain.Factors.OfType<PolygonMeasure>().Select(polygon => (polygon.First, Edges(polygon.Shape)))];
    }

    /// <summary>Reports each wall by its normal, divided by its distance from the point.</summary>
    /// <param name="point">A point of the domain.</param>
    /// <param name="wall">Receives the variables in which the normal is not zero, and its entries there.</param>
    public void Near(double[] point, Action<int[], double[]> wall)
    {
        var values = tape.Values(point);
        for (int k = 0, at = 0; k < variables.Length; at += 1 + variables[k++].Length)
        {
            var normal = values[(at + 1)..(at + 1 + variables[k].Length)];

            // On a sphere c is zero, and the node is held to it.
            double level = Math.Max(Math.Abs(values[at]), 1e-14 * Vectors.Norm(normal) * variables[k].Max(i => Math.Abs(point[i])));
            if (level > 1e-150 && Array.TrueForAll(normal, double.IsFinite))
            {
                wall(variables[k], Array.ConvertAll(normal, entry => entry / level));
            }
        }

        foreach (var (first, edges) in polygons)
        {
            var here = new Coordinate(point[first], point[first + 1]);
            foreach (var foot in edges.OrderBy(edge => edge.Distance(here)).Take(3).Select(edge => edge.ClosestPoint(here)))
            {
                double square = Math.Max(1e-200, Math.Pow(foot.Distance(here), 2));
                wall([first, first + 1], [(here.X - foot.X) / square, (here.Y - foot.Y) / square]);
            }
        }
    }

    private static LineSegment[] Edges(Geometry shape) =>
    [
        .. NetTopologySuite.Geometries.Utilities.LinearComponentExtracter.GetLines(shape)
            .SelectMany(ring => ring.Coordinates.Zip(ring.Coordinates.Skip(1), (a, b) => new LineSegment(a, b))),
    ];
}
