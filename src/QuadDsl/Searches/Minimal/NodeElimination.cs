using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// One seeded run of node elimination: remove the least significant node, move the rest by <see cref="GaussNewton"/> until
/// the rule is exact again, and repeat until no node can go. Between removals the rule is exact, positive and inside the domain.
/// The scheme is that of Xiao and Gimbutas (2010), "A numerical algorithm for the construction of efficient quadrature
/// rules in two and higher dimensions". The counts and shares here are heuristics: they affect how few nodes a run
/// reaches and how soon, but never whether its rules are exact.
/// </summary>
internal sealed class NodeElimination
{
    // Far from the end there is freedom to spare, so one in so many of the surplus nodes goes at once.
    private const int SurplusPerBatch = 8;

    // A Gauss–Newton step costs about N³. One removal may use about this much work, within bounds on its steps.
    private const double WorkPerRemoval = 4e10;
    private const int FewestSteps = 150;
    private const int MostSteps = 3000;

    // The last nodes go by persistence more than by a lucky start, so each group of runs gets one more such budget.
    private const int RunsPerGroup = 4;
    private const int MostBudgets = 4;

    // Below the estimate there are more equations than unknowns, and only symmetry can help. So the budget is divided by this.
    private const int BelowEstimateDivisor = 20;

    // The first ranking is tried in depth. After a perturbation a few nodes are, in an order that is spread
    // by up to e^±spread so that the same ones do not fail again.
    private const int FirstCandidates = 12;
    private const int LaterCandidates = 4;
    private const double RetrySpread = 0.5;

    // A perturbation lets in two to four nodes. They are removed in a more random order, or it would only undo itself.
    private const int FewestInserted = 2;
    private const int InsertedChoices = 3;
    private const double PerturbationSpread = 0.7;

    // Continuation takes these shares of a node's weight away: boldly after a success, and with care after a failure.
    // A path that needs less than the least step has most likely come to a turning point.
    private const double FirstContinuationStep = 0.25;
    private const double ContinuationGrowth = 1.5;
    private const double ContinuationCut = 4;
    private const double LeastContinuationStep = 1e-3;

    // Undamped steps converge quadratically, so after the first, the others only draw new rounding errors.
    // A residual of some fifty roundings is not worth another.
    private const int PolishingSteps = 6;
    private const double SettledResidual = 1e-14;

    private readonly RuleRequest request;
    private readonly GaussNewton solver;
    private readonly int estimate;

    /// <summary>The Gauss–Newton steps that one removal may use before the run gives up.</summary>
    private readonly long stepBudget;

    /// <param name="request">The problem, with this run's own random stream.</param>
    /// <param name="constraints">The boundary of the domain.</param>
    /// <param name="estimate">The count at which there are as many unknowns as equations.</param>
    /// <param name="run">The run's number, from 0.</param>
    public NodeElimination(RuleRequest request, BoundaryConstraints constraints, int estimate, int run)
    {
        this.request = request;
        this.estimate = estimate;
        solver = new GaussNewton(request.Domain, request.Basis, constraints, request.Functional.Real!, request.Cancellation);
        long steps = (long)Math.Clamp(WorkPerRemoval / Math.Pow(request.Basis.Count, 3), FewestSteps, MostSteps);
        stepBudget = Math.Min(1 + (run / RunsPerGroup), MostBudgets) * steps;
    }

    /// <summary>Ever smaller verified rules, starting from a positive one.</summary>
    public IEnumerable<QuadratureRule> From(QuadratureRule start)
    {
        var current = new RuleIterate(start.Points(), [.. start.Weights]);
        int batch = int.MaxValue;
        while (current.Count > 1)
        {
            batch = Math.Min(batch, Math.Max(1, (current.Count - estimate) / SurplusPerBatch));
            var smaller = batch > 1 ? RemoveBatch(current, batch) : RemoveOne(current);
            if (smaller is not null)
            {
                current = smaller;
                if (PolishAndVerify(current) is { } rule)
                {
                    yield return rule;
                }
            }
            else if (batch > 1)
            {
                batch /= 2;
            }
            else
            {
                yield break;
            }
        }
    }

    private RuleIterate? RemoveBatch(RuleIterate rule, int count) => solver.Solve(rule.Without(BySignificance(rule, spread: 0)[..count]));

