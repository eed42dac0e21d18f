using QuadDsl.Declarations;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Which inner product the basis is made orthonormal in.</summary>
internal enum InnerProduct
{
    /// <summary>That of the measure μ, as in the paper.</summary>
    Measure,

    /// <summary>That of μ damped by its ℓ₁ Lewis weights: see <see cref="Balancing"/>.</summary>
    Balanced,
}

/// <summary>
/// What an <see cref="IMomentMethod"/> is asked: integrands under a measure, and the structure that several methods
/// look at.
/// </summary>
internal sealed class MomentProblem
{
    private readonly Lazy<SeparableMoments?> separable;

    public MomentProblem(Domain domain, Specification specification, InnerProduct innerProduct)
    {
        Domain = domain;
        Specification = specification;
        IsBalanced = innerProduct == InnerProduct.Balanced;
        Product = new ProductMeasure(domain, IsBalanced);
        separable = new Lazy<SeparableMoments?>(() => domain.Dimension > 1 ? SeparableMoments.TryPlan(this) : null);
    }

    public Domain Domain { get; }

    public Specification Specification { get; }

    public bool IsBalanced { get; }

    /// <summary>The variables that are independent of all others.</summary>
    public ProductMeasure Product { get; }

    /// <summary>The moments as products of one-variable integrals; null if they do not separate.</summary>
    public SeparableMoments? Separable => separable.Value;

    /// <summary>Whether some polynomials are bound to vanish on the domain.</summary>
    public bool IsOnSphere => Array.Exists(Domain.Factors, factor => factor is SphereMeasure);
}
