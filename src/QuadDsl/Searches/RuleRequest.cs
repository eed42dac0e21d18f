using QuadDsl.Bases;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>One call for a rule: what a search works on, its stream of samples, and the verifier that its result must pass.</summary>
internal sealed class RuleRequest
{
    /// <param name="space">The declaration.</param>
    /// <param name="options">The caller's options, not yet checked.</param>
    /// <param name="kind">What the rule must promise.</param>
    /// <param name="stream">Tells apart the random samples of several searches with one seed.</param>
    public RuleRequest(ISpace space, QuadratureOptions? options, RuleKind kind, int stream = 0)
    {
        ArgumentNullException.ThrowIfNull(space);
        Options = (options ?? new QuadratureOptions()).Checked();
        Kind = kind;
        Options.Report("Computing moments");

        var problems = space.Space.Problems;
        var onMeasure = problems.OnMeasure(Cancellation);
        var (problem, functional) = ProblemChoice.For(kind, problems, Options);
        Domain = problem.Domain;
        Basis = problem.Basis;
        Functional = functional;
        Draws = new SampleDraws(problem.Laws, Functional, Options, kind, stream);

        var source = new RuleSource([.. problem.Declaration.Sources], [.. problem.Declaration.Parameters]);
        bool isConcentrated = !Functional.IsGiven && problem == onMeasure && problems.IsConcentrated(Cancellation);
        var warnings = AccuracyWarnings.For(problem.Integration, Basis, Functional, isConcentrated, Options.Tolerance);
        var recorder = new EvidenceRecorder(kind, Options.Seed, onMeasure.Basis, source, warnings, Draws)
        {
            MomentErrorKind = Functional.IsGiven || problem.Integration.IsErrorBound ? MomentErrorKind.Bound : MomentErrorKind.Estimate,
            LogMass = Domain.Normalisation?.LogMass ?? double.NaN,
        };
        Verifier = new Verifier(Domain, Basis, Functional, kind, Options.Tolerance, recorder);
        Witness = new Witness(Basis, Functional, source, problems.OnDeclaredFunctions(Cancellation).Laws);
    }

    public QuadratureOptions Options { get; }

    public RuleKind Kind { get; }

    public CancellationToken Cancellation => Options.Cancellation;

    public Domain Domain { get; }

    public SpaceBasis Basis { get; }

    public Functional Functional { get; }

    public SampleDraws Draws { get; }

    public Verifier Verifier { get; }

    /// <summary>Explains, in the user's own functions, why there is no positive rule.</summary>
    public Witness Witness { get; }

    /// <summary>ℓ: what real weights must give on each orthonormal function.</summary>
    /// <exception cref="NoRuleException">Real weights cannot be exact.</exception>
    public double[] RealMoments() => Functional.Real ?? throw Witness.NotReal();
}
