using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;
using QuadDsl.Sampling;

namespace QuadDsl.Spaces;

/// <summary>A declaration after set-up: measure → reference rule → orthonormal basis → moments.</summary>
internal sealed partial class Problem
{
    /// <summary>The most variables that are integrated adaptively.</summary>
    private const int MostAxes = 3;

    private readonly bool balanced;
    private bool? isConcentrated;

    /// <summary>Sets up the paper's problem, or else one whose inner product is balanced (see <see cref="Balancing"/>).</summary>
    public Problem(Evaluator evaluator, Declaration declaration, CancellationToken cancellation, bool balanced = false)
    {
        this.balanced = balanced;
        if (declaration.Terms.Count == 0)
        {
            throw new InvalidProblemException("The basis is empty: its ranges and filters leave no function.");
        }

        (Evaluator, Declaration) = (evaluator, declaration);
        DeclaredCount = MultiIndices.Count(declaration.Terms, declaration.Variables.Count);
        Domain = new(declaration);
        Specification = Specification.Of(declaration, evaluator.TraceBasis(declaration));
        Product = new(Domain, balanced);

        var separable = Domain.Dimension > 1 ? SeparableMoments.TryPlan(Product, Specification, declaration.Integrals) : null;
        if (separable is not null && OrthonormalProducts(cancellation) is { } products)
        {
            (Declared, Basis) = (new(declaration.Terms, [products]), new(products.Count));
        }
        else
        {
            (Reference, Declared) = BuildReference(separable is not null, cancellation);
            (separable, Declared) = Reference.IsQuasiRandom && separable is not null && MarginalProducts(cancellation) is { } basis ? (separable, basis) : (null, Declared);
            Basis = OrthonormalBasis.Of(Declared, Reference, cancellation);
        }

        IsSquareIntegrable = References.All(reference => reference.Integrability == Integrability.Square);
        HasQuasiRandomMoments = Reference is { IsQuasiRandom: true } && separable is null && declaration.Integrals.Count > 0;
        ComplexFrame = Declared.IsComplex ? new(Declared, Basis) : null;
        Functional = Functional.Of(this, Moments(separable, cancellation));
        Laws = new(this, fine: false);
        FineLaws = Laws.IsAtomic ? new(this, fine: true) : Laws;
    }

    public Evaluator Evaluator { get; }

    public Declaration Declaration { get; }

    public Domain Domain { get; }

    public Specification Specification { get; }

    public ProductMeasure Product { get; }

    /// <summary>The rule that stands for the measure; null if the basis is orthonormal products, which need none.</summary>
    public Reference? Reference { get; }

    public DeclaredBasis Declared { get; }

    /// <summary>The number of functions that the declaration lists.</summary>
    public int DeclaredCount { get; }

    /// <summary>φ: real and orthonormal, spanning V and its conjugate.</summary>
    public OrthonormalBasis Basis { get; }

    /// <summary>ψ: orthonormal in V, if that is complex.</summary>
    public ComplexFrame? ComplexFrame { get; }

    public Functional Functional { get; }

    /// <summary>The laws to draw candidate nodes from.</summary>
    public SamplingLaws Laws { get; }

    /// <summary>The laws to draw from where the samples themselves are the result, and should seldom coincide.</summary>
    public SamplingLaws FineLaws { get; }

    /// <summary>N: the dimension of V.</summary>
    public int Dimension => ComplexFrame?.Count ?? Basis.Count;

    /// <summary>Whether V is closed under conjugation, so that φ is a basis of it.</summary>
    public bool IsClosed => Dimension == Basis.Count;

    /// <summary>Whether V lies in L², as the paper's quantities need.</summary>
    public bool IsSquareIntegrable { get; }

    /// <summary>Whether rules need a balanced inner product to be exact on the highest powers of the polynomials.</summary>
    public bool IsUnbalanced => References.Any(reference => reference is { Integrability: Integrability.Square, IsQuasiRandom: false, IsUnbalanced: true });

    /// <summary>See <see cref="Conditioning.IsConcentrated"/>.</summary>
    public bool IsConcentrated => isConcentrated ??= Conditioning.IsConcentrated(this);

    /// <summary>The rules that define the inner product.</summary>
    private IEnumerable<Reference> References => Reference is null ? Product.Marginals.Distinct().Select(marginal => marginal!.Fit(Specification.Degree).Reference) : [Reference];

