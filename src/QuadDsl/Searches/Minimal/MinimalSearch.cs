using System.Collections.Concurrent;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>Runs <see cref="NodeElimination"/> in parallel from several seeded starts, and takes the best.</summary>
internal sealed class MinimalSearch
{
    // Each thread holds a Jacobian, and this one takes 800 MB.
    private const long MostJacobianEntries = 100_000_000;

    // Each run has a place in a table. More than these would never finish.
    private const int MostRuns = 1_000_000;

    private readonly ISpace space;
    private readonly QuadratureOptions options;
    private readonly Func<RuleRequest, QuadratureRule> startingRule;
    private readonly QuadratureRule start;
    private readonly BoundaryConstraints constraints;
    private readonly EliminationResults results;
    private readonly int estimate;
    private readonly int runs;

    private MinimalSearch(ISpace space, RuleRequest request, Func<RuleRequest, QuadratureRule> startingRule, QuadratureRule start)
    {
        this.space = space;
        this.startingRule = startingRule;
        this.start = start;
        options = request.Options;
        constraints = new BoundaryConstraints(request.Domain);
        estimate = EstimateLeastCount(request.Domain, request.Basis.Count);
        runs = Math.Min(options.Effort, MostRuns);
        results = new EliminationResults(start, runs, estimate, request.Basis.Dimension, options.Progress);
    }

    /// <param name="space">The declaration.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="startingRule">Finds a positive rule.</param>
    public static QuadratureRule Run(ISpace space, QuadratureOptions options, Func<RuleRequest, QuadratureRule> startingRule)
    {
        var request = new RuleRequest(space, options, RuleKind.Minimal);
        var start = startingRule(request);
        int moving = MomentJacobian.MovingVariables(request.Domain).Length;
        if (moving == 0)
        {
            return start.WithWarning("The measure is discrete, so its nodes cannot move: this is the pruned rule.");
        }

        if ((long)request.Basis.Count * start.Count * (moving + 1) > MostJacobianEntries)
        {
            return start.WithWarning(
                $"Moving {start.Count} nodes in {moving} variables passes the limit of {MostJacobianEntries} derivatives: "
                + "this is the pruned rule.");
        }

        return new MinimalSearch(space, request, startingRule, start).RunAll();
    }

    /// <summary>The fewest nodes that have as many unknowns as there are equations. Each sphere takes one from a node.</summary>
    private static int EstimateLeastCount(Domain domain, int equations)
    {
        int coordinates = MomentJacobian.MovingVariables(domain).Length - domain.Factors.Count(factor => factor is SphereMeasure);
        int unknownsPerNode = coordinates + 1;
        return (equations + unknownsPerNode - 1) / unknownsPerNode;
    }

    private QuadratureRule RunAll()
    {
        // Runs are handed out one at a time and in order, since an early one can make the later ones needless.
        var numbers = Partitioner.Create(Enumerable.Range(0, runs), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(numbers, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, TryRun);

        var best = results.Best();
        if (options.Cancellation.IsCancellationRequested)
        {
            return best.WithWarning("The search was cancelled: this is the smallest rule found so far.");
        }

        return results.Fault is { } fault ? best.WithWarning($"A search failed ({fault}): this is the smallest rule found.") : best;
    }

    private void TryRun(int run)
    {
        if (results.IsNeedless(run))
        {
            return;
        }

        try
        {
            RunOne(run);
        }
        catch (Exception error) when (error is OperationCanceledException or NoRuleException or InvalidProblemException)
        {
            // The other runs, or the starting rule, still stand.
        }
        catch (Exception error)
        {
            results.Fault = error.Message;
        }
    }

    private void RunOne(int run)
    {
        var request = new RuleRequest(space, options with { Progress = null }, RuleKind.Minimal, stream: run + 1);
        var first = run == 0 ? start : startingRule(request);
        request.Draws.Offered = first.Evidence.Samples;
        var elimination = new NodeElimination(request, constraints, estimate, run);
        foreach (var rule in elimination.From(first).Prepend(first))
        {
            results.Record(run, rule);
            if (results.IsNeedless(run))
            {
                break;
            }
        }

        results.RecordFinished();
    }
}
