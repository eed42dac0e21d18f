using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// One space of polynomials under a product measure. Products of each variable's own orthonormal
/// polynomials are orthonormal, so no rule in all the variables is needed.
/// </summary>
internal sealed class ProductMethod : IMomentMethod
{
    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        if (!problem.Product.IsProduct
            || problem.Specification is not { Terms: [{ Degree: not null, IsComplex: false } term], Rows: [{ IsConstant: true } factor] }
            || !double.IsNormal(factor.Value) || problem.Separable is null)
        {
            return null;
        }

        var polynomials = Products(problem.Product, term, factor.Value, cancellation);
        try
        {
            return polynomials is null ? null : Separated(problem, reference: null, new DeclaredBasis([term], [polynomials]), cancellation);
        }
        catch (InvalidProblemException error)
            when (error.InnerException is IntegrationException && AdaptiveMethod.IsAffordable(problem.Domain))
        {
            // A factor may overflow or diverge where the whole does not.
            return null;
        }
    }

    /// <summary>Exact moments beside a rule that is only good enough for the inner product; null if they do not separate.</summary>
    public static IntegrationResult? TrySeparate(MomentProblem problem, ReferenceRule rough, CancellationToken cancellation)
    {
        if (problem.Separable is null)
        {
            return null;
        }

        var terms = problem.Specification.Terms;
        var polynomials = new PolynomialBasis?[terms.Count];
        for (int t = 0; t < terms.Count; t++)
        {
            if (terms[t].Degree is null)
            {
                continue;
            }

            polynomials[t] = Products(problem.Product, terms[t], 1, cancellation);
            if (polynomials[t] is null && problem.Product.Normals.Length == 0)
            {
                polynomials[t] = PolynomialFit.Guess(rough).Polynomials[t];
            }

            if (polynomials[t] is null)
            {
                return null;
            }
        }

        return Separated(problem, rough, new DeclaredBasis(terms, polynomials), cancellation);
    }

    private static IntegrationResult Separated(
        MomentProblem problem,
        ReferenceRule? reference,
        DeclaredBasis basis,
        CancellationToken cancellation)
    {
        var moments = new RowMoments(basis.Rows);
        problem.Separable!.AddTo(moments, basis, cancellation);
        return new IntegrationResult(problem, reference, basis, moments);
    }

    /// <summary>Polynomials that are orthonormal when multiplied by a constant; null if a marginal has none.</summary>
    private static ProductPolynomials? Products(ProductMeasure product, Term term, double factor, CancellationToken cancellation)
    {
        // Only the total degree is unchanged when correlated variables are made independent.
        if (term.Set != IndexSet.Total && product.Normals.Length > 0)
        {
            return null;
        }

        int degree = term.Degree!.Value;
        var recurrences = Array.ConvertAll(product.Marginals, marginal => marginal!.Polynomials(degree, undamped: false, cancellation));
        if (Array.Exists(recurrences, recurrence => recurrence is null))
        {
            return null;
        }

        double constant = recurrences.Aggregate(1 / factor, (value, recurrence) => value / Math.Sqrt(recurrence!.Mass));
        return double.IsNormal(constant * constant)
            ? new ProductPolynomials(recurrences!, term.Set, degree, constant, product.Normals)
            : null;
    }
}
