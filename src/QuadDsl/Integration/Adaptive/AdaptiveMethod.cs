using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Builds a reference rule by adaptive integration. Orthonormal polynomials need a rule, and the
/// rule must be accurate for them, so the two are improved in turn.
/// </summary>
internal sealed class AdaptiveMethod : IMomentMethod
{
    /// <summary>The most axes that are always integrated one inside another.</summary>
    private const int MostAxes = 3;

    // More axes are affordable if some are short sums: up to this many nodes, at a typical number for each continuous axis.
    private const double MostNodes = 2e6;
    private const double NodesOnAxis = 60;

    // The tolerances of a pass that finds where the measure lives, and of one that gives polynomials of a high degree a start.
    private const double RoughTolerance = 1e-3;
    private const double MiddleTolerance = 1e-6;

    // Up to this degree, on a bounded domain, the nodes of the first pass are enough to fit polynomials to.
    private const int HighestRoughDegree = 30;

    // The polynomials are all but orthonormal after one or two passes.
    private const int MostPasses = 6;

    public static bool IsAffordable(Domain domain)
    {
        if (domain.AxisCount <= MostAxes || domain.ContinuousAxisCount > MostAxes)
        {
            return domain.AxisCount <= MostAxes;
        }

        var box = domain.Box();
        double Nodes(FactorMeasure factor) => factor is LawMeasure { IsDiscrete: true } law
            ? law.TypicalAtoms(box)
            : factor.Cells.Count * Math.Pow(NodesOnAxis, factor.AxisCount);
        return domain.Factors.Aggregate(1.0, (nodes, factor) => nodes * Nodes(factor)) <= MostNodes;
    }

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        if (!IsAffordable(problem.Domain))
        {
            return null;
        }