    public bool HasQuasiRandomMoments { get; }

    private bool IsOnSphere => Array.Exists(Domain.Factors, factor => factor is SphereMeasure);

    public string Name(int function) => Declared.Name(Declared.Functions[function], Domain.Names);

    /// <summary>A reference rule with about this many nodes or more, where the measure is continuous.</summary>
    public Reference FinerReference(int count, CancellationToken cancellation)
    {
        int axes = Domain.Factors.Sum(factor => factor.IsDiscrete ? 0 : factor.AxisCount);
        double growth = Math.Pow((double)count / Reference!.Count, 1.0 / axes);
        return axes == 0 || growth < 1.5 || Reference.IsQuasiRandom ? Reference
            : Reference.Integrator is { } integrator
                ? AdaptiveReference.Build(integrator.Chart, Specification, Domain.Text, IsOnSphere, balanced, cancellation, (int)Math.Min(150, growth * integrator.Order)).Reference
            : ExactReference.TryBuild(Domain, Specification, 1, balanced, cancellation, 2 * (int)Math.Min(150, growth * (Specification.Degree + 1))) ?? Reference;
    }

    /// <summary>The basis, if it is one space of polynomials under a product measure: products of each variable's own.</summary>
    private ProductPolynomials? OrthonormalProducts(CancellationToken cancellation) =>
        Product.IsProduct && Specification is { Terms: [{ Degree: not null, IsComplex: false } term], Rows: [{ IsConstant: true, Value: not 0 } factor] }
        && double.IsFinite(factor.Value)
            ? Products(term, factor.Value, cancellation)
            : null;

    private DeclaredBasis? MarginalProducts(CancellationToken cancellation)
    {
        PolynomialBasis?[] polynomials = [.. Declaration.Terms.Select((term, t) => term.Degree is null ? null
            : Products(term, 1, cancellation) ?? (Product.Normals.Length == 0 ? Reference!.Guess().Polynomials[t] : null))];
        return Declaration.Terms.Zip(polynomials).All(pair => pair.First.Degree is null || pair.Second is not null) ? new(Declaration.Terms, polynomials) : null;
    }

    private ProductPolynomials? Products(Term term, double factor, CancellationToken cancellation)
    {
        if (term.Set != IndexSet.Total && Product.Normals.Length > 0)
        {
            return null;
        }

        var recurrences = Array.ConvertAll(Product.Marginals, marginal => marginal!.Polynomials(term.Degree!.Value, undamped: false, cancellation));
        return Array.TrueForAll(recurrences, recurrence => recurrence is not null)
            ? new(recurrences!, term.Set, term.Degree!.Value, recurrences.Aggregate(1 / factor, (constant, recurrence) => constant / Math.Sqrt(recurrence!.Mass)), Product.Normals)
            : null;
    }

    private (Reference, DeclaredBasis) BuildReference(bool separates, CancellationToken cancellation)
    {
        if (Domain.Factors is not [LawMeasure] && ExactReference.TryBuild(Domain, Specification, DeclaredCount, balanced, cancellation) is { } exact)
        {
            return (exact, exact.Fit(IsOnSphere, cancellation));
        }

        // Where adaptive or separated integrals can give full accuracy, Gauss products must too.
        var most = CanIterate || separates ? (3e5, 2e-13) : (Math.Min(2e6, 2e8 / DeclaredCount), 1e-5);
        if (Domain.AxisCount >= 3 && SmoothReference.TryBuild(Domain, Specification, most, balanced, IsOnSphere, cancellation) is { } smooth)
        {
            return smooth;
        }

        return CanIterate
            ? AdaptiveReference.Build(Domain.Chart(), Specification, Domain.Text, IsOnSphere, balanced, cancellation)
            : QuasiRandomReference.Build(Domain, Product, Specification, DeclaredCount, cancellation);
    }

    /// <summary>Whether iterated integration is affordable, taking 60 nodes for a continuous axis.</summary>
    private bool CanIterate => Domain.AxisCount <= MostAxes || Domain.Factors.Aggregate(1.0, (nodes, factor) => nodes * factor switch
    {
        LawMeasure { IsDiscrete: true, IsIndependent: true } law => law.Axis.Upper.Value - law.Axis.Lower.Value + 1,
        _ => factor.Cells.Count * Math.Pow(60, factor.AxisCount),
    }) <= 2e6;
}
