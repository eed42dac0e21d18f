using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// What enclosures show of the expressions that a fixed rule must resolve: the outputs, and whatever of the measure its
/// factors' own rules do not take in. Rules that agree prove nothing until this says that they could see everything.
/// </summary>
internal sealed class Smoothness
{
    // A pole that varies by more than this factor makes a peak that few Gauss nodes resolve.
    private const double PoleRatio = 1e3;

    // An endless variable's range is that of a normal law out to underflow. An exponent that varies by less than this
    // on it tilts the law by three deviations at most, and so hides no mass beyond the nodes.
    private const double GentleVariation = 240;

    // The nodes for an endless variable are spread evenly, not crowded at its ends: one is needed for so much variation.
    private const double VariationPerEndlessNode = 16;

    // ln 1e-11: the share of an integral that a box without nodes may have by its bound, which is some orders too high.
    private const double LogUnreachedShare = -25;

    private readonly MomentProblem problem;
    private readonly Node[] expressions;
    private readonly bool[] isEndless;
    private readonly double[] variations;
    private readonly Interval[] box;

    public Smoothness(MomentProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        var domain = problem.Domain;
        var arguments = domain.Factors.OfType<LawMeasure>().SelectMany(law => law.Axis.Arguments);
        var named = problem.Specification.Outputs.Concat(problem.Product.Densities);
        expressions = [.. named.Select(part => part.Node), problem.Product.Condition, .. arguments];
        isEndless = [.. Enumerable.Range(0, domain.Dimension).Select(domain.FactorOf)
            .Select(factor => factor is MultiNormalMeasure or LawMeasure { Axis.IsUnbounded: true })];
        box = Array.ConvertAll(domain.Box(), side => side.Meet(Interval.Reachable));
        variations = Variations();
        Shapes = BasisIntegrand.ShapesOf(problem.Specification, Integrability.Weighted);
        LazySurvey = new Lazy<Survey>(() => new Survey(new ChartExpressions(Chart, problem.Specification.Outputs), Shapes, cancellation));
    }

    public Chart Chart => field ??= problem.Domain.Chart();

    /// <summary>The moments.</summary>
    public List<IntegralShape> Shapes { get; }

    /// <summary>
    /// Whether no exponential varies more than a survey would allow in one box, or than is gentle on an endless
    /// variable.
    /// </summary>
    public bool IsTame => variations.Index().All(entry => entry.Item <= (isEndless[entry.Index] ? GentleVariation : Survey.MostVariation));

    /// <summary>The survey of the moments. It is made only when it is asked for.</summary>
    public Survey Survey => LazySurvey.Value;

    private Lazy<Survey> LazySurvey { get; }

    private bool NeedsSurvey => variations.Index().Any(entry => isEndless[entry.Index] && !(entry.Item <= GentleVariation));

    /// <summary>The fewest Gauss nodes, in each variable, that let nothing hide; null if something may jump, bend or peak.</summary>
    public double[]? FewestNodes()
    {
        var features = new Features(expressions);
        Interval Range(Node node) => new Tape(node).Run<Interval>(box)[0];
        if (!features.Switches.All(source => source.IsSoft || Range(source.Node) is { HasZero: false, IsEmpty: false })
            || !features.Poles.All(pole => Range(pole) is var range && range.LargestSize < PoleRatio * range.SmallestSize))
        {
            return null;
        }

        var found = variations;
        if (NeedsSurvey)
        {
            if (Survey.Unseen.Count > 0 || !Survey.KeptLeaves.Any())
            {
                return null;
            }

            Interval Hull(int i) => Survey.KeptLeaves.Select(leaf => Extent(leaf, i)).Aggregate((a, b) => a.Join(b));
            found = Variations([.. box.Select((side, i) => side.Meet(Hull(i)))]);
        }

        return [.. found.Select((variation, i) =>
            Math.Max(Math.Sqrt(variation / RuleChoice.VariationPerSquaredNode), isEndless[i] ? variation / VariationPerEndlessNode : 0))];
    }

    /// <summary>Whether a rule's nodes go out as far as any box that holds a share of a moment.</summary>
    public bool IsReachedBy(ReferenceRule rule)
    {
        if (!NeedsSurvey)
        {
            return true;
        }

        var reach = Array.ConvertAll([.. Enumerable.Range(0, box.Length).Select(rule.Coordinates)], x => new Interval(x.Min(), x.Max()));
        bool Matters(SurveyBox leaf) => Shapes.Index()
            .Any(shape => leaf.Bounds!.LogSize(shape.Item) > Survey.LogEstimate(shape.Index) + LogUnreachedShare);
        return Survey.KeptLeaves.Where(Matters)
            .All(leaf => Enumerable.Range(0, box.Length).All(i => !isEndless[i] || !Extent(leaf, i).Meet(reach[i]).IsEmpty));
    }

    private Interval Extent(SurveyBox leaf, int variable) => leaf.Bounds!.Coordinates[variable] + Chart.Origin[variable];

    /// <summary>A bound on how much any exponent varies along each variable.</summary>
    private double[] Variations(Interval[]? part = null)
    {
        part ??= box;
        var enclosure = new BoxEnclosure(expressions, part.Length);
        if (enclosure.HasExponentials)
        {
            enclosure.Run(part, Array.ConvertAll(part, side => side.Low + (side.Width / 2)), double.PositiveInfinity);
        }

        var found = enclosure.Slopes.Zip(part, (slope, side) => slope == 0 || side.Width == 0 ? 0 : slope * side.Width).ToArray();

        // A conditional law carries the variation along its own variable into those that it moves with.
        foreach (var law in problem.Domain.Factors.OfType<LawMeasure>().Reverse())
        {
            Graph.Variables(law.Axis.Arguments).ForEach(earlier => found[earlier] += found[law.First]);
        }

        return found;
    }
}
