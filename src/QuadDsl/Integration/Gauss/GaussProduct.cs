using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Products of a Gauss rule for each declared measure, or of its atoms.</summary>
internal sealed class GaussProduct(MomentProblem problem, CancellationToken cancellation)
{
    // The error of rules that come from closed forms, for each factor.
    private const double RoundingOfRule = 1e-15;

    // A polynomial of a higher degree is cheaper to integrate adaptively.
    private const int HighestDegree = 2000;

    // A conditional discrete law is cut off at a probability of 1e-20, and at so many decades lower for each degree.
    private const double DecadesOfAtoms = 20;
    private const double DecadesForDegree = 1.5;

    private readonly Domain domain = problem.Domain;
    private readonly LawMeasure[] conditional = [.. problem.Domain.Factors.OfType<LawMeasure>().Where(law => !law.IsIndependent)];

    /// <summary>The error of the one-variable integrals behind the rule that is being built.</summary>
    private double marginalError;

    /// <summary>Whether each factor has Gauss rules, and intervals show that the densities and conditional laws are valid.</summary>
    public bool Exists => domain.Factors.OfType<LawMeasure>().All(HasRules)
        && (domain.AxisCount == 0 || problem.Product.Densities.TrueForAll(density => Range(density.Node).Low >= 0));

    /// <summary>The degrees that make a rule exact for all integrands; infinite where none does.</summary>
    public Dictionary<FactorMeasure, double> ExactDegrees => field ??= domain.Factors.ToDictionary(
        factor => factor, factor => Degrees.Of(factor).All is var degree and <= HighestDegree ? degree : double.PositiveInfinity);

    public FactorDegrees Degrees => field ??= new FactorDegrees(problem);

    private Interval[] Box => field ??= domain.Box();

    /// <summary>About the number of nodes for a degree in each factor.</summary>
    public double Count(Func<FactorMeasure, int> degree) => domain.Factors.Aggregate(1.0, (count, factor) =>
        count * (factor is LawMeasure { IsDiscrete: true } law ? law.TypicalAtoms(Box) : factor.ExactCount(degree(factor))));

    /// <summary>The rule; null if a law lacks the moments for it, or a node would lie outside the domain.</summary>
    /// <param name="degree">The degree for each factor.</param>
    /// <param name="isExact">Whether these degrees make it exact.</param>
    public ReferenceRule? Build(Func<FactorMeasure, int> degree, bool isExact)
    {
        marginalError = 0;
        var rules = Array.ConvertAll(domain.Factors, factor => RuleOf(factor, degree(factor)));
        if (Array.Exists(rules, rule => rule is null))
        {
            return null;
        }

        bool LacksSquares(LawMeasure law) =>
            law.LocationScale?.MomentLimit <= Degrees.Of(law).All && double.IsFinite(law.LocationScale.MomentLimit);
        var integrability = domain.Factors.OfType<LawMeasure>().Any(law => IsClosedForm(law) && LacksSquares(law)) ? Integrability.Absolute
            : problem.IsBalanced ? Integrability.Balanced : Integrability.Square;
        var chart = domain.Pointwise(problem.Product.Densities, problem.Product.Condition);
        var expressions = new ChartExpressions(chart, problem.Specification.Outputs);
        var writer = new PatchWriter(expressions, [.. rules.SelectMany(rule => rule!.Origin)], cancellation);
        Enumerate(rules!, degree, writer);
        var patches = writer.Finish();
        var shapes = BasisIntegrand.ShapesOf(problem.Specification, Integrability.Weighted);
        var shortfall = Shortfall.Of(chart, shapes, [.. patches.SelectMany(patch => patch.Unseen)], patches);
        shortfall?.RequireUsable();
        double rounding = (RoundingOfRule * Math.Sqrt(rules.Length)) + patches.Max(patch => patch.NoiseOfSum);
        return new ReferenceRule(problem.Specification, patches, integrability, domain.Text)
        {
            Error = marginalError + rounding + (shortfall?.Share ?? 0),
            IsErrorBound = isExact && marginalError == 0,
        };
    }

    private Interval Range(Node node) => new Tape(node).Run<Interval>(Box)[0];

