using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// A reference rule on one stretched grid, for analytic integrands that Gauss products do not suit: a density on all of space,
/// or one peak. It takes a tenth of the nodes of adaptive integration in three variables, and still works in four or five.
/// </summary>
internal sealed class GridMethod : IMomentMethod
{
    // In fewer variables adaptive integration is cheap enough. In more, no affordable grid has the nodes for a bell.
    private const int FewestAxes = 3;
    private const int MostAxes = 5;

    // The error to reach; and, where quasi-Monte Carlo is the only other way, the error that is still worth having.
    private const double Aim = 3e-12;
    private const double BetterThanQuasiMonteCarlo = 1e-5;

    // The largest grid, before the survey's empty boxes are left out; and the most values of the basis on it.
    private const double MostNodes = 3e6;
    private const double MostValues = 2e8;

    // Each grid has so many times the nodes of the last on each axis. The third has what the lines needed.
    private const double Growth = 1.25;

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        var domain = problem.Domain;
        bool isAdaptive = AdaptiveMethod.IsAffordable(domain);
        if (domain.AxisCount is < FewestAxes or > MostAxes || domain.Factors.Any(factor => factor.IsDiscrete || factor is PolygonMeasure)
            || (!isAdaptive && problem.Separable is not null))
        {
            return null;
        }

        try
        {
            return TryBuild(problem, cancellation) is { } rules && rules.Last!.Error <= (isAdaptive ? 2 * Aim : BetterThanQuasiMonteCarlo)
                ? rules.Result()
                : null;
        }
        catch (InvalidProblemException)
        {
            // The next method meets the same fault, and can tell whether it matters.
            return null;
        }
    }

    private static Convergence? TryBuild(MomentProblem problem, CancellationToken cancellation)
    {
        var specification = problem.Specification;
        var chart = problem.Domain.Chart();
        if (!Array.TrueForAll(chart.Axes, axis => axis is { Lower.IsConstant: true, Upper.IsConstant: true, Kinks: [] }))
        {
            return null;
        }

        var expressions = new ChartExpressions(chart, specification.Outputs);
        var arguments = chart.Axes.SelectMany(axis => axis.Arguments);
        var features = new Features([expressions.Condition, .. expressions.UserDensities, .. expressions.Outputs, .. arguments]);
        var integrability = problem.IsBalanced ? Integrability.Balanced : Integrability.Square;
        var shapes = BasisIntegrand.ShapesOf(specification, integrability);
        Interval[] whole = [.. chart.Axes.Select(axis => Interval.Reachable.Meet(new Interval(axis.Lower.Value, axis.Upper.Value)))];
        if (!IsAnalytic(expressions, features, whole))
        {
            return null;
        }

        var survey = new Survey(expressions, shapes, cancellation);
        var planner = new GridPlanner(expressions, shapes, survey);
        if (survey.Unseen.Count > 0 || !survey.KeptLeaves.Any() || HasSingularEnd(chart, survey.Hull) || planner.Plan() is not { } plan)
        {
            return null;
        }

        double most = Math.Min(MostNodes, MostValues / specification.FunctionCount);
        double Nodes(double share) => plan.Aggregate(1.0, (nodes, axis) => nodes * Math.Floor(share * axis.Count));
        double first = AdaptiveMethod.IsAffordable(problem.Domain) ? 1 : Math.Min(1, Math.Pow(most / Nodes(1), 1.0 / plan.Length));
        var rules = new Convergence(problem, cancellation);
        for (double share = first / Growth / Growth; rules.Error > Aim && Nodes(Math.Max(share, first)) <= most; share *= Growth)
        {
            var scaledPlan = Array.ConvertAll(plan, axis => (axis.Axis, Math.Max(2, (int)(share * axis.Count))));
            var grid = new Grid(expressions, survey, planner, scaledPlan, cancellation);
            var reference = new ReferenceRule(specification, grid.Patches, integrability, problem.Domain.Text);
            rules.Add(reference);
            if (double.IsFinite(rules.Error))
            {
                reference.Error += grid.IsSure(features) ? grid.Loss(rules, shapes) : double.PositiveInfinity;
            }
        }

        return double.IsFinite(rules.Error) ? rules : null;
    }

    private static bool IsAnalytic(ChartExpressions expressions, Features features, Interval[] box)
    {
        Interval Range(Node node) => new Tape(ExponentialForm.Of([node])).Run<Interval>(box)[0];
        return features.Switches.All(source => source.IsSoft || Range(source.Node) is { HasZero: false, IsEmpty: false })
            && expressions.UserDensities.All(density => Range(density).Low >= 0)
            && expressions.Chart.Axes.All(axis => Range(axis.Requirement.Node).Low == 1);
    }

    private static bool HasSingularEnd(Chart chart, Interval[] hull) =>
        chart.Axes
            .Zip(hull, (axis, side) => axis.HasSingularEnds && (side.Low <= axis.Lower.Value || side.High >= axis.Upper.Value))
            .Contains(true);
}
