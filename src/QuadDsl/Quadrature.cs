using System.Diagnostics.CodeAnalysis;
using QuadDsl.Searches;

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
    public static QuadratureRule Positive(ISpace space, QuadratureOptions? options = null) =>
        Positive(new RuleRequest(space, options, RuleKind.Positive));

    /// <summary>The paper's least-squares rule on all M samples: exact, with weights of either sign.</summary>
    /// <exception cref="NoRuleException">The samples do not determine the space.</exception>
    public static QuadratureRule Intermediate(ISpace space, QuadratureOptions? options = null) =>
        IntermediateSearch.Run(new RuleRequest(space, options, RuleKind.Intermediate));

    /// <summary>An exact rule on at most N nodes, with real or complex weights. Every functional has one.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    public static QuadratureRule Signed(ISpace space, QuadratureOptions? options = null) =>
        SignedSearch.Run(new RuleRequest(space, options, RuleKind.Signed));

    /// <summary>
    /// A positive, exact rule with as few nodes as can be found: often about N / (d + 1). If the
    /// search is cancelled once a first rule is known, the smallest verified rule so far is returned.
    /// </summary>
    /// <exception cref="NoRuleException">The functional has no positive rule.</exception>
    public static QuadratureRule Minimal(ISpace space, QuadratureOptions? options = null) =>
        MinimalSearch.Run(space, options ?? new QuadratureOptions(), startingRule: Positive);

    /// <summary>
    /// A positive, exact rule that has every node of <paramref name="kept"/> among its own, so that
    /// values already computed there are used again. It adds as few nodes as it can, and at most N.
    /// </summary>
    /// <exception cref="NoRuleException">No positive rule can give weight to all those nodes.</exception>
    public static QuadratureRule Nested(ISpace space, QuadratureRule kept, QuadratureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kept);
        var request = new RuleRequest(space, options, RuleKind.Positive);
        var search = new NestedSearch(request, kept);
        return search.Run(unconstrained: Positive(request));
    }

    /// <summary>The method of Bělík, Narayan and Turnage, with a nonnegative solve where least squares gives a negative weight.</summary>
    private static QuadratureRule Positive(RuleRequest request)
    {
        if (PositiveShortcuts.Find(request) is { } shortcut)
        {
            return shortcut;
        }

        var samples = request.Draws.First();
        var fitted = LeastSquaresWeights.IfNonnegative(request, samples);
        var candidates = Candidates.From(samples);
        if (fitted is not null)
        {
            var pruned = candidates.Prune(fitted, request.Cancellation);
            if (request.Verifier.Correct(pruned.Nodes.Points, pruned.Weights, RuleRoute.LeastSquares) is { } rule)
            {
                return rule;
            }
        }

        return new NonnegativeSearch(request).Run(candidates);
    }
}
