using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace QuadDsl.Analysis;

/// <summary>Runs numbered trials on several threads. An outcome depends only on the seed, M and the trial's number.</summary>
internal sealed class TrialRunner(Func<Trial> create, QuadratureOptions options)
{
    private readonly ConcurrentStack<Trial> idle = [];

    public static TrialSummary Summarise(TrialOutcome[] outcomes)
    {
        double Quantile(Func<TrialOutcome, double> figure, double share)
        {
            var values = Array.ConvertAll(outcomes, outcome => figure(outcome));
            Array.Sort(values);
            double place = share * (values.Length - 1), below = values[(int)place], above = values[(int)Math.Ceiling(place)];
            return below == above ? below : double.Lerp(below, above, place % 1);
        }

        return new(
            outcomes.Count(outcome => outcome.IsConcentrated) / (double)outcomes.Length,
            Quantile(outcome => outcome.Sum, 0.5),
            Quantile(outcome => outcome.RelativeError, 0.5),
            Quantile(outcome => outcome.AbsoluteError, 0.5),
            Quantile(outcome => outcome.LargestWeight, 0.95),
            outcomes.Count(outcome => outcome.IsPositive) / (double)outcomes.Length,
            outcomes.Count(outcome => outcome.IsSingular));
    }

    /// <param name="samples">M.</param>
    /// <param name="first">The number of the first trial.</param>
    /// <param name="count">How many to run.</param>
    /// <param name="deviation">The bound on ‖G − I‖ to test.</param>
    public TrialOutcome[] Run(int samples, int first, int count, double deviation)
    {
        var outcomes = new TrialOutcome[count];
        int taken = 0, batch = Math.Clamp(4096 / samples, 1, 64);
        void Work(int thread)
        {
            var trial = idle.TryPop(out var known) ? known : create();
            for (int start; (start = Interlocked.Add(ref taken, batch) - batch) < count;)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                for (int index = start; index < Math.Min(start + batch, count); index++)
                {
                    outcomes[index] = trial.Run(samples, Trial.Stream(options.Seed, samples, first + index), deviation);
                }
            }

            idle.Push(trial);
        }

        try
        {
            int threads = Math.Min(options.Threads, (count + batch - 1) / batch);
            Parallel.For(0, threads, new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation }, Work);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        return outcomes;
    }
}
