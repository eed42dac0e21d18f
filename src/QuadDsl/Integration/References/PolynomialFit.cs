using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Chooses a well-conditioned basis for each <c>polynomials(p)</c> of a declaration, from a reference rule. A term e · polynomials(p)
/// gets the polynomials that suit the weight |e|² in the rule's inner product.
/// </summary>
internal static class PolynomialFit
{
    // These are the relative sizes below which a polynomial counts as zero on the nodes. In general only rounding noise does, as a thin
    // domain has small ones that are real. On a sphere some are bound to vanish and the rest are large, so the line is drawn midway.
    private const double Vanishing = 2e-13;
    private const double VanishingOnSphere = 1e-8;

    // Some of the nodes condition the polynomials as well as all, but only all can show that one vanishes.
    // So a large rule is first tried on this many, and that fit stands unless a polynomial is small enough to raise a doubt.
    private const int SubsetNodes = 30_000;
    private const double DoubtfulOnSubset = 1e-6;

    // The multiples of this are spread most evenly modulo 1, so they pick a subset that is in step with no grid of nodes.
    private const double GoldenSection = 0.6180339887498949;

    // The graded recurrence holds and factors a row of values at the nodes for each product of degrees 1 and p − 1.
    private const int MostGradedProducts = 2000;

    // Each step of balancing halves the error in ln D, so a dozen cross the whole range of doubles. This leaves room to spare.
    private const int MostBalancingSteps = 40;

    // A root of a weight below this has all but underflowed, and cannot be normalised.
    private const double LeastRoot = 1e-300;

    // The box of a first guess leaves out this share of the weight at each end, so that nodes far out in a tail do not stretch it.
    private const double ShareOutsideGuess = 1e-13;

    /// <summary>
    /// The declared basis, with each term's polynomials orthonormal where that is affordable. If the rule's inner product
    /// is to be balanced, that is done here, in turn with the fit.
    /// </summary>
    /// <param name="reference">The rule.</param>
    /// <param name="onSphere">Whether polynomials that vanish on the domain are to be expected.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static DeclaredBasis To(ReferenceRule reference, bool onSphere, CancellationToken cancellation)
    {
        double vanishing = onSphere ? VanishingOnSphere : Vanishing;
        DeclaredBasis Fit() => WithPolynomials(reference, (term, degree) => FitTerm(reference, term, degree, vanishing));

        var basis = Fit();
        if (reference.Integrability == Integrability.Square || !reference.IsUnbalanced)
        {
            return basis;
        }

        double[]? previous = null;
        for (int step = 0; step < MostBalancingSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var damping = Balancing.Lewis(reference, basis);
            reference.Damp(damping);
            basis = Fit();
            if (previous is not null && Balancing.HasSettled(reference.UndampedWeights, previous, damping))
            {
                break;
            }

            previous = damping;
        }

        return basis;
    }

    /// <summary>
    /// The declared basis with Chebyshev polynomials on a box that holds nearly all of each term: a first guess that needs few nodes.
    /// </summary>
    public static DeclaredBasis Guess(ReferenceRule reference) =>
        WithPolynomials(reference, (term, degree) => GuessTerm(reference, term, degree));

    private static DeclaredBasis WithPolynomials(ReferenceRule reference, Func<Term, int, PolynomialBasis> polynomials) =>
        new(reference.Terms, [.. reference.Terms.Select(term => term.Degree is { } degree ? polynomials(term, degree) : null)]);

    private static ProductPolynomials GuessTerm(ReferenceRule reference, Term term, int degree)
    {
        var weights = Array.ConvertAll(RootsOfWeights(reference, term), root => root * root);
        var recurrences = new Recurrence[reference.Dimension];
        for (int i = 0; i < recurrences.Length; i++)
        {
            var (low, high) = reference.Range(i, weights, ShareOutsideGuess);
            recurrences[i] = Recurrence.Chebyshev(degree, low, high);
        }

        return new ProductPolynomials(recurrences, term.Set, degree, constant: 1);
    }

    private static PolynomialBasis FitTerm(ReferenceRule reference, Term term, int degree, double vanishing)
    {
        int dimension = reference.Dimension;
        var roots = RootsOfWeights(reference, term);
        if (!HasWeight(roots))
        {
            // The term is zero on the domain, so one function stands for all of it.
            var constantOnly = Recurrence.Chebyshev(degree: 0, lower: 0, upper: 0);
            return new ProductPolynomials([.. Enumerable.Repeat(constantOnly, dimension)], term.Set, degree: 0, constant: 1);
        }

        var tables = reference.Patches.ConvertAll(patch => patch.Table);
        var points = Tables.Join(tables, firstRow: 0, rows: dimension);
        var remainders = Tables.Join(tables, firstRow: dimension, rows: dimension);
        if (dimension > 1 && term.Set == IndexSet.Total && GradedProducts(dimension, degree) <= MostGradedProducts)
        {
            return TryFitToSubset(points, remainders, roots, degree)
                ?? MultivariateStieltjes.Fit(points, remainders, roots, degree, vanishing);
        }

        // Products of the marginals' polynomials. They are orthonormal only under a product measure.
        var marginals = new Recurrence[dimension];
        for (int i = 0; i < dimension; i++)
        {
            marginals[i] = Stieltjes.Fit(points.Row(i), remainders.Row(i), roots, degree);
        }

        return new ProductPolynomials(marginals, term.Set, degree, constant: 1 / Norms.Normalise(roots));
    }

    /// <summary>The fit to some of the nodes; null if that saves less than half of them, or cannot be trusted.</summary>
    private static GradedPolynomials? TryFitToSubset(Matrix points, Matrix remainders, double[] roots, int degree)
    {
        int count = roots.Length;
        if (count <= 2 * SubsetNodes)
        {
            return null;
        }

        double share = (double)SubsetNodes / count;
        int[] subset = [.. Enumerable.Range(0, count).Where(m => (m * GoldenSection % 1) < share)];
        double scale = Math.Sqrt((double)count / subset.Length);
        var subsetRoots = Array.ConvertAll(subset, m => roots[m] * scale);
        if (!HasWeight(subsetRoots))
        {
            return null;
        }

        var fitted = MultivariateStieltjes.Fit(points.Pick(subset), remainders.Pick(subset), subsetRoots, degree, DoubtfulOnSubset);
        return fitted.IsDeficient ? null : fitted;
    }

    /// <summary>The number of variables, times that of the monomials of the degree below the highest.</summary>
    private static double GradedProducts(int dimension, int degree)
    {
        double monomials = 1;
        for (int n = 1; n < degree; n++)
        {
            monomials = monomials * (n + dimension - 1) / n;
        }

        return dimension * monomials;
    }

    private static bool HasWeight(double[] roots) => TensorPrimitives.Max<double>(roots) > LeastRoot;

    /// <summary>|e| times the square root of the inner product's weight, at each node.</summary>
    private static double[] RootsOfWeights(ReferenceRule reference, Term term)
    {
        var roots = reference.Sizes(term);
        int node = 0;
        foreach (var weights in reference.InnerWeights)
        {
            foreach (double weight in weights)
            {
                roots[node++] *= Math.Sqrt(weight);
            }
        }

        return roots;
    }
}
