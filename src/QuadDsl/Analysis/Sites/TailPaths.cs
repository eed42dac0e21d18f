using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The sites on the way to infinity in several variables: for each unbounded variable, those where it is the largest.</summary>
internal sealed class TailPaths
{
    // A path stays in the domain if it is there at both these distances, at which doubles still hold every whole number.
    // So many probes are tried for the variables that do not move.
    private const double FarDistance = 1e6;
    private const double FartherDistance = 1e12;
    private const int ProbesTried = 16;

    private readonly SymbolicFunctions functions;
    private readonly Domain domain;
    private readonly ProbePoints probes;
    private readonly Interval[] box;
    private readonly List<int> unbounded;

    /// <summary>Whether the law of an unbounded variable depends on another variable.</summary>
    private readonly bool areDependent;

    public TailPaths(SymbolicFunctions functions, Domain domain, ProbePoints probes)
    {
        this.functions = functions;
        this.domain = domain;
        this.probes = probes;
        box = functions.Enclosure.Box;
        unbounded = [.. Enumerable.Range(0, box.Length).Where(i => double.IsInfinity(box[i].High - box[i].Low))];
        areDependent = unbounded.Exists(i => domain.FactorOf(i) is LawMeasure { IsIndependent: false });
    }

    public IEnumerable<Site> All() => unbounded.SelectMany(LedBy);

    /// <summary>Whether an expression may be zero on a whole region, and not just underflow there.</summary>
    private static bool IsPiecewise(Node expression) => Graph.Order([expression])
        .Exists(node => node.Operation is Operation.Select or Operation.Min or Operation.Max or Operation.Sign or Operation.Floor);

    private IEnumerable<Site> LedBy(int lead)
    {
        // An independent probability law integrates out. Any other spreads over a length t.
        var spreading = unbounded.FindAll(i => i != lead && Spreads(i));
        var lawDensity = Graph.Product(spreading.Append(lead).Select(MarginalDensity));
        bool hasJointNormal = unbounded.Exists(i => domain.FactorOf(i) is MultiNormalMeasure);
        foreach (var bundle in DirectionBundle.LedBy(unbounded, lead, SlopesToInfinity, split: areDependent))
        {
            var path = bundle.Path(box, (_, slope) => Paths.ToInfinity(slope));
            var mass = functions.SizeAlong(lawDensity, path) * Bounds.Of(Growth.Of(spreading.Count));
            if (hasJointNormal)
            {
                // A correlation may put the lead's marginal mass in other directions than these.
                mass = mass.WithoutLowerBound();
            }

            string place = $"as {domain.Names[lead]} → {Text.Of(bundle.Slope(lead).Low * double.PositiveInfinity)}";
            if (functions.SiteAlong(place, path, mass, needsInside: true) is { } site)
            {
                bool hasMass = site.IsWitness || !Array.Exists(functions.MeasureDensities, IsPiecewise);
                bool staysInside = Reaches(bundle, FarDistance) && Reaches(bundle, FartherDistance);
                yield return site with { IsTail = true, IsWitness = staysInside && hasMass };
            }
        }
    }

    private bool Spreads(int variable) => domain.FactorOf(variable) is LawMeasure law && (areDependent || law.Law == Law.Lebesgue);

    private Interval SlopesToInfinity(int variable) =>
        new(double.IsInfinity(box[variable].Low) ? -1 : 0, double.IsInfinity(box[variable].High) ? 1 : 0);

    /// <summary>Coordinates are rounded, since a variable may be a count.</summary>
    private bool Reaches(DirectionBundle bundle, double distance) =>
        probes.All.Take(ProbesTried).Any(probe => Contains(bundle.Point(probe, (_, slope) => Math.Round(distance * slope))));

    /// <summary>The domain's own test, but with counts such as Poisson's running on past the values that doubles can weigh.</summary>
    private bool Contains(double[] point) => domain.Allows(point, closed: true)
        && Array.TrueForAll(domain.Factors, factor => factor is LawMeasure { IsEndlessCount: true } || factor.Contains(point));

    private Node MarginalDensity(int variable)
    {
        var factor = domain.FactorOf(variable);
        if (factor is not MultiNormalMeasure normal)
        {
            return ((LawMeasure)factor).Axis.Density;
        }

        int i = variable - normal.First;
        var mean = Node.Constant(normal.Origin[i]);
        var deviation = Node.Constant(Vectors.Norm(normal.Mixing.Row(i)));
        return Laws.Axis("", Law.Normal, [mean, deviation], Node.Variable(variable)).Density;
    }
}
