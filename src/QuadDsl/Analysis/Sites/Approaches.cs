using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// Paths in several variables. Directions are taken in bundles: one coordinate is ±1 and the others are
/// ranges, so the bundles tile the surface of a cube and each germ holds for all of its directions at once.
/// </summary>
internal sealed class Approaches(Expressions expressions)
{
    private readonly Domain domain = expressions.Problem.Domain;
    private readonly Interval[] box = expressions.Region.Box;

    /// <summary>Some points of the domain, in general position if it is continuous.</summary>
    public double[][] Probes => field ??= Draw();

    /// <summary>Whether the variables range over an open set: none is discrete, or tied to others by a sphere.</summary>
    public bool AreFree(List<int> variables) => variables.TrueForAll(i => FactorOf(i) is { IsDiscrete: false } and not SphereMeasure);

    /// <summary>The sites around the set where some variables have given values. The laws of the others integrate out.</summary>
    public IEnumerable<Site> ToFlat(List<int> variables, double[] point)
    {
        string place = "near " + Text.Point(variables.ConvertAll(i => domain.Names[i]), [.. variables.Select(i => point[i])]);
        var laws = Graph.Product(variables.Select(i => (FactorOf(i) as LawMeasure)?.Axis.Density ?? Node.One));
        foreach (var direction in variables.SelectMany(lead => Bundles(variables, lead, i => new(point[i] > box[i].Low ? -1 : 0, point[i] < box[i].High ? 1 : 0), split: true)))
        {
            Germ[] path = [.. box.Select((range, i) => direction.TryGetValue(i, out var slope) ? point[i] + Germ.Of(slope, Growth.Of(-1)) : range)];
            double[] Near(double[] probe, double share) => [.. probe.Select((x, i) => direction.TryGetValue(i, out var slope)
                ? point[i] + (share * expressions.Region.Scale(i) * double.Lerp(slope.Low, slope.High, 0.382))
                : x)];
            if (expressions.Examine(place, path, expressions.Along(laws, path) * Bounds.Of(Growth.Of(-variables.Count - 1))) is { } site)
            {
                bool isInside = Probes.Take(64).Any(probe => domain.Contains(Near(probe, 1e-5), closed: true) && domain.Contains(Near(probe, 1e-8), closed: true));
                yield return site with { IsWitness = site.IsWitness && isInside };
            }
        }
    }

    /// <summary>The site along a line that leaves a surface for the inside of the domain.</summary>
    public Site? Across(double[] point, double[] direction)
    {
        Germ[] path = [.. point.Zip(direction, (x, slope) => x + Germ.Of(slope / direction.Max(Math.Abs), Growth.Of(-1)))];
        return expressions.Examine($"across a surface through {Text.Point(domain.Names, point)}", path, expressions.Along(Joint, path) * Bounds.Of(Growth.Of(-2)));
    }

    /// <summary>The two sides of the surface on which a smooth expression is zero and its gradient is not. The expression itself measures the distance.</summary>
    public IEnumerable<Site> ToSurface(Node level)
    {
        var path = Array.ConvertAll(box, range => (Germ)range);
        var mass = new Bounds(Growth.Zero, expressions.Along(Joint, path).Upper * Growth.Of(-2));
        return new[] { -1, 1 }.Select(side => expressions.Examine("near a surface", path, mass, pinned: (level, Germ.Of(side, Growth.Of(-1)))))
            .OfType<Site>().Select(site => site with { IsWitness = false });
    }

    /// <summary>The site that is a small box about a point of the domain.</summary>
    public Site? Around(double[] point) => expressions.Examine(
        $"near {Text.Point(domain.Names, point)}", Array.ConvertAll(point, x => x + Germ.Of(new(-1, 1), Growth.Of(-1))), Bounds.Of(Growth.Of(-2)));

