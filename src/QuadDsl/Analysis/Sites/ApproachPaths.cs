using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The sites on the way to a point, a flat or a surface in several variables.</summary>
internal sealed class ApproachPaths(SymbolicFunctions functions, Domain domain, ProbePoints probes)
{
    // A path runs inside the domain if it does so at both these shares of the scale, which lie far above rounding.
    // So many probes are tried for the variables that do not move.
    private const double NearDistance = 1e-5;
    private const double NearerDistance = 1e-8;
    private const int ProbesTried = 64;

    private readonly Interval[] box = functions.Enclosure.Box;

    /// <summary>The sites around the set where some variables have given values. The laws of the others integrate out.</summary>
    public IEnumerable<Site> ToFlat(List<int> variables, double[] point)
    {
        string place = "near " + Text.Point(variables.ConvertAll(i => domain.Names[i]), [.. variables.Select(i => point[i])]);
        var lawDensity = Graph.Product(variables.Select(i => domain.FactorOf(i) is LawMeasure law ? law.Axis.Density : Node.One));
        Interval SlopesIntoBox(int i) => new(point[i] > box[i].Low ? -1 : 0, point[i] < box[i].High ? 1 : 0);

        foreach (var bundle in variables.SelectMany(lead => DirectionBundle.LedBy(variables, lead, SlopesIntoBox, split: true)))
        {
            var path = bundle.Path(box, (i, slope) => Paths.ToPoint(point[i], slope));
            var mass = functions.SizeAlong(lawDensity, path) * Paths.VolumeElement(variables.Count);
            if (functions.SiteAlong(place, path, mass) is { } site)
            {
                yield return site with { IsWitness = site.IsWitness && RunsInside(bundle, point) };
            }
        }
    }

    /// <summary>The site along a line that leaves a surface for the inside of the domain.</summary>
    public Site? Across(double[] point, double[] direction)
    {
        double length = direction.Max(Math.Abs);
        Germ[] path = [.. point.Zip(direction, (x, slope) => Paths.ToPoint(x, slope / length))];
        return functions.SiteAlong($"across a surface through {Text.Point(domain.Names, point)}", path, MassBesideSurface(path));
    }

    /// <summary>
    /// The two sides of the surface on which a smooth expression is zero and its gradient is not. The expression itself
    /// measures the distance. The surface may miss the domain, so neither site is a witness.
    /// </summary>
    public IEnumerable<Site> ToSurface(Node level)
    {
        var anywhere = Array.ConvertAll(box, range => (Germ)range);
        var mass = MassBesideSurface(anywhere).WithoutLowerBound();
        int[] sides = [-1, 1];
        foreach (int side in sides)
        {
            var distance = new PathCoordinate(level, Paths.ToZero(side));
            if (functions.SiteAlong("near a surface", anywhere, mass, coordinate: distance) is { } site)
            {
                yield return site with { IsWitness = false };
            }
        }
    }

    /// <summary>The site that is a small box about a point of the domain.</summary>
    public Site? Around(double[] point)
    {
        var path = Array.ConvertAll(point, x => Paths.ToPoint(x, new Interval(-1, 1)));
        return functions.SiteAlong($"near {Text.Point(domain.Names, point)}", path, Paths.VolumeElement(codimension: 1));
    }

    /// <summary>Only continuous laws of one variable count: any other density lies between positive constants on a bounded set.</summary>
    private Bounds MassBesideSurface(Germ[] path)
    {
        var laws = domain.Factors.OfType<LawMeasure>().Where(law => !law.IsDiscrete);
        return functions.SizeAlong(Graph.Product(laws.Select(law => law.Axis.Density)), path) * Paths.VolumeElement(codimension: 1);
    }

    private bool RunsInside(DirectionBundle bundle, double[] point)
    {
        bool IsInside(double[] probe, double distance)
        {
            var nearby = bundle.Point(probe, (i, slope) => point[i] + (distance * functions.Enclosure.Scale(i) * slope));
            return domain.Contains(nearby, closed: true);
        }

        return probes.All.Take(ProbesTried).Any(probe => IsInside(probe, NearDistance) && IsInside(probe, NearerDistance));
    }
}
