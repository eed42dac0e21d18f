using System.Runtime.InteropServices;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Raises a rule to a larger space while keeping its nodes. Each old node is given a small floor of
/// weight. What is left of the moments needs at most N nodes, and each old node among them is one
/// new node fewer, so the nonnegative solve is offered the old ones first.
/// </summary>
internal sealed class NestedSearch
{
    // The floors start at this share of a typical weight, and shrink until the rest of the moments is that of a positive rule.
    // Below the last share, an old node would be kept in name only.
    private const double FirstFloorShare = 0.05;
    private const double FloorShrinkage = 30;
    private const double LastFloorShare = 1e-9;

    // Each further attempt offers new nodes that lie this many places farther apart in the ranking, which gives another vertex.
    private const int Attempts = 3;
    private const int SpacingPerAttempt = 7;

    // All the atoms join the pool if they are no more than this many draws.
    private const int MostDrawsOfAtoms = 4;

    // A round brings in at least one node, and a solve may drop some again.
    private const int RoundsPerFunction = 20;

    // Relative to ‖ℓ‖: the correcting solve can remove the first residual, and no further node can reduce the second.
    private const double CorrectableResidual = 1e-10;
    private const double RoundingResidual = 1e-14;

    private readonly RuleRequest request;
    private readonly double[] moments;
    private readonly Candidates old;

    /// <exception cref="InvalidProblemException">The kept nodes cannot be those of a rule for this space.</exception>
    public NestedSearch(RuleRequest request, QuadratureRule kept)
    {
        this.request = request;
        moments = request.RealMoments();
        old = KeptNodes(kept);
    }

    /// <param name="unconstrained">A positive rule for the space, whose nodes are good candidates.</param>
    public QuadratureRule Run(QuadratureRule unconstrained)
    {
        var all = Candidates.Join(old, NewNodes(unconstrained));
        for (double share = FirstFloorShare; share > LastFloorShare; share /= FloorShrinkage)
        {
            if (Smallest(all, Floors(share)) is { } rule)
            {
                return rule;
            }
        }

        throw request.Verifier.NotFound(
            "positive rule through all the kept nodes", "The functional may leave no weight for some of them. Drop those, or start afresh.");
    }

    private static string Key(Matrix points, int column) => Convert.ToBase64String(MemoryMarshal.AsBytes<double>(points.GetColumn(column)));

    private Candidates KeptNodes(QuadratureRule kept)
    {
        var names = request.Domain.Names;
        bool isPermuted = !kept.Variables.SequenceEqual(names) && kept.Variables.Order().SequenceEqual(names.Order());
        if (kept.Variables.Length != names.Count || isPermuted)
        {
            throw new InvalidProblemException(
                $"The kept rule's variables are {string.Join(", ", kept.Variables)}, but the space's are {string.Join(", ", names)}.");
        }

        var all = kept.Points();
        var points = all.Pick([.. Enumerable.Range(0, kept.Count).DistinctBy(m => Key(all, m))]);
        var values = request.Basis.Values(points);
        for (int m = 0; m < points.Columns; m++)
        {
            var point = points.GetColumn(m);
            if (!request.Domain.Contains(point, closed: true))
            {
                throw new InvalidProblemException($"The kept node {Text.Point(names, point)} lies outside the domain.");
            }

            if (!Array.TrueForAll(values.GetColumn(m), double.IsFinite))
            {
                throw new InvalidProblemException($"The kept node {Text.Point(names, point)} is a point where a basis function is not finite.");
            }
        }

        // A node at which the whole basis vanishes is kept too, with any weight.
        var scaled = Candidates.Scale(points, values);
        return scaled with { Lengths = Array.ConvertAll(scaled.Lengths, length => length > 0 ? length : 1) };
    }