        // Separated moments are as exact, and in three variables may be far cheaper. They only leave the inner product rough.
        bool mayGiveUp = problem.Domain.ContinuousAxisCount == MostAxes && problem.Separable is not null;
        var request = new Request(problem.Domain.Chart(), problem.Specification, problem.Domain.Text, problem.IsOnSphere);
        try
        {
            var (reference, basis) = Build(request with { MayGiveUp = mayGiveUp }, problem.IsBalanced, cancellation);
            return IntegrationResult.From(problem, reference, basis, cancellation);
        }
        catch (InvalidProblemException error) when (mayGiveUp && IntegrationException.IsOverBudget(error))
        {
            return null;
        }
    }

    /// <summary>Adds the functional's integrals of derivatives, which no reference rule serves.</summary>
    public static void AddDerivativeIntegrals(
        MomentProblem problem,
        DeclaredBasis basis,
        RowMoments moments,
        CancellationToken cancellation)
    {
        var domain = problem.Domain;
        var specification = problem.Specification;
        Node[]? rows = null;
        foreach (var part in specification.Integrals.Where(part => part.Derivative.Length > 0))
        {
            specification.RequireAllFunctions(basis.Functions.Length, part.Text);
            if (domain.AxisCount == 0 || !IsAffordable(domain))
            {
                throw new InvalidProblemException(
                    $"{part.Text}: the integral of a derivative needs a product measure, or from one to {MostAxes} continuous variables.");
            }

            rows ??= basis.Trace(specification.Rows, domain.Dimension);
            moments.AddIntegral(
                part,
                rows,
                row => basis.Name(basis.OfRow(row), domain.Names),
                domain.Chart(),
                specification.Degree,
                cancellation);
        }
    }

    public static FittedRule Build(MomentProblem problem, Chart chart, int leastOrder, CancellationToken cancellation) =>
        Build(
            new Request(chart, problem.Specification, problem.Domain.Text, problem.IsOnSphere, leastOrder),
            problem.IsBalanced,
            cancellation);

    /// <summary>The rule for the most integrals of the basis that exist: see <see cref="Integrability"/>.</summary>
    public static FittedRule Build(Request request, bool isBalanced, CancellationToken cancellation)
    {
        bool canWeigh = request.Specification.IsOnlyIntegral && !request.Specification.HasConstantWeight;
        var last = isBalanced ? Integrability.Balanced : canWeigh ? Integrability.Weighted : Integrability.Absolute;
        for (var integrability = isBalanced ? Integrability.Balanced : Integrability.Square; ; integrability++)
        {
            try
            {
                if (TryBuild(request, integrability, cancellation) is { } fitted)
                {
                    return fitted;
                }
            }
            catch (InvalidProblemException error) when (integrability != last && IntegrationException.IsUnbounded(error))
            {
                // The next kind asks for fewer integrals.
            }
        }
    }

    /// <summary>Null if the squares were asked for, and do not settle.</summary>
    private static FittedRule? TryBuild(Request request, Integrability integrability, CancellationToken cancellation)
    {
        var (chart, specification) = (request.Chart, request.Specification);
        var integrator = new Integrator(chart, specification.Outputs, BasisIntegrand.ShapesOf(specification, integrability), cancellation)
        {
            MayGiveUp = request.MayGiveUp,
        };
        BasisIntegrand IntegrandOf(DeclaredBasis basis) => new(specification, basis, integrability, chart.Names, integrator.Continuous);
        ReferenceRule RuleOf(IntegralEstimates estimates) =>
            new(specification, estimates.Patches, integrability, request.Domain) { Integrator = integrator };

        var basis = new DeclaredBasis(specification.Terms, new PolynomialBasis?[specification.Terms.Count]);
        ReferenceRule? previous = null;
        bool hasPolynomials = specification.Terms.Any(term => term.Degree is not null);
        if (hasPolynomials || integrator.Continuous > 1)
        {
            previous = RuleOf(integrator.Run(IntegrandOf(basis), RoughTolerance, request.LeastOrder));
            if (hasPolynomials && (specification.Degree > HighestRoughDegree || chart.Axes.Any(axis => axis.IsUnbounded)))
            {
                var guessed = IntegrandOf(PolynomialFit.Guess(previous));
                previous = RuleOf(integrator.Run(guessed, MiddleTolerance, request.LeastOrder, previous.Patches));
            }

            basis = PolynomialFit.To(previous, request.IsOnSphere, cancellation);
        }

        for (int pass = 1; ; pass++)
        {
            var integrand = IntegrandOf(basis);
            var estimates = integrator.Run(integrand, integrator.Aim, request.LeastOrder, previous?.Patches);
            if (integrability == Integrability.Square && !integrand.SquaresSettle(estimates, integrator.Acceptable))
            {
                return null;
            }

            var reference = RuleOf(integrator.Checked(estimates));
            var refitted = PolynomialFit.To(reference, request.IsOnSphere, cancellation);
            if (pass == MostPasses || (refitted.Rows == basis.Rows && integrand.WasNormalised(estimates, reference)))
            {
                reference.Error = integrand.MomentError(estimates);
                reference.ErrorCause = estimates.Shortfall?.CauseOf(reference.Error);
                if (integrator.SkipsCrossings)
                {
                    reference.Caveats.Add(
                        "There are too many boundaries to find all their crossings, so a speck that several enclose may be missed.");
                }

                return new FittedRule(reference, refitted);
            }

            (previous, basis) = (reference, refitted);
        }
    }

    /// <summary>What to build a rule for.</summary>
    /// <param name="Chart">The measure.</param>
    /// <param name="Specification">The integrands.</param>
    /// <param name="Domain">The measure's text.</param>
    /// <param name="IsOnSphere">Whether some polynomials are bound to vanish.</param>
    /// <param name="LeastOrder">The fewest nodes on a panel.</param>
    internal sealed record Request(Chart Chart, Specification Specification, string Domain, bool IsOnSphere = false, int LeastOrder = 0)
    {
        /// <summary>See <see cref="Integrator.MayGiveUp"/>.</summary>
        public bool MayGiveUp { get; init; }
    }
}
