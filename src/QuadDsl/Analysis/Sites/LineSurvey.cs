using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// The sites of one continuous variable: both sides of each point where an expression breaks or
/// vanishes, and the ends. Between those points every function is analytic and keeps its sign.
/// </summary>
internal sealed class LineSurvey(Survey survey, Axis axis, CancellationToken cancellation)
{
    /// <summary>How far rounding may move a zero that a scan finds, relative to the domain.</summary>
    public const double ScanError = 1e-13;

    private const int MostRoots = 2000;

    private readonly Expressions expressions = survey.Expressions;
    private readonly SortedDictionary<double, bool> breaks = survey.Breaks;

    public void Run()
    {
        (breaks[axis.Lower.Value], breaks[axis.Upper.Value]) = (false, false);
        var (representer, domain) = (expressions.Representer, expressions.Problem.Domain);
        Node[] positive = [expressions.Weight, expressions.Density, .. domain.Densities.Select(density => density.Node)];
        var features = new Features([.. expressions.Problem.Basis.Specification.Rows, .. representer.IsDeclared ? representer.Parts : [], .. positive, domain.Condition]);
        var poles = expressions.Poles;
        foreach (var node in features.Switches.Where(source => !source.IsSoft).Select(source => source.Node).Concat(positive.SelectMany(Features.Factors)).Distinct())
        {
            Locate(node, poles.Contains(node) ? Feature.All : Feature.All & ~Feature.Poles, "an expression has too many breaks to examine");
        }

        foreach (var factor in representer.IsDeclared ? Features.Factors(representer.Modulus) : [])
        {
            Locate(factor, Feature.RepresenterZeros, "L has too many zeros to examine");
        }

        if (!representer.IsDeclared)
        {
            var blur = representer.Parts.Length == 1 ? representer.Blur.Symbol : representer.Blur.Symbol * representer.Blur.Symbol;
            var scan = new ZeroScan(representer.Modulus, blur.Node);
            if (!Scan(scan) || (scan.Grazes && !representer.IsClean))
            {
                survey.Miss(Feature.RepresenterZeros, "L comes within its rounding error of zero");
            }
        }

        double[] points = [.. breaks.Keys];
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            if (Examine(left, 1)?.Sign * Examine(right, -1)?.Sign < 0)
            {
                survey.Miss(Feature.RepresenterZeros, $"L changes sign between {Text.Of(left)} and {Text.Of(right)} at a point that doubles cannot reach");
            }
        }
    }

    private Site? Examine(double point, int side)
    {
        cancellation.ThrowIfCancellationRequested();
        bool isTail = double.IsInfinity(point);
        string name = expressions.Problem.Domain.Names[0];
        Germ[] path = [isTail ? Germ.Of(-side, Growth.Of(1)) : point + Germ.Of(side, Growth.Of(-1))];

        // Inside its support, the density of every law is positive.
        var law = point == axis.Lower.Value || point == axis.Upper.Value ? expressions.Along(axis.Density, path) : Bounds.One;
        string place = isTail ? $"as {name} → {Text.Of(point)}" : $"near {name} = {Text.Of(point)}";
        if (expressions.Examine(place, path, law * Bounds.Of(Growth.Of(isTail ? 0 : -2))) is not { } site)
        {
            return null;
        }

        survey.Sites.Add(site with { IsTail = isTail });
        Bounds[] sizes = [site.Root, site.Representer, site.Weight, site.Density, site.Mass * Bounds.Of(Growth.Of(2))];
        breaks[point] |= Array.Exists(sizes, size => size is not { Lower.Trend: 0, Upper.Trend: 0 });
        return site;
    }

    private void Locate(Node node, Feature feature, string failure)
    {
        cancellation.ThrowIfCancellationRequested();
        List<double> roots = [];
        var finder = new RootFinder(new(node, IsSoft: false), 0);
        if (finder.Find([0], new(Math.Max(axis.Lower.Value, -Partition.Farthest), Math.Min(axis.Upper.Value, Partition.Farthest)), roots) && roots.Count <= MostRoots)
        {
            roots.Sort();
            AddRoots(roots, finder);
        }
        else if (!Scan(new(node, Node.Zero)))
        {
            survey.Miss(feature, failure);
        }
    }

    /// <summary>Rounding turns a multiple root into a run of roots with nothing but zeros between. The simplest number in the run stands for it.</summary>
    private void AddRoots(List<double> roots, RootFinder finder)
    {
        bool Joined(double a, double b) => b - a <= 1e-3 * Math.Max(1, Math.Abs(a)) && finder.Vanishes([0], double.Lerp(a, b, 0.382));
        for (int first = 0, last = 0; first < roots.Count; first = ++last)
        {
            while (last + 1 < roots.Count && Joined(roots[last], roots[last + 1]))
            {
                last++;
            }

            Add(new Interval(roots[first], roots[last]).Simplest(), 0);
        }
    }

    private bool Scan(ZeroScan scan)
    {
        var problem = expressions.Problem;
        var graded = new SortedDictionary<double, bool>(breaks.ToDictionary(entry => entry.Key, _ => breaks.Count < 50));
        bool complete = scan.Run(LineLayout.Of(graded, problem.Integration.Reference!.Integrator!, problem.Basis.Dimension)
            .SelectMany(panel => panel.Rule(LineLayout.Order).Offsets.Select(offset => panel.Anchor + offset)).Distinct().Order());
        scan.Zeros.ForEach(zero => Add(zero, ScanError / 2));
        return complete;
    }

    /// <summary>Adds a point, unless rounding, or an error of some size, could make it one that is there already.</summary>
    private void Add(double x, double error)
    {
        double near = Math.Max(1e-14 * Math.Abs(x), error * expressions.Region.Scale(0));
        if (!breaks.Keys.Any(known => Math.Abs(known - x) <= near))
        {
            breaks[new Interval(x - (near / 16), x + (near / 16)).Simplest()] = false;
        }
    }
}