    private Candidates NewNodes(QuadratureRule unconstrained)
    {
        var draws = request.Draws;
        var drawn = draws.Draw(Sampler.Induced, draws.Count);
        var pool = Candidates.Join(Candidates.At(request.Basis, unconstrained.Points()), Candidates.At(request.Basis, drawn.Points));
        if (draws.Laws.IsAtomic && draws.Laws.Atoms.Count <= MostDrawsOfAtoms * draws.Count)
        {
            pool = Candidates.Join(pool, Candidates.At(request.Basis, draws.Laws.Atoms.Points));
        }

        var known = Enumerable.Range(0, old.Count).Select(m => Key(old.Points, m)).ToHashSet();
        return pool.Pick([.. Enumerable.Range(0, pool.Count).Where(m => known.Add(Key(pool.Points, m)))]);
    }

    /// <summary>No positive rule gives a node much more than ‖ℓ‖ / √N on the scaled column, or 1/k as its own weight.</summary>
    private double[] Floors(double share)
    {
        double size = Vectors.Norm(moments);
        double evenShare = 1 / Math.Sqrt(moments.Length + old.Count);
        double shortest = old.Lengths.DefaultIfEmpty().Min();
        return Array.ConvertAll(old.Lengths, length => share * size * Math.Min(evenShare, shortest / length / Math.Sqrt(old.Count)));
    }

    /// <summary>The smallest rule of a few attempts. They stop at one that has no more nodes than it must.</summary>
    private QuadratureRule? Smallest(Candidates all, double[] floors)
    {
        QuadratureRule? best = null;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            request.Options.Report("Adding nodes");
            var rule = Solve(all, floors, spacing: 1 + (SpacingPerAttempt * attempt));
            if (rule is not null && (best is null || rule.Count < best.Count))
            {
                best = rule;
            }

            if (best is not null && best.Count <= Math.Max(old.Count, moments.Length))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The first columns of <paramref name="all"/> are the old nodes, one for each floor.</summary>
    private QuadratureRule? Solve(Candidates all, double[] floors, int spacing)
    {
        double[] rest = [.. moments];
        for (int m = 0; m < floors.Length; m++)
        {
            Vectors.AddScaled(rest, -floors[m], all.Values.GetColumn(m));
        }

        int[] oldColumns = [.. Enumerable.Range(0, floors.Length)];
        var offered = oldColumns;
        for (int round = 0; round < RoundsPerFunction * moments.Length; round++)
        {
            var solution = NonnegativeSolver.Solve(all.Values.Pick(offered), rest, request.Cancellation);
            int[] support = [.. solution.Support.Select(k => offered[k])];
            double residual = Vectors.Norm(solution.Residual) / Vectors.Norm(moments);
            if (residual <= CorrectableResidual)
            {
                var rule = Assemble(all, floors, support, solution.Weights);
                if (rule is not null || residual <= RoundingResidual)
                {
                    return rule;
                }
            }

            var wanted = MostWanted(all, offered, solution.Residual, spacing);
            if (wanted.Length == 0)
            {
                return null;
            }

            // Offering new nodes a few at a time leaves the work to the old ones: N/4, and one more every tenth round.
            int batch = 1 + (moments.Length / 4) + (round / 10);
            offered = [.. oldColumns.Union(support), .. wanted.Take(batch)];
        }

        return null;
    }

    private static int[] MostWanted(Candidates all, int[] offered, double[] residual, int spacing)
    {
        var gains = new double[all.Count];
        Products.ApplyTransposed(all.Values, residual, gains);
        var ranked = Enumerable.Range(0, all.Count).Except(offered).Where(m => gains[m] > 0).OrderByDescending(m => gains[m]);
        return [.. ranked.Where((_, rank) => rank % spacing == 0)];
    }

    private QuadratureRule? Assemble(Candidates all, double[] floors, int[] support, double[] solved)
    {
        var weights = new double[all.Count];
        floors.CopyTo(weights, 0);
        for (int k = 0; k < support.Length; k++)
        {
            weights[support[k]] += solved[k];
        }

        int[] used = [.. Enumerable.Range(0, all.Count).Where(m => weights[m] > 0)];
        var nodes = all.Pick(used);
        return request.Verifier.Correct(nodes.Points, nodes.Unscaled(used.Select(m => weights[m])), RuleRoute.NonnegativeSolve);
    }
}
