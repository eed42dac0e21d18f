using System.Collections.Immutable;
using QuadDsl.Analysis;
using QuadDsl.Bases;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Searches;
using QuadDsl.Spaces;

namespace QuadDsl;

/// <summary>
/// The theory of Bělík, Narayan and Turnage for one problem and sampler: whether randomized least
/// squares is well posed, how many samples it needs, and its trials. Each result is computed when it
/// is first asked for. Use an instance from one thread at a time.
/// </summary>
public sealed partial class ProblemAnalysis
{
    private readonly ISpace space;
    private readonly QuadratureOptions options;
    private readonly SamplingDensity? density;

    /// <summary>Sets the problem up.</summary>
    /// <param name="space">The declaration. Its functions must be square-integrable.</param>
    /// <param name="options">The sampler and θ; the seed and threads of trials; moments in place of the declared functional.</param>
    /// <param name="density">A sampler of the caller's own, in place of that of the options.</param>
    public ProblemAnalysis(ISpace space, QuadratureOptions? options = null, SamplingDensity? density = null)
    {
        var request = new RuleRequest(space, options, RuleKind.Intermediate);
        var problems = space.Space.Problems;
        var problem = request.Functional.IsGiven ? problems.OnDeclaredFunctions(request.Cancellation) : problems.OnMeasure(request.Cancellation);
        (this.space, this.options, this.density, Problem, Functional) = (space, request.Options, density, problem, request.Functional);

        // This refuses a space outside L².
        _ = space.Space.SquareIntegrable;
        FunctionalNorm = Functional.IsZero ? 0 : Functional.Norm;
        if (density?.Variables is { } names && !names.SequenceEqual(Problem.Domain.Names))
        {
            throw new InvalidProblemException($"The sampling density's variables are {string.Join(", ", names)}, but the problem's are {string.Join(", ", Problem.Domain.Names)}.");
        }
    }

    /// <summary>N.</summary>
    public int Dimension => Problem.Basis.Dimension;

    /// <summary>‖𝓛‖ = ‖L‖.</summary>
    public double FunctionalNorm { get; }

    /// <summary>Why the values of k and L may have few digits, a sentence each.</summary>
    public ImmutableArray<string> Warnings => [.. Caveats()];

    /// <summary>Whether τ² is positive wherever k is, as every theorem assumes.</summary>
    public Finding Coverage => field ??= density is null ? new(Verdict.Holds, "This sampler's density is positive wherever k is.") : Covers();

    /// <summary>Whether V is closed under conjugation, 𝓛 is real-preserving and L ≥ 0: then the limiting weights are nonnegative.</summary>
    public Finding NonnegativePair => field ??= IsNonnegative();

    /// <summary>Whether Q is finite and J·p_J → 0, which gives the weights relative accuracy.</summary>
    public Finding RelativeAdmissibility => field ??= Uncovered()
        ?? (FunctionalNorm > 0 ? Conditions.Relative : new(Verdict.Undecided, "The functional is zero, so cos γ is not defined."));

    /// <summary>Whether Q is finite and J·q_J → 0, which gives the weights absolute accuracy.</summary>
    public Finding AbsoluteAdmissibility => field ??= Uncovered() ?? Conditions.Absolute;

    /// <summary>Whether |ω|/W is sub-exponential under the sampler, which bounds the condition number.</summary>
    public Finding ReferenceWeightConcentration => field ??= FunctionalNorm > 0 ? Conditions.Concentration : new(Verdict.Holds, "The functional is zero, and so is ω.");

    internal Problem Problem { get; }

    internal Functional Functional { get; }

    internal Survey Survey => field ??= Survey.Of(new(Problem, Functional, density?.Expression), options.Cancellation);

    internal SampleSource Source => field ??= density is null
        ? new(Problem.Laws.Fine, Functional, options.Sampler, options.Theta)
        : new(Problem.Laws.Fine, Functional, (points, result) => density.Evaluate(Problem.Domain.Names, points, result));

    internal Cloud Cloud => field ??= new(Problem, Functional, Source);

    internal List<CloudNode> Nodes => field ??= Cloud.Nodes(Survey, options.Cancellation);

    /// <summary>The sampler in effect; null for the caller's own.</summary>
    private Sampler? Sampler => density is not null ? null
        : options.Sampler == QuadDsl.Sampler.Mixture && (options.Theta == 1 || FunctionalNorm == 0) ? QuadDsl.Sampler.Induced : options.Sampler;

    private bool IsDiscrete => Array.TrueForAll(Problem.Domain.Factors, factor => factor.IsDiscrete);

    private Conditions Conditions => field ??= Sampleable(new(Survey, Sampler, isOpaque: density is { Expression: null }));

