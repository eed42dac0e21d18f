using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// What integration hands on: a rule that stands for the measure, the basis fitted to it, and the integrals with their
/// error.
/// </summary>
/// <param name="Problem">What was asked.</param>
/// <param name="Reference">The rule; null if the basis is products of orthonormal polynomials, which need none.</param>
/// <param name="Basis">The declared functions, with each <c>polynomials(p)</c> fitted to the measure.</param>
/// <param name="Moments">The functional's integrals of each row. Its values at points are not in them.</param>
internal sealed record IntegrationResult(MomentProblem Problem, ReferenceRule? Reference, DeclaredBasis Basis, RowMoments Moments)
{
    // A rule is refined only if that gives half as many nodes again on each axis, and up to an order whose Gauss rule is cheap.
    private const double LeastRefinement = 1.5;
    private const int HighestOrder = 150;

    public bool HasQuasiRandomMoments { get; init; }

    /// <summary>Whether the moments' error is a bound. Any integral that was computed adaptively has only an estimate.</summary>
    public bool IsErrorBound => Problem.Specification.Integrals.Count == 0
        || (Reference is { IsErrorBound: true }
            && Problem.Specification.Integrals.TrueForAll(part => part.Derivative.Length == 0)
            && Problem.Domain.Normalisation?.IsErrorBound != false);

    /// <summary>What could not be taken into the error, a sentence each.</summary>
    public IEnumerable<string> Caveats => Problem.Domain.Caveats.Concat(Reference?.Caveats ?? []);

    /// <summary>Whether the space lies in L², as the paper's quantities need.</summary>
    public bool IsSquareIntegrable => InnerProductRules.All(rule => rule.Integrability == Integrability.Square);

    /// <summary>Whether rules need a balanced inner product to be exact on the highest powers of the polynomials.</summary>
    public bool IsUnbalanced =>
        InnerProductRules.Any(rule => rule is { Integrability: Integrability.Square, IsQuasiRandom: false, IsUnbalanced: true });

    /// <summary>The total weight of the inner product.</summary>
    public double InnerProductMass => Reference is null
        ? Math.Pow(((ProductPolynomials)Basis.Polynomials[0]!).Constant * Problem.Specification.Rows[0].Value, -2)
        : Reference.InnerWeights.Sum(weights => weights.Sum());

    private IEnumerable<ReferenceRule> InnerProductRules => Reference is null
        ? Problem.Product.Marginals.Distinct().Select(marginal => marginal!.Fit(Problem.Specification.Degree).Reference)
        : [Reference];

    /// <summary>The result of a method that has made a reference rule.</summary>
    public static IntegrationResult From(
        MomentProblem problem,
        ReferenceRule reference,
        DeclaredBasis basis,
        CancellationToken cancellation)
    {
        var moments = new RowMoments(basis.Rows);
        if (problem.Specification.HasPlainIntegral)
        {
            moments.AddIntegral(reference, basis, problem.Specification);
        }

        bool isQuasiRandom = reference.IsQuasiRandom && problem.Specification.Integrals.Count > 0;
        if (isQuasiRandom)
        {
            QuasiMonteCarloMethod.RequireUsable(problem, reference);
        }

        AdaptiveMethod.AddDerivativeIntegrals(problem, basis, moments, cancellation);
        return new IntegrationResult(problem, reference, basis, moments) { HasQuasiRandomMoments = isQuasiRandom };
    }

    /// <summary>A reference rule with about this many nodes or more, where the measure is continuous.</summary>
    public ReferenceRule FinerReference(int count)
    {
        int axes = Problem.Domain.ContinuousAxisCount;
        double growth = Math.Pow((double)count / Reference!.Count, 1.0 / axes);
        if (axes == 0 || growth < LeastRefinement || Reference.IsQuasiRandom)
        {
            return Reference;
        }

        if (Reference.Integrator is { } integrator)
        {
            int order = (int)Math.Min(HighestOrder, growth * integrator.Order);
            return AdaptiveMethod.Build(Problem, integrator.Chart, order, CancellationToken.None).Reference;
        }

        int degree = 2 * (int)Math.Min(HighestOrder, growth * (Problem.Specification.Degree + 1));
        return ExactGaussMethod.TryBuild(Problem, functions: 1, degree, CancellationToken.None) ?? Reference;
    }
}