    /// <summary>Whether a law takes the rule of its standard variable. Any other gets one from its marginal's polynomials.</summary>
    private bool IsClosedForm(LawMeasure law) => law.LocationScale is { } standard && (!law.IsIndependent
        || (double.IsFinite(standard.MomentLimit)
            && problem.Product.Marginals[law.First]!.Chart is { Densities: [], Condition.IsConstant: true }));

    private bool HasRules(LawMeasure law)
    {
        if (IsClosedForm(law))
        {
            double limit = law.LocationScale!.MomentLimit;
            return Range(law.LocationScale.Scale.Node).Low >= 0 && (double.IsInfinity(limit) || Degrees.Of(law).Moments < limit);
        }

        if (law.IsIndependent)
        {
            return !problem.Product.Marginals[law.First]!.IsEndlessLength && (!law.IsDiscrete || double.IsFinite(ExactDegrees[law]));
        }

        // The ends of the box have no mass, so the law may be invalid there.
        var inside = Array.ConvertAll(
            Box,
            side => side.Width > 0 ? new Interval(Math.BitIncrement(side.Low), Math.BitDecrement(side.High)) : side);
        return law.IsDiscrete
            && double.IsFinite(ExactDegrees[law])
            && new Tape(law.Axis.Requirement.Node).Run<Interval>(inside)[0].Low == 1;
    }

    private FactorRule? RuleOf(FactorMeasure factor, int degree)
    {
        if (factor is not LawMeasure law || IsClosedForm(law))
        {
            return factor.Exact(degree);
        }

        if (!law.IsIndependent)
        {
            // Its atoms are listed at each node of the earlier variables.
            return new FactorRule([0], [[0]], [1]);
        }

        var marginal = problem.Product.Marginals[law.First]!;
        int nodes = Gauss.NodesFor(degree);
        if (marginal.Polynomials(nodes, undamped: true, cancellation) is not { } recurrence)
        {
            return null;
        }

        var reference = marginal.Fit(nodes, cancellation).Reference;
        marginalError += reference.Error + double.Epsilon;
        if (law.IsDiscrete)
        {
            return new FactorRule([0], [reference.Coordinates(0)], reference.UndampedWeights);
        }

        // The support may have a gap, and a Gauss node may fall in it.
        var (offsets, weights) = recurrence.Gauss(Math.Min(nodes, recurrence.Degree));
        bool isInside = Array.TrueForAll(offsets, offset => marginal.Allows(recurrence.Centre + offset));
        return isInside ? new FactorRule([recurrence.Centre], [offsets], weights) : null;
    }

    /// <summary>The first factor varies fastest.</summary>
    private void Enumerate(FactorRule[] rules, Func<FactorMeasure, int> degree, PatchWriter writer)
    {
        LawMeasure[] placed = [.. domain.Factors.OfType<LawMeasure>().Where(law => IsClosedForm(law) || conditional.Contains(law))];
        var offsets = new double[domain.Dimension];
        var point = new double[domain.Dimension];
        long count = rules.Aggregate(1L, (total, rule) => total * rule.Weights.Length);
        for (long m = 0; m < count; m++)
        {
            long digits = m;
            double weight = 1;
            int variable = 0;
            foreach (var rule in rules)
            {
                (digits, long node) = Math.DivRem(digits, rule.Weights.Length);
                weight *= rule.Weights[node];
                for (int i = 0; i < rule.Offsets.Length; i++, variable++)
                {
                    offsets[variable] = rule.Offsets[i][node];
                    point[variable] = rule.Origin[i] + offsets[variable];
                }
            }

            Place(0, weight);
        }

        // Each law in turn moves its standard value, or takes each of its atoms.
        void Place(int next, double weight)
        {
            if (next == placed.Length)
            {
                writer.Add(offsets, weight);
                return;
            }

            var law = placed[next];
            double standard = point[law.First];
            if (law.IsDiscrete)
            {
                foreach (var (value, probability) in law.Atoms(point, Math.Pow(10, -DecadesOfAtoms - (DecadesForDegree * degree(law)))))
                {
                    offsets[law.First] = point[law.First] = value;
                    Place(next + 1, weight * probability);
                }
            }
            else
            {
                double mass = law.Place(point);
                offsets[law.First] = point[law.First];
                Place(next + 1, weight * mass);
            }

            point[law.First] = standard;
        }
    }
}
