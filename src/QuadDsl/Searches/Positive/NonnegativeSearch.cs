using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Column generation for w ≥ 0 with Σ w φ(x) = ℓ. What a nonnegative solve on some candidates leaves over, r,
/// says where more are needed: wherever r·φ(x) is positive. If it is so nowhere, −r·φ is a
/// nonnegative function on which the functional is negative, and there is no positive rule.
/// </summary>
internal sealed class NonnegativeSearch(RuleRequest request)
{
    // The residual falls geometrically while there is a rule to find, so a long search is a failed one.
    private const int MostRounds = 60;

    // Solves that fit to rounding but do not pass verification, before the search gives up.
    private const int MostRefusals = 5;

    // These are relative to ‖ℓ‖. Below the first, a residual or a weight is rounding noise from the solve.
    // Below the second, the correcting solve can remove a residual. Above the third, it is no accident of rounding.
    private const double RoundingNoise = 1e-13;
    private const double CorrectableResidual = 1e-10;
    private const double SignificantResidual = 1e-9;

    // No point is worth adding if r·φ is below this share of ‖r‖²/‖ℓ‖, the least that the nodes of a true rule would reach.
    private const double NegligibleViolation = 1e-7;

    // A fresh draw has at least this many samples for each function, so that the cone of its columns has an inside.
    private const int SamplesPerFunction = 4;

    // The reference rule is pruned this many atoms at a time, at least, which keeps the table in the cache.
    private const int SmallestBlock = 4096;

    // An atom with a smaller Christoffel function has a column that underflows when it is scaled.
    private const double LeastChristoffel = 1e-300;

    private readonly double[] moments = request.RealMoments();

    /// <summary>Searches from some first candidates.</summary>
    /// <exception cref="NoRuleException">There is no positive rule, or none was found.</exception>
    public QuadratureRule Run(Candidates first)
    {
        var named = Candidates.At(request.Basis, FunctionalShape.NamedPoints(request));
        var pool = named.Count == 0 ? first : Candidates.Join(named, first);
        double size = Vectors.Norm(moments);
        var progress = new Progress();
        int refusals = 0;
        for (int round = 0; round < MostRounds && refusals < MostRefusals; round++)
        {
            request.Options.Report("Solving for positive weights", round);
            var (rule, support, residual) = Solve(pool);
            if (rule is not null)
            {
                return rule;
            }

            double residualNorm = Vectors.Norm(residual);
            progress.Record(residualNorm);
            var fresh = DrawCandidates();
            if (residualNorm <= RoundingNoise * size)
            {
                // These nodes fit, but are too ill-conditioned to verify. Others may do.
                refusals++;
                pool = Candidates.Join(named, fresh);
                continue;
            }

            if (round == 0)
            {
                pool = Candidates.Join(support, fresh);
                continue;
            }

            var (wanted, violation) = Pricing.MostWanted(request, residual, support, fresh);
            if (progress.HasStalled || violation <= NegligibleViolation * residualNorm * residualNorm / size)
            {
                if (residualNorm > SignificantResidual * size && !FunctionalShape.IsPositiveMeasure(request))
                {
                    throw request.Witness.FromResidual(residual);
                }

                break;
            }

            pool = Candidates.Join(support, wanted, named);
        }

        return PruneReferenceRule() ?? throw request.Verifier.NotFound(
            "positive rule",
            "The moments may lie at the edge of those that positive rules can have, or need more digits than doubles hold. "
            + "Try a larger tolerance, or a signed rule.");
    }

    /// <summary>The nonnegative solve on some candidates: the rule if it passes, the candidates that it uses, and r.</summary>
    public (QuadratureRule? Rule, Candidates Support, double[] Residual) Solve(Candidates pool)
    {
        var solution = NonnegativeSolver.Solve(pool.Values, moments, request.Cancellation);
        var support = pool.Pick(solution.Support);
        double size = Vectors.Norm(moments);
        if (Vectors.Norm(solution.Residual) > CorrectableResidual * size)
        {
            return (null, support, solution.Residual);
        }

        // Where fewer than N nodes suffice, the solve may add some whose weights are rounding noise.
        var weights = support.Unscaled(solution.Weights);
        int[] needed = [.. Enumerable.Range(0, support.Count).Where(m => solution.Weights[m] > RoundingNoise * size)];
        QuadratureRule? rule = null;
        if (needed.Length < support.Count)
        {
            var neededWeights = Array.ConvertAll(needed, m => weights[m]);
            rule = request.Verifier.Correct(support.Points.Pick(needed), neededWeights, RuleRoute.NonnegativeSolve);
        }

        rule ??= request.Verifier.Correct(support.Points, weights, RuleRoute.NonnegativeSolve);
        return (rule, support, solution.Residual);
    }

    private Candidates DrawCandidates()
    {
        int count = Math.Max(request.Draws.Count, SamplesPerFunction * moments.Length);
        return Candidates.At(request.Basis, request.Draws.Draw(Sampler.Induced, count).Points);
    }

    /// <summary>If the functional is an integral, the reference rule is positive and exact already: prunes that, a block at a time.</summary>
    private QuadratureRule? PruneReferenceRule()
    {
        if (!FunctionalShape.IsPositiveIntegral(request) || request.Draws.Laws.Atoms is not { Integral: { } integral } atoms)
        {
            return null;
        }

        var nodes = Candidates.At(request.Basis, []);
        double[] weights = [];
        var usable = Enumerable.Range(0, atoms.Count).Where(m => integral[m] > 0 && atoms.Christoffel[m] > LeastChristoffel);
        foreach (var block in usable.Chunk(Math.Max(SmallestBlock, SamplesPerFunction * moments.Length)))
        {
            var joined = Candidates.Join(nodes, Candidates.At(request.Basis, atoms.Points.Pick(block)));
            (nodes, weights) = joined.Prune(weights.Concat(block.Select(m => integral[m])), request.Cancellation);
        }

        return nodes.Count > 0 ? request.Verifier.Correct(nodes.Points, weights, RuleRoute.Pruning) : null;
    }

    /// <summary>Notices that the residual has stopped falling.</summary>
    private sealed class Progress
    {
        // At this rate, the rounds that are left would not gain one digit.
        private const double LeastGain = 1e-5;
        private const int MostStalls = 3;

        private double previous = double.PositiveInfinity;
        private int stalls;

        public bool HasStalled => stalls >= MostStalls;

        public void Record(double residualNorm)
        {
            stalls = residualNorm > (1 - LeastGain) * previous ? stalls + 1 : 0;
            previous = residualNorm;
        }
    }
}
