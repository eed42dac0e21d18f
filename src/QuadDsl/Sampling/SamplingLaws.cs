using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Sampling;

/// <summary>
/// The laws f·μ of one basis, each built when it is first wanted. On a line they are the true
/// laws, by inverse distribution functions; for product polynomials, exact mixtures; elsewhere,
/// masses on the nodes of a reference rule, with respect to which the densities τ² are exact.
/// </summary>
internal sealed class SamplingLaws
{
    // With this many atoms, the few thousand draws of a least-squares rule seldom coincide.
    private const int FineAtoms = 100_000;

    // Where there is no reference rule, atoms are drawn: as many as fill a table of 160 MB, within bounds
    // that resolve a density well enough at the one end and take under a second at the other.
    private const int DrawnValues = 20_000_000;
    private const int FewestDrawnAtoms = 8192;
    private const int MostDrawnAtoms = 65536;

    private readonly IntegrationResult integration;
    private readonly Functional declared;
    private readonly bool isFine;

    /// <summary>The integrator whose panels give the true laws, if the domain is a line.</summary>
    private readonly Integrator? line;
    private readonly Lazy<PointLaw> induced;
    private readonly Lazy<PointLaw> standard;
    private readonly Lazy<PointLaw> declaredReference;
    private readonly Lazy<Atoms> atoms;

    /// <param name="integration">The rule or the marginals that stand for the measure.</param>
    /// <param name="basis">The basis.</param>
    /// <param name="declared">The declared functional.</param>
    /// <param name="isFine">Whether a reference rule is refined first.</param>
    public SamplingLaws(IntegrationResult integration, SpaceBasis basis, Functional declared, bool isFine = false)
    {
        this.integration = integration;
        this.declared = declared;
        this.isFine = isFine;
        Basis = basis;
        if (integration is { IsSquareIntegrable: true, Reference.Integrator: { Chart.IsLine: true } integrator })
        {
            line = integrator;
        }

        atoms = new Lazy<Atoms>(MakeAtoms);
        induced = new Lazy<PointLaw>(MakeInduced);
        standard = new Lazy<PointLaw>(MakeStandard);
        declaredReference = new Lazy<PointLaw>(() => MakeReference(declared));
        Fine = IsAtomic && !isFine ? new SamplingLaws(integration, basis, declared, isFine: true) : this;
    }

    public SpaceBasis Basis { get; }

    /// <summary>The laws to draw from where the samples themselves are the result, and should seldom coincide.</summary>
    public SamplingLaws Fine { get; }

    /// <summary>k μ.</summary>
    public PointLaw Induced => induced.Value;

    /// <summary>μ.</summary>
    public PointLaw Standard => standard.Value;

    public Atoms Atoms => atoms.Value;

    /// <summary>Whether the laws live on <see cref="Atoms"/>.</summary>
    public bool IsAtomic => integration.Reference is not null && line is null;

    /// <summary>Whether the laws live on atoms, and the rule that those come from has at most this many nodes.</summary>
    public bool HasAtMostAtoms(int count) => IsAtomic && integration.Reference!.Count <= count;

    /// <summary>The ends and breakpoints of a line, which no draw ever hits; none in several variables.</summary>
    public IEnumerable<double> Breakpoints()
    {
        if (integration.Reference?.Integrator is not { Chart.IsLine: true } integrator)
        {
            return [];
        }

        return integrator.Panels.SelectMany(panel => new[] { panel.Anchor.X, (panel.Opposite ?? panel.Anchor).X }).Distinct();
    }

    /// <summary>|L|/W μ.</summary>
    public PointLaw Reference(Functional functional) => functional == declared ? declaredReference.Value : MakeReference(functional);

    /// <summary>The law f·μ for any f that is computed from the points and the basis at them.</summary>
    public PointLaw Of(Func<Samples, double[]> density, string name)
    {
        double[] Density(Matrix points, Matrix values) => density(new Samples(Basis) { Points = points, Values = values }.Summarise());
        if (line is not null)
        {
            return new LineLaw(new LineSampler(line, patch => Density(Tables.Join([patch.Table], 0, 1), Basis.Values(patch)), name));
        }

        var densities = Atoms.Map(Basis, Atoms.Points, Density);
        var law = new AtomLaw(Atoms.Points, densities.Zip(Atoms.Weights, (value, weight) => double.IsFinite(value) ? value * weight : 0));
        if (!(law.Mass > 0))
        {
            throw new InvalidProblemException($"{name} is zero, so it cannot be sampled.");
        }

        return law;
    }

    private Atoms MakeAtoms()
    {
        if (integration.Reference is null)
        {
            return Atoms.Of(Basis, Induced, Math.Clamp(DrawnValues / Basis.Dimension, FewestDrawnAtoms, MostDrawnAtoms));
        }

        var reference = isFine ? integration.FinerReference(FineAtoms) : integration.Reference;
        return Atoms.Of(Basis, integration.Problem.Domain, reference);
    }

    private PointLaw MakeInduced() => integration.Reference is null
        ? new ProductLaw(integration, induced: true)
        : Of(samples => samples.Christoffel.ToArray(), "The Christoffel function");

    private PointLaw MakeReference(Functional functional) =>
        Of(samples => samples.EvaluateRepresenter(functional).ReferenceDensity.ToArray(), "The mixture sampler's |L|/W");

    private PointLaw MakeStandard()
    {
        const string Name = "The standard sampler's measure";
        if (integration.Reference is null)
        {
            return new ProductLaw(integration, induced: false);
        }

        // Atoms always have a finite mass, even where μ has not. Integrating 1 refuses such a measure.
        bool needsCheck = IsAtomic && integration.IsSquareIntegrable && MayBeInfinite(integration.Problem.Domain);
        if (needsCheck && integration.Reference.Integrator is { } integrator)
        {
            Integrator.Integrate(integrator.Chart, [new Named(Name, Node.One)], 0, CancellationToken.None);
        }

        return Of(samples => [.. Enumerable.Repeat(1.0, samples.Count)], Name);
    }

    private static bool MayBeInfinite(Domain domain) =>
        domain.Densities.Count > 0 || domain.Factors.Any(factor => factor is LawMeasure { Law: Law.Lebesgue, Axis.IsUnbounded: true });
}