    private Ascent Ascent => field ??= new(Survey.Expressions, Cloud, Nodes);

    /// <summary>The paper's functions at a point.</summary>
    public PointAnalysis At(params ReadOnlySpan<double> point) => point.Length == Problem.Domain.Dimension
        ? Cloud.At(Tables.FromColumns(point.Length, [point.ToArray()]))[0]
        : throw new ArgumentException($"The point has {point.Length} coordinates, but the variables are {string.Join(", ", Problem.Domain.Names)}.", nameof(point));

    /// <summary>Refuses a sampler whose law has infinite mass. A numerical integral can miss a slow divergence.</summary>
    private Conditions Sampleable(Conditions conditions)
    {
        var (name, finding) = Sampler switch
        {
            null => ("This sampler", conditions.IntegrableDensity),
            QuadDsl.Sampler.Standard => ("The standard sampler", conditions.FiniteMeasure),
            QuadDsl.Sampler.Mixture => ("The mixture sampler", conditions.IntegrableReference),
            _ => ("", null),
        };
        return finding?.Verdict == Verdict.Fails ? throw new InvalidProblemException($"{name} does not exist here. {finding.Reason}.") : conditions;
    }

    private Finding? Uncovered() => Coverage.Verdict == Verdict.Fails ? Coverage : null;

    private Finding Covers()
    {
        // The threshold passes over a density that merely underflows, far out in a tail.
        var missed = Nodes.FindAll(node => node.Values.SamplingDensity == 0 && node.Values.Christoffel > 0);
        const string Failure = "The coverage condition fails: τ² is zero where k is not,";
        if (density!.Expression is not null && Survey.Decide(
            Feature.DensityZeros, site => site.Root.IsZero || !site.Density.Lower.IsZero ? true : site.Density.IsZero && !site.Root.Lower.IsZero ? false : null,
            site => $"{Failure} {site.Place}.", "τ² is positive wherever k is, apart from isolated points.") is { Verdict: not Verdict.Undecided } shown)
        {
            return shown;
        }

        return missed.Sum(node => node.Mass * node.Values.InducedDensity) > 1e-6 && (IsDiscrete || missed.Count > Nodes.Count / 1000)
            ? new(Verdict.Fails, $"{Failure} as at {Text.Point(Problem.Domain.Names, missed.MaxBy(node => node.Mass)!.Point)}.")
            : new(Verdict.Undecided, $"No region where τ² is zero and k is not was seen at {Nodes.Count} nodes, which is only a numerical check.");
    }

    private Finding IsNonnegative()
    {
        if (!Functional.IsRealPreserving)
        {
            return new(Verdict.Fails, Problem.Basis.IsClosed ? "The functional is not real on the real functions." : "The space is not closed under conjugation.");
        }

        var (expressions, representer) = (Survey.Expressions, Survey.Expressions.Representer);
        if (FunctionalNorm == 0 || new Tape(representer.Parts).Run<Interval>(expressions.Region.Box)[0].Low >= 0)
        {
            return new(Verdict.Holds, "The space is real, and the form of L shows that it is nowhere negative.");
        }

        var (depth, point) = Ascent.Maximise(values => -Math.Sign(values.Representer.Real) * values.Alignment);
        double noise = representer.IsDeclared ? 0 : Math.Clamp(representer.Noise, 1e-13, 1e-3);
        return depth > Math.Max(noise, 1e-13) ? new(Verdict.Fails, $"L is negative at {Text.Point(Problem.Domain.Names, point)}.")
            : Survey.Sites.Find(site => site is { IsWitness: true, Sign: < 0 }) is { } negative ? new(Verdict.Fails, $"L is negative {negative.Place}.")
            : Survey.Gap(Feature.RepresenterZeros) is null && (IsDiscrete || (Survey.Breaks.Count > 0 && Survey.Sites.TrueForAll(site => site.Sign > 0 || site.Representer.IsZero)))
                ? new(Verdict.Holds, "The space is real, and L is negative nowhere between its zeros.")
            : new(Verdict.Undecided, "The space is real, and a numerical search found no point where L is negative.");
    }

    private IEnumerable<string> Caveats()
    {
        if (Problem.Integration.Reference is { IsQuasiRandom: true })
        {
            yield return "The inner products come from quasi-Monte Carlo integration, so k, L and all that follows from them are estimates with a few digits.";
        }

        if (Problem.Basis.Orthonormal.Condition > 1e5)
        {
            yield return $"The declared functions are nearly dependent, so k and L are estimates with a relative error of about {Text.Of(1e-15 * Problem.Basis.Orthonormal.Condition, 1)}.";
        }
    }
}
