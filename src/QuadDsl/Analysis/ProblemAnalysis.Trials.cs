using QuadDsl.Analysis;
using QuadDsl.Bases;
using QuadDsl.Searches;
using QuadDsl.Spaces;

namespace QuadDsl;

// The paper's procedure itself: one rule, the loop until one succeeds, and statistics of many.
public sealed partial class ProblemAnalysis
{
    internal const int MostTrials = 10_000_000;

    private TrialRunner Runner => field ??= Source is var source ? new(() => new(Problem, Functional, source), options) : null!;

    /// <summary>A least-squares rule with its diagnostics. Trial 0 has the samples of <see cref="Quadrature.Intermediate"/>.</summary>
    /// <param name="samples">M.</param>
    /// <param name="index">The trial's number; each has samples of its own.</param>
    /// <exception cref="NoRuleException">The Gramian is singular, or so nearly that the rule is not exact.</exception>
    public LeastSquaresTrial Trial(int samples, int index = 0) =>
        TryTrial(Room(samples, 1), index, 0.5, _ => true) ?? throw new NoRuleException($"The Gramian of these {samples} samples is singular, or nearly so. Take more samples.");

    /// <summary>The paper's plain trial loop: draws rules until one meets a target. <c>Quadrature.Prune</c> then takes a positive one down to N nodes.</summary>
    /// <param name="target">What the rule must meet.</param>
    /// <param name="samples">M.</param>
    /// <param name="sigma">The target's tolerance σ.</param>
    /// <param name="mostTrials">When to give up.</param>
    /// <exception cref="NoRuleException">No trial met the target.</exception>
    public LeastSquaresTrial FirstSuccess(Guarantee target, int samples, double sigma = 0.5, int mostTrials = 1000)
    {
        Require(sigma, 0.5);
        var meets = Test(target, sigma);
        for (int first = 0, count; first < mostTrials || first == 0; first += count)
        {
            count = Math.Min(Math.Clamp(first, 1, 1024), mostTrials - first);
            options.Progress?.Report(new("Running trials", first, mostTrials));
            foreach (var (offset, _) in Runner.Run(Room(samples, mostTrials), first, count, sigma).Index().Where(entry => meets(entry.Item)))
            {
                if (TryTrial(samples, first + offset, sigma, meets) is { } trial)
                {
                    return trial;
                }
            }
        }

        throw new NoRuleException($"None of {mostTrials} least-squares rules on {samples} samples met the target {target}. Take more samples, or use Quadrature.Positive.");
    }

    /// <summary>One cell of the paper's experiment. The result does not depend on the thread count.</summary>
    /// <param name="samples">M.</param>
    /// <param name="trials">The number of independent rules.</param>
    public TrialSummary RunTrials(int samples, int trials) => TrialRunner.Summarise(Runner.Run(Room(samples, trials), 0, trials, 0.5));

    /// <summary>
    /// For each guarantee, the first M on a ladder from N upwards, in steps of √2, at which all but a share ξ of
    /// some trials met it. A guarantee that was not met up to <paramref name="mostSamples"/> is left out.
    /// </summary>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="xi">The share ξ of trials that may fail.</param>
    /// <param name="trials">The number of trials at each M.</param>
    /// <param name="mostSamples">The top of the ladder.</param>
    public IReadOnlyDictionary<Guarantee, int> SamplesThatSufficed(double sigma, double xi, int trials, int mostSamples)
    {
        Require(sigma, xi);
        Room(mostSamples, trials);
        int allowed = (int)((xi * trials) + 1e-9);
        Dictionary<Guarantee, int> sufficed = [];
        for (double size = Dimension; size <= mostSamples && sufficed.Count < Enum.GetValues<Guarantee>().Length; size *= Math.Sqrt(2))
        {
            int samples = (int)Math.Round(size);
            options.Progress?.Report(new("Running trials", samples, mostSamples));
            var failures = Enum.GetValues<Guarantee>().Except(sufficed.Keys).ToDictionary(target => target, _ => 0);
            for (int first = 0; first < trials && failures.Values.Min() <= allowed; first += allowed + 2)
            {
                var outcomes = Runner.Run(samples, first, Math.Min(allowed + 2, trials - first), sigma);
                failures = failures.ToDictionary(entry => entry.Key, entry => entry.Value + outcomes.Length - outcomes.Count(Test(entry.Key, sigma)));
            }

            foreach (var entry in failures.Where(entry => entry.Value <= allowed))
            {
                sufficed[entry.Key] = samples;
            }
        }

        return sufficed;
    }

    private Func<TrialOutcome, bool> Test(Guarantee target, double sigma) => target switch
    {
        Guarantee.Gramian => outcome => outcome.IsConcentrated,
        Guarantee.RelativeError => outcome => outcome.RelativeError <= sigma,
        Guarantee.AbsoluteError => outcome => outcome.AbsoluteError <= sigma,
        Guarantee.Stability when (1 + sigma) * ReferenceMean.Value is var bound => outcome => double.IsFinite(bound) && outcome.WeightedSum <= bound,
        Guarantee.Positivity => outcome => outcome.IsPositive,
        _ => throw new InvalidProblemException($"There is no guarantee {target}."),
    };

    private int Room(int samples, int trials)
    {
        Checked(samples, "The number of samples", samples > 0, "positive");
        Checked(trials, "The number of trials", trials is > 0 and <= MostTrials, $"from 1 to the limit of {MostTrials}");
        SampleDraws.RequireRoom(Problem.Basis, samples);
        return samples;
    }

    private LeastSquaresTrial? TryTrial(int samples, int index, double sigma, Func<TrialOutcome, bool> meets)
    {
        var trial = new Trial(Problem, Functional, Source);
        var outcome = trial.Run(samples, Analysis.Trial.Stream(options.Seed, samples, index), sigma, refinements: 4);
        var request = new RuleRequest(space, options with { Progress = null }, RuleKind.Intermediate);
        request.Draws.Offered = samples;
        return !outcome.IsSingular && meets(outcome) && request.Verifier.Verify(trial.Samples.Points, trial.Weights.ToArray(), RuleRoute.LeastSquares) is { } rule
            ? new(Problem, index, trial, outcome, rule, Cloud)
            : null;
    }
}
