using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using QuadDsl.Bases;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>Runs numbered trials on several threads. An outcome depends only on the seed, M and the trial's number.</summary>
internal sealed class TrialRunner(SpaceBasis basis, Functional functional, SampleSource source, QuadratureOptions options)
{
    // A thread claims trials with about this many samples in all at a time, so that small trials do not contend for
    // the counter; but never so many trials that the threads finish far apart.
    private const int SamplesPerClaim = 4096;
    private const int MostTrialsPerClaim = 64;

    /// <summary>Trials whose tables are allocated already.</summary>
    private readonly ConcurrentStack<Trial> idle = [];

    /// <param name="samples">M.</param>
    /// <param name="first">The number of the first trial.</param>
    /// <param name="count">How many to run.</param>
    /// <param name="deviation">The bound on ‖G − I‖ to test.</param>
    public TrialOutcome[] Run(int samples, int first, int count, double deviation)
    {
        var outcomes = new TrialOutcome[count];
        int perClaim = Math.Clamp(SamplesPerClaim / samples, 1, MostTrialsPerClaim);
        int claimed = 0;
        int Claim() => Interlocked.Add(ref claimed, perClaim) - perClaim;

        void Work(int thread)
        {
            var trial = idle.TryPop(out var known) ? known : new Trial(basis, functional, source);
            for (int start = Claim(); start < count; start = Claim())
            {
                options.Cancellation.ThrowIfCancellationRequested();
                for (int index = start; index < Math.Min(start + perClaim, count); index++)
                {
                    outcomes[index] = trial.Run(samples, Trial.Stream(options.Seed, samples, first + index), deviation);
                }
            }

            idle.Push(trial);
        }

        int claims = (count + perClaim - 1) / perClaim;
        RunOnThreads(Math.Min(options.Threads, claims), Work);
        return outcomes;
    }

    /// <summary>An error reaches the caller as itself, not wrapped.</summary>
    private void RunOnThreads(int threads, Action<int> work)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation };
        try
        {
            Parallel.For(0, threads, parallel, work);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