    /// <summary>Tries the nodes in turn, least significant first. When none can go, perturbs the rule and tries again.</summary>
    private RuleIterate? RemoveOne(RuleIterate rule)
    {
        long limit = solver.Steps + (rule.Count > estimate ? stepBudget : stepBudget / BelowEstimateDivisor);
        for (int round = 0; solver.Steps < limit; round++)
        {
            var candidates = round == 0
                ? BySignificance(rule, spread: 0).Take(FirstCandidates)
                : BySignificance(rule, RetrySpread).Take(LaterCandidates);
            foreach (int node in candidates)
            {
                if (Remove(rule, node) is { } smaller)
                {
                    return smaller;
                }

                if (solver.Steps >= limit)
                {
                    return null;
                }
            }

            rule = Perturb(rule) ?? rule;
        }

        return null;
    }

    private RuleIterate? Remove(RuleIterate rule, int node)
    {
        var smaller = solver.Solve(rule.Without(node));

        // On a line the other nodes must often all shift, which one jump cannot do.
        return smaller is null && request.Domain.Dimension == 1 ? RemoveByContinuation(rule, node) : smaller;
    }

    /// <summary>Takes a node's weight away little by little, and solves for the others at each stage.</summary>
    private RuleIterate? RemoveByContinuation(RuleIterate rule, int node)
    {
        var others = rule.Without(node);
        double shareLeft = 1;
        double step = FirstContinuationStep;
        while (step > LeastContinuationStep)
        {
            double nextShare = Math.Max(0, shareLeft - step);
            if (solver.Solve(others, solver.MomentsWithout(rule, node, nextShare)) is not { } moved)
            {
                step /= ContinuationCut;
                continue;
            }

            if (nextShare == 0)
            {
                return moved;
            }

            others = moved;
            shareLeft = nextShare;
            step *= ContinuationGrowth;
        }

        return null;
    }

    /// <summary>Another exact rule of the same size: a few random nodes are let in, and as many are removed.</summary>
    private RuleIterate? Perturb(RuleIterate rule)
    {
        var inserted = request.Draws.Draw(Sampler.Induced, FewestInserted + request.Draws.Random.NextBelow(InsertedChoices)).Points;
        double scale = solver.Significance(rule).Sum() / request.Basis.Count;
        double[] weights = [.. rule.Weights, .. solver.TypicalWeights(inserted).Select(weight => weight * scale)];
        var perturbed = solver.Solve(new RuleIterate(Tables.Join([rule.Points, inserted]), weights));
        while (perturbed is not null && perturbed.Count > rule.Count)
        {
            perturbed = RemoveAtRandom(perturbed);
        }

        return perturbed;
    }

    private RuleIterate? RemoveAtRandom(RuleIterate rule)
    {
        foreach (int node in BySignificance(rule, PerturbationSpread).Take(LaterCandidates))
        {
            if (solver.Solve(rule.Without(node)) is { } smaller)
            {
                return smaller;
            }
        }

        return null;
    }

    /// <summary>The nodes by ascending significance, each times a random factor of up to e^±spread.</summary>
    private int[] BySignificance(RuleIterate rule, double spread)
    {
        var keys = solver.Significance(rule);
        for (int m = 0; m < keys.Length; m++)
        {
            keys[m] *= Math.Exp(spread * ((2 * request.Draws.Random.NextUniform()) - 1));
        }

        return [.. Enumerable.Range(0, keys.Length).OrderBy(m => keys[m])];
    }

    /// <summary>The most exact rule that a few undamped steps give. The last is followed by a correcting solve for the weights.</summary>
    private QuadratureRule? PolishAndVerify(RuleIterate iterate)
    {
        QuadratureRule? best = null;
        for (int step = 1; step <= PolishingSteps; step++)
        {
            iterate = solver.Polish(iterate);
            var rule = step < PolishingSteps
                ? request.Verifier.Verify(iterate.Points, iterate.Weights, RuleRoute.NodeElimination)
                : request.Verifier.Correct(iterate.Points, [.. iterate.Weights], RuleRoute.NodeElimination);
            if (rule is null)
            {
                continue;
            }

            if (rule.Evidence.Residual < SettledResidual)
            {
                return rule;
            }

            if (best is null || rule.Evidence.Residual <= best.Evidence.Residual)
            {
                best = rule;
            }
        }

        return best;
    }
}
