using System.Diagnostics.CodeAnalysis;
using QuadDsl.Kernels;
using QuadDsl.Searches;
using QuadDsl.Solvers;

namespace QuadDsl;

/// <summary>
/// Finds quadrature rules: sampling → least squares → pruning. Every rule is verified against the
/// declared basis before it is returned. A faulty declaration throws <see cref="InvalidProblemException"/>.
/// </summary>
public static partial class Quadrature
{
    /// <summary>
    /// A rule that is exact on the space, with positive weights on at most N nodes in the domain. For a
    /// complex space that is not closed under conjugation, the bound is dim span(V, conj V) ≤ 2N.
    /// </summary>
    /// <exception cref="NoRuleException">The functional has no positive rule.</exception>
    public static QuadratureRule Positive(ISpace space, QuadratureOptions? options = null) => Positive(new RuleRequest(space, options, RuleKind.Positive));

    /// <summary>The paper's least-squares rule on all M samples: exact, with weights of either sign.</summary>
    /// <exception cref="NoRuleException">The samples do not determine the space.</exception>
    public static QuadratureRule Intermediate(ISpace space, QuadratureOptions? options = null)
    {
        var request = new RuleRequest(space, options, RuleKind.Intermediate);
        if (request.SampleCount < request.Problem.Dimension)
        {
            throw new InvalidProblemException($"{request.SampleCount} samples are too few for a space of dimension {request.Problem.Dimension}.");
        }

        var samples = request.Draw();
        var weights = MomentEquations.Of(request.Problem, request.Functional, samples.Values).LeastSquaresWeights(samples.Weights, refinements: 4);
        return (weights is null ? null : request.Verify(samples.Points, weights, RuleRoute.LeastSquares))
            ?? throw request.NotFound("least-squares rule", "The samples' Gram matrix is singular, or nearly so. Take more samples, or the induced sampler.");
    }

    /// <summary>An exact rule on at most N nodes, with real or complex weights. Every functional has one.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    public static QuadratureRule Signed(ISpace space, QuadratureOptions? options = null)
    {
        var request = new RuleRequest(space, options, RuleKind.Signed);
        var rule = request.Empty();
        for (int attempt = 0; attempt < 6 && rule is null; attempt++)
        {
            var samples = attempt > 0 ? request.Draw(Sampler.Induced, Math.Max(request.SampleCount, 4 * attempt * request.Problem.Dimension))
                : request.TakesAllAtoms ? request.AllAtoms().Samples : request.Draw();
            if (MomentEquations.Of(request.Problem, request.Functional, samples.Values).LeastSquaresWeights(samples.Weights, refinements: 2) is { } fitted)
            {
                var (points, weights) = SignedPruning.Prune(request, samples, fitted);
                rule = request.Correct(points, weights, RuleRoute.LeastSquares);
            }
        }

        return rule ?? throw request.NotFound("signed rule", "The moments may need more digits than doubles hold. Try a larger tolerance.");
    }

    /// <summary>
    /// A positive, exact rule with as few nodes as can be found: often about N / (d + 1). If the
    /// search is cancelled once a first rule is known, the smallest verified rule so far is returned.
    /// </summary>
    /// <exception cref="NoRuleException">The functional has no positive rule.</exception>
    public static QuadratureRule Minimal(ISpace space, QuadratureOptions? options = null) => MinimalSearch.Run(space, options ?? new());

    /// <summary>
    /// A positive, exact rule that has every node of <paramref name="kept"/> among its own, so that
    /// values already computed there are used again. It adds as few nodes as it can, and at most N.
    /// </summary>
    /// <exception cref="NoRuleException">No positive rule can give weight to all those nodes.</exception>
    public static QuadratureRule Nested(ISpace space, QuadratureRule kept, QuadratureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kept);
        return Nesting.Extend(new(space, options, RuleKind.Positive), kept);
    }

    internal static QuadratureRule Positive(RuleRequest request)
    {
        var moments = request.Functional.Real ?? throw Witness.NotReal(request);
        var search = new PositiveSearch(request);
        if ((request.Empty() ?? search.OnNamedPoints()) is { } trivial)
        {
            return trivial;
        }

        // A small reference rule for an integral is positive and exact already, and needs only the pruning.
        var (samples, integral) = request.TakesAllAtoms ? request.AllAtoms() : (request.Draw(), null);
        bool direct = integral is not null && request.Problem.Specification.IsOnlyIntegral && search.IsMeasure;

        // Fewer than N ln N samples all but never give positive least-squares weights.
        var fitted = direct ? integral : samples.Count < moments.Length * Math.Log(moments.Length) ? null
            : new MomentEquations(samples.Values, moments, false).LeastSquaresWeights(samples.Weights, refinements: 0);
        var candidates = Candidates.Scale(samples.Points, samples.Values);
        if (fitted is not null && Array.TrueForAll(fitted, weight => weight >= 0))
        {
            var (nodes, weights) = candidates.Prune(fitted, request.Cancellation);
            if (request.Correct(nodes.Points, weights, direct ? RuleRoute.Pruning : RuleRoute.LeastSquares) is { } rule)
            {
                return rule;
            }
        }

        return search.Run(candidates);
    }
}
