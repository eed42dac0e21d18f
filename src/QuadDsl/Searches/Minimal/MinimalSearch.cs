using System.Collections.Concurrent;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>
/// Runs seeded descents in parallel. The result is that of the first to reach the estimate, or else
/// the smallest with ties to the earliest, so it does not depend on the thread count.
/// </summary>
internal static class MinimalSearch
{
    private const long MostJacobianEntries = 100_000_000;

    public static QuadratureRule Run(ISpace space, QuadratureOptions options, Func<RuleRequest, QuadratureRule> startingRule)
    {
        var request = new RuleRequest(space, options, RuleKind.Minimal);
        var (domain, basis, start) = (request.Domain, request.Basis, startingRule(request));
        int moving = Linearisation.Moving(domain).Length, freedom = moving - domain.Factors.Count(factor => factor is SphereMeasure);
        if (moving == 0 || (long)basis.Count * start.Count * (moving + 1) > MostJacobianEntries)
        {
            return start.WithWarning(moving == 0
                ? "The measure is discrete, so its nodes cannot move: this is the pruned rule."
                : $"Moving {start.Count} nodes in {moving} variables passes the limit of {MostJacobianEntries} derivatives: this is the pruned rule.");
        }

        int estimate = (basis.Count + freedom) / (freedom + 1), firstToReach = int.MaxValue, least = start.Count, finished = 0;
        var (walls, best, gate) = (new Walls(domain), new QuadratureRule?[Math.Min(options.Effort, 1_000_000)], new Lock());
        string? fault = null;
        var quiet = options with { Progress = null };
        var runs = Partitioner.Create(Enumerable.Range(0, best.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(runs, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, run =>
        {
            try
            {
                if (run < Volatile.Read(ref firstToReach))
                {
                    Search(run);
                }
            }
            catch (Exception error) when (error is OperationCanceledException or NoRuleException or InvalidProblemException)
            {
                // The other searches, or the starting rule, still stand.
            }
            catch (Exception error)
            {
                fault = error.Message;
            }
        });

        var rule = firstToReach < best.Length ? best[firstToReach]! : best.Prepend(start).OfType<QuadratureRule>().MinBy(found => found.Count)!;
        return options.Cancellation.IsCancellationRequested ? rule.WithWarning("The search was cancelled: this is the smallest rule found so far.")
            : fault is not null ? rule.WithWarning($"A search failed ({fault}): this is the smallest rule found.")
            : rule;

        void Search(int run)
        {
            var own = new RuleRequest(space, quiet, RuleKind.Minimal, run + 1);
            var first = run == 0 ? start : startingRule(own);
            own.Draws.Offered = first.Evidence.Samples;
            foreach (var smaller in new Descent(own, walls, estimate, run, options.Cancellation).From(first).Prepend(first))
            {
                lock (gate)
                {
                    (best[run], least) = (smaller, Math.Min(least, smaller.Count));
                    firstToReach = smaller.Count <= estimate ? Math.Min(firstToReach, run) : firstToReach;
                    Report();
                    if (run > firstToReach)
                    {
                        break;
                    }
                }
            }

            lock (gate)
            {
                finished++;
                Report();
            }
        }

        void Report() => options.Progress?.Report(new($"Down to {least} nodes (N = {basis.Dimension}, estimate {start.EstimatedLeastCount})", finished, best.Length));
    }
}