    /// <summary>The sites where one unbounded variable is the largest, and tends to infinity.</summary>
    public IEnumerable<Site> ToInfinity()
    {
        List<int> unbounded = [.. Enumerable.Range(0, box.Length).Where(i => double.IsInfinity(box[i].High - box[i].Low))];
        bool joint = unbounded.Exists(i => FactorOf(i) is LawMeasure { IsIndependent: false });
        Interval Signs(int i) => new(double.IsInfinity(box[i].Low) ? -1 : 0, double.IsInfinity(box[i].High) ? 1 : 0);
        foreach (int lead in unbounded)
        {
            // An independent probability law integrates out. Any other spreads over a length t.
            var spread = unbounded.FindAll(i => i != lead && FactorOf(i) is LawMeasure law && (joint || law.Law == Law.Lebesgue));
            var laws = Graph.Product(spread.Append(lead).Select(Marginal));
            foreach (var direction in Bundles(unbounded, lead, Signs, split: joint))
            {
                Germ[] path = [.. box.Select((range, i) => direction.TryGetValue(i, out var slope) ? Germ.Of(slope, Growth.Of(1)) : range)];
                var mass = expressions.Along(laws, path) * Bounds.Of(Growth.Of(spread.Count));
                mass = unbounded.Exists(i => FactorOf(i) is MultiNormalMeasure) ? mass with { Lower = Growth.Zero } : mass;
                double[] Far(double[] probe, double t) =>
                    [.. probe.Select((x, i) => direction.TryGetValue(i, out var slope) ? Math.Round(t * double.Lerp(slope.Low, slope.High, 0.382)) : x)];
                bool Reaches(double t) => Probes.Take(16).Any(probe => Contains(Far(probe, t)));
                if (expressions.Examine($"as {domain.Names[lead]} → {Text.Of(direction[lead].Low * double.PositiveInfinity)}", path, mass, needsInside: true) is { } site)
                {
                    yield return site with { IsTail = true, IsWitness = Reaches(1e6) && Reaches(1e12) && (site.IsWitness || IsDensityPositive) };
                }
            }
        }
    }

    /// <summary>The density of the continuous laws of one variable. Every other factor's lies between positive constants on a bounded set.</summary>
    private Node Joint => Graph.Product(domain.Factors.OfType<LawMeasure>().Where(law => !law.IsDiscrete).Select(law => law.Axis.Density));

    /// <summary>Whether the user's densities are nowhere zero, though they may underflow.</summary>
    private bool IsDensityPositive => domain.Densities.All(density =>
        !Graph.Order([density.Node]).Exists(node => node.Operation is Operation.Select or Operation.Min or Operation.Max or Operation.Sign or Operation.Floor));

    /// <summary>The bundles in which one variable leads. Splitting the ranges tightens the germs, and is affordable in up to three variables.</summary>
    private static IEnumerable<Dictionary<int, Interval>> Bundles(List<int> variables, int lead, Func<int, Interval> signs, bool split)
    {
        Interval[] Choices(int i) => signs(i) is var all && i == lead ? [.. new[] { all.Low, all.High }.Where(sign => sign != 0).Select(sign => (Interval)sign)]
            : split && variables.Count <= 3 ? [.. Enumerable.Range(0, (int)(2 * (all.High - all.Low))).Select(k => new Interval(all.Low + (k / 2.0), all.Low + ((k + 1) / 2.0)))]
            : [all];
        IEnumerable<Interval[]> bundles = [[]];
        foreach (var choices in variables.Select(Choices))
        {
            bundles = [.. bundles.SelectMany(bundle => choices.Select(choice => (Interval[])[.. bundle, choice]))];
        }

        return bundles.Select(bundle => variables.Zip(bundle).ToDictionary());
    }

    private FactorMeasure FactorOf(int variable) => Array.FindLast(domain.Factors, factor => factor.First <= variable)!;

    /// <summary>The domain's own test, but with Poisson laws running on past the values that doubles can weigh.</summary>
    private bool Contains(double[] point) =>
        domain.Allows(point, closed: true) && Array.TrueForAll(domain.Factors, factor => factor is LawMeasure { Law: Law.Poisson } || factor.Contains(point));

    private Node Marginal(int variable) => FactorOf(variable) switch
    {
        MultiNormalMeasure normal when variable - normal.First is var i =>
            Laws.Axis("", Law.Normal, [Node.Constant(normal.Origin[i]), Node.Constant(Vectors.Norm(normal.Mixing.Row(i)))], Node.Variable(variable)).Density,
        var law => ((LawMeasure)law).Axis.Density,
    };

    private double[][] Draw()
    {
        var (points, random) = (new Matrix(domain.Dimension, 512), new RandomStream(0));
        expressions.Problem.Laws.Induced.Draw(ref random, points, 0, points.Columns);

        // The nodes of a rule may lie on its lines of symmetry. A small random step leaves them.
        double[] Shake(double[] point)
        {
            double[] moved = [.. point.Select((x, i) => FactorOf(i).IsDiscrete ? x : x + (1e-3 * expressions.Region.Scale(i) * (random.NextUniform() - 0.5)))];
            domain.Project(moved);
            return domain.Contains(moved) ? moved : point;
        }

        return [.. Enumerable.Range(0, points.Columns).Select(m => Shake(points.GetColumn(m)))];
    }
}
