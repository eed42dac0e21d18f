using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Sampling;
using QuadDsl.Spaces;

namespace QuadDsl.Searches;

/// <summary>One call for a rule: the problem, the functional, the checked options and the stream of samples.</summary>
internal sealed class RuleRequest
{
    private RandomStream random;

    public RuleRequest(ISpace space, QuadratureOptions? options, RuleKind kind, int stream = 0)
    {
        ArgumentNullException.ThrowIfNull(space);
        (Options, Kind) = (Checked(options ?? new()), kind);
        Report("Computing moments");

        // Given moments belong to the public basis, and the intermediate rule to the paper's inner product.
        var given = Options.ComplexMoments ?? Options.Moments?.Select(moment => (Complex)moment);
        (PublicProblem, LiteralProblem) = (space.Space.Prepare(Cancellation), space.Space.PrepareLiteral(Cancellation));
        Problem = given is not null ? LiteralProblem : kind == RuleKind.Intermediate ? PublicProblem : space.Space.PrepareForRules(kind == RuleKind.Signed, Cancellation);
        Functional = given is null ? Problem.Functional : Functional.Given(Problem, [.. given]);
        random = new(Options.Seed, stream);

        // The paper's scale is N ln N. In the thousands that table is too large, and a nonnegative solve needs far less.
        int size = kind is RuleKind.Positive or RuleKind.Minimal ? Problem.Basis.Count : Problem.Dimension;
        SampleCount = Options.Samples ?? (int)Math.Min(Math.Ceiling(4 * size * Math.Log(size)) + 16, Math.Max(5 * size, 30_000_000 / size));
        RequireRoom(Problem, SampleCount);
    }

    public Problem Problem { get; }

    /// <summary>The problem whose Christoffel function the user sees.</summary>
    public Problem PublicProblem { get; }

    /// <summary>The problem whose declared functions the user sees.</summary>
    public Problem LiteralProblem { get; }

    public Functional Functional { get; }

    public QuadratureOptions Options { get; }

    public RuleKind Kind { get; }

    public CancellationToken Cancellation => Options.Cancellation;

    /// <summary>M: the size of one draw.</summary>
    public int SampleCount { get; }

    /// <summary>The points that have been offered as nodes so far.</summary>
    public long Offered { get; set; }

    /// <summary>The least residual of any rule that was refused.</summary>
    public double BestResidual { get; set; } = double.PositiveInfinity;

    public ref RandomStream Random => ref random;

    public SamplingLaws Laws => Kind == RuleKind.Intermediate ? Problem.FineLaws : Problem.Laws;

    /// <summary>Whether all the points that could be drawn are no more than a draw, and the user asked for no particular one.</summary>
    public bool TakesAllAtoms => Options is { Samples: null, Sampler: Sampler.Induced } && Laws.IsAtomic && Problem.Reference!.Count <= Math.Max(SampleCount, 2000);

    /// <summary>Whether every moment is zero to within its rounding error.</summary>
    public bool IsZero => Functional.Declared.Zip(Functional.Magnitudes).All(pair => pair.First.Magnitude <= 2e-15 * pair.Second);

    public static QuadratureOptions Checked(QuadratureOptions options) => options switch
    {
        _ when !Enum.IsDefined(options.Sampler) => throw new InvalidProblemException($"There is no sampler {options.Sampler}."),
        { Theta: not (> 0 and <= 1) } => throw new InvalidProblemException($"Theta must be above 0 and at most 1, but is {Text.Of(options.Theta)}."),
        { Samples: < 1 } => throw new InvalidProblemException($"The number of samples must be positive, but is {options.Samples}."),
        { Samples: > Limits.Samples } => throw new InvalidProblemException($"{options.Samples} samples pass the limit of {Limits.Samples}."),
        { Tolerance: not (> 0 and < 1) } => throw new InvalidProblemException($"The tolerance must lie between 0 and 1, but is {Text.Of(options.Tolerance)}."),
        { Effort: < 1 } => throw new InvalidProblemException($"The effort must be positive, but is {options.Effort}."),
        { Threads: < 1 } => throw new InvalidProblemException($"The number of threads must be positive, but is {options.Threads}."),
        { Moments: not null, ComplexMoments: not null } => throw new InvalidProblemException("Give Moments or ComplexMoments, not both."),
        _ => options,
    };

    public static void RequireRoom(Problem problem, long samples)
    {
        if (samples > Limits.Samples || samples * Math.Max(problem.Basis.Count, problem.Domain.Dimension) > Limits.TableEntries)
        {
            throw new InvalidProblemException($"{samples} samples of {problem.Basis.Count} functions pass the limit of {Limits.Samples} samples or {Limits.TableEntries} values.");
        }
    }

    public void Report(string stage, long done = 0, long total = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Options.Progress?.Report(new(stage, done, total));
    }

    /// <summary>Draws from the sampler that the options name, or from another.</summary>
    public Samples Draw(Sampler? sampler = null, int? count = null)
    {
        Report("Sampling");
        var samples = new Samples(Problem);
        new SampleSource(Problem, Laws, Functional, sampler ?? Options.Sampler, Options.Theta).Draw(count ?? SampleCount, ref random, samples);
        Offered += samples.Count;
        return samples;
    }

    /// <summary>All the atoms as samples, in an order that the seed decides, with their weights in the functional's integral.</summary>
    public (Samples Samples, double[] Integral) AllAtoms()
    {
        var (atoms, order) = (Laws.Atoms, random.Permutation(Laws.Atoms.Count));
        var samples = new Samples(Problem) { Points = atoms.Points.Pick(order) }.Evaluate();
        Array.ConvertAll(order, m => atoms.Weights[m]).CopyTo(samples.Weights);
        Offered += samples.Count;
        return (samples, Array.ConvertAll(order, m => atoms.Integral![m]));
    }
}
