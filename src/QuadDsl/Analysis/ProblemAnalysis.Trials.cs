using QuadDsl.Analysis;
using QuadDsl.Searches;

namespace QuadDsl;

// The paper's procedure itself: one rule, the loop until one succeeds, and statistics of many.
public sealed partial class ProblemAnalysis
{
    /// <summary>The outcomes of a run are all kept for their quantiles, and so many take about 500 MB.</summary>
    internal const int MostTrials = 10_000_000;

    // The paper's experiment counts a Gramian as concentrated if ‖G − I‖ is at most this.
    private const double ExperimentDeviation = 0.5;

    // The trial loop doubles its batch up to this size, so it runs at most twice the trials that it needs.
    private const int LargestBatch = 1024;

    // The normal equations lose digits. A rule that is handed out must be exact, and so gets steps of iterative refinement.
    private const int Refinements = 4;

    // A product such as 0.29 × 100 falls just short of the whole number that it stands for.
    private const double WholeNumberSlack = 1e-9;

    private TrialRunner Runner => field ??= new TrialRunner(Basis, Functional, Source, options);

    /// <summary>A least-squares rule with its diagnostics. Trial 0 has the samples of <see cref="Quadrature.Intermediate"/>.</summary>
    /// <param name="samples">M.</param>
    /// <param name="index">The trial's number; each has samples of its own.</param>
    /// <exception cref="NoRuleException">The Gramian is singular, or so nearly that the rule is not exact.</exception>
    public LeastSquaresTrial Trial(int samples, int index = 0)
    {
        RequireRoom(samples, trials: 1);
        return TryVerifiedTrial(samples, index, ExperimentDeviation, meets: _ => true)
            ?? throw new NoRuleException($"The Gramian of these {samples} samples is singular, or nearly so. Take more samples.");
    }

    /// <summary>
    /// The paper's plain trial loop: draws rules until one meets a target. <c>Quadrature.Prune</c> then takes a positive one
    /// down to N nodes.
    /// </summary>
    /// <param name="target">What the rule must meet.</param>
    /// <param name="samples">M.</param>
    /// <param name="sigma">The target's tolerance σ.</param>
    /// <param name="mostTrials">When to give up.</param>
    /// <exception cref="NoRuleException">No trial met the target.</exception>
    public LeastSquaresTrial FirstSuccess(Guarantee target, int samples, double sigma = 0.5, int mostTrials = 1000)
    {
        Require.Tolerance(sigma);
        var meets = TestFor(target, sigma);
        RequireRoom(samples, mostTrials);
        int first = 0;
        while (first < mostTrials)
        {
            options.Progress?.Report(new QuadratureProgress("Running trials", first, mostTrials));
            int count = Math.Min(Math.Clamp(first, 1, LargestBatch), mostTrials - first);
            foreach (var (offset, outcome) in Runner.Run(samples, first, count, sigma).Index())
            {
                if (meets(outcome) && TryVerifiedTrial(samples, first + offset, sigma, meets) is { } trial)
                {
                    return trial;
                }
            }

            first += count;
        }

        throw new NoRuleException(
            $"None of {mostTrials} least-squares rules on {samples} samples met the target {target}. "
            + "Take more samples, or use Quadrature.Positive.");
    }

    /// <summary>One cell of the paper's experiment. The result does not depend on the thread count.</summary>
    /// <param name="samples">M.</param>
    /// <param name="trials">The number of independent rules.</param>
    public TrialSummary RunTrials(int samples, int trials)
    {
        RequireRoom(samples, trials);
        return TrialStatistics.Of(Runner.Run(samples, first: 0, trials, ExperimentDeviation));
    }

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
        Require.Tolerance(sigma);
        Require.Probability(xi);
        RequireRoom(mostSamples, trials);
        int allowedFailures = (int)((xi * trials) + WholeNumberSlack);
        Dictionary<Guarantee, int> sufficed = [];
        List<Guarantee> unmet = [.. Enum.GetValues<Guarantee>()];
        for (double size = Dimension; size <= mostSamples && unmet.Count > 0; size *= Math.Sqrt(2))
        {
            int samples = (int)Math.Round(size);
            options.Progress?.Report(new QuadratureProgress("Running trials", samples, mostSamples));
            foreach (var guarantee in MetOftenEnough(unmet, samples, sigma, trials, allowedFailures))
            {
                sufficed[guarantee] = samples;
                unmet.Remove(guarantee);
            }
        }

        return sufficed;
    }

    /// <summary>The targets that no more than the allowed number of trials fail.</summary>
    private List<Guarantee> MetOftenEnough(List<Guarantee> targets, int samples, double sigma, int trials, int allowedFailures)
    {
        // A batch is just large enough to rule out every target at once, even if one trial succeeds by luck.
        int batch = allowedFailures + 2;
        var failures = new int[targets.Count];
        for (int first = 0; first < trials && failures.Min() <= allowedFailures; first += batch)
        {
            var outcomes = Runner.Run(samples, first, Math.Min(batch, trials - first), sigma);
            for (int k = 0; k < targets.Count; k++)
            {
                failures[k] += outcomes.Length - outcomes.Count(TestFor(targets[k], sigma));
            }
        }

        return [.. targets.Where((_, k) => failures[k] <= allowedFailures)];
    }

    private Func<TrialOutcome, bool> TestFor(Guarantee target, double sigma) => target switch
    {
        Guarantee.Gramian => outcome => outcome.IsConcentrated,
        Guarantee.RelativeError => outcome => outcome.RelativeError <= sigma,
        Guarantee.AbsoluteError => outcome => outcome.AbsoluteError <= sigma,
        Guarantee.Stability => StabilityTest(sigma),
        Guarantee.Positivity => outcome => outcome.IsPositive,
        _ => throw new InvalidProblemException($"There is no guarantee {target}."),
    };

    private Func<TrialOutcome, bool> StabilityTest(double sigma)
    {
        double bound = (1 + sigma) * ReferenceMean.Value;
        return outcome => double.IsFinite(bound) && outcome.WeightedSum <= bound;
    }

    private void RequireRoom(int samples, int trials)
    {
        Require.Positive("The number of samples", samples);
        Require.That(trials is > 0 and <= MostTrials, "The number of trials", trials, $"from 1 to the limit of {MostTrials}");
        SampleDraws.RequireRoom(Basis, samples);
    }

    /// <summary>Runs one trial with refined weights; null unless it meets the test and its rule is verified to be exact.</summary>
    private LeastSquaresTrial? TryVerifiedTrial(int samples, int index, double sigma, Func<TrialOutcome, bool> meets)
    {
        var trial = new Trial(Basis, Functional, Source);
        var outcome = trial.Run(samples, Analysis.Trial.Stream(options.Seed, samples, index), sigma, Refinements);
        options.Cancellation.ThrowIfCancellationRequested();
        if (outcome.IsSingular || !meets(outcome))
        {
            return null;
        }

        var request = new RuleRequest(space, options with { Progress = null }, RuleKind.Intermediate);
        request.Draws.Offered = samples;
        var rule = request.Verifier.Verify(trial.Samples.Points, trial.Weights.ToArray(), RuleRoute.LeastSquares);
        return rule is null ? null : new LeastSquaresTrial(Basis, index, trial, outcome, rule, Evaluator);
    }
}
