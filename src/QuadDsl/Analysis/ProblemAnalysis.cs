using System.Collections.Immutable;
using QuadDsl.Analysis;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Sampling;
using QuadDsl.Searches;

namespace QuadDsl;

/// <summary>
/// The theory of Bělík, Narayan and Turnage for one problem and sampler: whether randomized least
/// squares is well posed, how many samples it needs, and its trials. Each result is computed when it
/// is first asked for. Use an instance from one thread at a time.
/// </summary>
public sealed partial class ProblemAnalysis
{
    // Orthonormalising multiplies a few roundings by the condition number. Past this one, fewer than ten digits are left.
    private const double Rounding = 1e-15;
    private const double WorryingCondition = 1e5;

    private readonly ISpace space;
    private readonly QuadratureOptions options;
    private readonly SamplingDensity? density;
    private readonly IntegrationAdapter integration;

    /// <summary>Sets the problem up.</summary>
    /// <param name="space">The declaration. Its functions must be square-integrable.</param>
    /// <param name="options">The sampler and θ; the seed and threads of trials; moments in place of the declared functional.</param>
    /// <param name="density">A sampler of the caller's own, in place of that of the options.</param>
    public ProblemAnalysis(ISpace space, QuadratureOptions? options = null, SamplingDensity? density = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        this.space = space;
        this.options = (options ?? new QuadratureOptions()).Checked();
        this.density = density;
        this.options.Report("Computing moments");

        var (problem, functional) = ProblemChoice.For(RuleKind.Intermediate, space.Space.Problems, this.options);
        Domain = problem.Domain;
        Basis = problem.Basis;
        Functional = functional;
        Laws = problem.Laws;
        integration = new IntegrationAdapter(problem.Integration, Basis);
        FunctionalNorm = Functional.IsZero ? 0 : Functional.Norm;

        SampleDraws.RequireRoom(Basis, this.options.Samples ?? 0);

        // This refuses a space outside L².
        _ = space.Space.SquareIntegrable;
        density?.RequireVariables(Domain.Names);
    }

    /// <summary>N.</summary>
    public int Dimension => Basis.Dimension;

    /// <summary>‖𝓛‖ = ‖L‖.</summary>
    public double FunctionalNorm { get; }

    /// <summary>Why the values of k and L may have few digits, a sentence each.</summary>
    public ImmutableArray<string> Warnings => [.. ListWarnings()];

    internal Domain Domain { get; }

    internal SpaceBasis Basis { get; }

    internal Functional Functional { get; }

    internal SamplingLaws Laws { get; }

    /// <summary>The sampling law ρ.</summary>
    internal SampleSource Source => field ??= density is null
        ? new SampleSource(Laws.Fine, Functional, options.Sampler, options.Theta)
        : new SampleSource(Laws.Fine, Functional, (points, result) => density.Evaluate(Domain.Names, points, result));

    internal PointEvaluator Evaluator => field ??= new PointEvaluator(Basis, Functional, Source);

    // The symbolic side, which says whether a quantity is finite: expressions → their singular sites → the conditions.
    private SymbolicFunctions Functions =>
        field ??= new SymbolicFunctions(Domain, Basis, new SymbolicRepresenter(Basis, Functional, Laws), density?.Expression);

    private Singularities Singularities => field ??= Singularities.Find(Functions, Domain, Laws, integration, options.Cancellation);

    private Conditions Conditions => field ??= MakeConditions();

    // The numerical side, which estimates it if so: a fine rule for μ → a search for suprema from its nodes.
    private List<FineNode> Nodes => field ??= MakeNodes();

    private PatternSearch Search =>
        field ??= new PatternSearch(Domain, Functions.Enclosure, Evaluator, Functions.Representer.DeclaredTape, Nodes);

    /// <summary>The sampler in effect; null for the caller's own.</summary>
    private Sampler? EffectiveSampler
    {
        get
        {
            if (density is not null)
            {
                return null;
            }

            bool hasOnlyInducedPart = options.Theta == 1 || FunctionalNorm == 0;
            return options.Sampler == Sampler.Mixture && hasOnlyInducedPart ? Sampler.Induced : options.Sampler;
        }
    }

    /// <summary>The paper's functions at a point.</summary>
    public PointAnalysis At(params ReadOnlySpan<double> point)
    {
        Require.Point(point, Domain.Names);
        return Evaluator.At(Tables.FromColumns(point.Length, [point.ToArray()]))[0];
    }

    private Conditions MakeConditions()
    {
        var conditions = new Conditions(Domain, Functions, Singularities, EffectiveSampler, isDensityCode: density is { Expression: null });
        conditions.RequireSamplerExists();
        return conditions;
    }

    private List<FineNode> MakeNodes()
    {
        var representer = Functions.Representer;
        return Singularities.IsOnLine
            ? FineRule.OnMesh(integration.MeshRule(Singularities.Breakpoints, representer), Evaluator, options.Cancellation)
            : FineRule.OnAtoms(Laws.Fine.Atoms, Evaluator, representer.DeclaredTape, options.Cancellation);
    }

    private IEnumerable<string> ListWarnings()
    {
        if (Basis.HasQuasiRandomInnerProduct)
        {
            yield return "The inner products come from quasi-Monte Carlo integration, "
                + "so k, L and all that follows from them are estimates with a few digits.";
        }

        double condition = Basis.Orthonormal.Condition;
        if (condition > WorryingCondition)
        {
            yield return "The declared functions are nearly dependent, "
                + $"so k and L are estimates with a relative error of about {Text.Of(Rounding * condition, 1)}.";
        }
    }
}
