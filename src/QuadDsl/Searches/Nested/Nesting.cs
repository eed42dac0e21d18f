using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Raises a rule to a larger space while keeping its nodes. Each old node is given a small floor of
/// weight. What is left of the moments needs at most N nodes, and each old node among them is one
/// new node fewer, so the nonnegative solve is offered the old ones first.
/// </summary>
internal static class Nesting
{
    public static QuadratureRule Extend(RuleRequest request, QuadratureRule kept)
    {
        var (problem, moments) = (request.Problem, request.Functional.Real ?? throw Witness.NotReal(request));
        var old = Old(request, kept);
        var free = Quadrature.Positive(request);
        var pool = Candidates.Join(Candidates.At(problem, free.Points()), Candidates.At(problem, request.Draw(Sampler.Induced).Points));
        if (request.Laws.IsAtomic && request.Laws.Atoms.Count <= 4 * request.SampleCount)
        {
            pool = Candidates.Join(pool, Candidates.At(problem, request.Laws.Atoms.Points));
        }

        var known = Enumerable.Range(0, old.Count).Select(m => Key(old.Points, m)).ToHashSet();
        pool = pool.Pick([.. Enumerable.Range(0, pool.Count).Where(m => known.Add(Key(pool.Points, m)))]);
        var all = Candidates.Join(old, pool);
        QuadratureRule? best = null;
        for (double share = 0.05; share > 1e-9 && best is null; share /= 30)
        {
            // No positive rule gives a node much more than ‖ℓ‖ / √N on the scaled column, or 1/k as its own weight.
            double size = Vectors.Norm(moments);
            double[] floor = [.. old.Lengths.Select(length => share * size * Math.Min(1 / Math.Sqrt(moments.Length + old.Count), old.Lengths.Min() / length / Math.Sqrt(old.Count)))];
            for (int attempt = 0; attempt < 3 && (best is null || best.Count > Math.Max(old.Count, moments.Length)); attempt++)
            {
                request.Report("Adding nodes");
                var rule = Solve(request, all, floor, attempt);
                best = rule is not null && (best is null || rule.Count < best.Count) ? rule : best;
            }
        }

        return best ?? throw request.NotFound("positive rule through all the kept nodes", "The functional may leave no weight for some of them. Drop those, or start afresh.");
    }

    private static string Key(Matrix points, int column) => Convert.ToBase64String(System.Runtime.InteropServices.MemoryMarshal.AsBytes<double>(points.GetColumn(column)));

    private static Candidates Old(RuleRequest request, QuadratureRule kept)
    {
        var (domain, points) = (request.Problem.Domain, kept.Points());
        if (kept.Variables.Length != domain.Dimension || (!kept.Variables.SequenceEqual(domain.Names) && kept.Variables.Order().SequenceEqual(domain.Names.Order())))
        {
            throw new InvalidProblemException($"The kept rule's variables are {string.Join(", ", kept.Variables)}, but the space's are {string.Join(", ", domain.Names)}.");
        }

        points = points.Pick([.. Enumerable.Range(0, kept.Count).DistinctBy(m => Key(points, m))]);
        var values = new Matrix(0, 0);
        request.Problem.Evaluate(points, values);
        for (int m = 0; m < points.Columns; m++)
        {
            string? fault = !domain.Contains(points.GetColumn(m), closed: true) ? "lies outside the domain"
                : !Array.TrueForAll(values.GetColumn(m), double.IsFinite) ? "is a point where a basis function is not finite" : null;
            if (fault is not null)
            {
                throw new InvalidProblemException($"The kept node {Text.Point(domain.Names, points.GetColumn(m))} {fault}.");
            }
        }

        var old = Candidates.Scale(points, values);
        return old with { Lengths = Array.ConvertAll(old.Lengths, length => length > 0 ? length : 1) };
    }

    /// <summary>The first columns of <paramref name="all"/> are the old nodes, one for each floor.</summary>
    private static QuadratureRule? Solve(RuleRequest request, Candidates all, double[] floor, int attempt)
    {
        double[] moments = request.Functional.Real!, rest = [.. moments];
        for (int m = 0; m < floor.Length; m++)
        {
            Vectors.AddScaled(rest, -floor[m], all.Values.GetColumn(m));
        }

        // Offering new nodes only a few at a time, where they are most wanted, leaves the work to the old ones.
        List<int> offered = [.. Enumerable.Range(0, floor.Length)];
        var gains = new double[all.Count];
        for (int round = 0; round < 20 * moments.Length; round++)
        {
            var solution = NonnegativeSolver.Solve(all.Values.Pick([.. offered]), rest, request.Cancellation);
            int[] support = Array.ConvertAll(solution.Support, k => offered[k]);
            Products.ApplyTransposed(all.Values, solution.Residual, gains);
            int[] wanted = [.. Enumerable.Range(0, all.Count).Except(offered).Where(m => gains[m] > 0).OrderByDescending(m => gains[m]).Where((_, rank) => rank % (1 + (7 * attempt)) == 0)];
            double left = Vectors.Norm(solution.Residual) / Vectors.Norm(moments);
            if (left <= 1e-10)
            {
                double[] weights = [.. floor, .. new double[all.Count - floor.Length]];
                Array.ForEach([.. support.Index()], entry => weights[entry.Item] += solution.Weights[entry.Index]);
                int[] used = [.. Enumerable.Range(0, all.Count).Where(m => weights[m] > 0)];
                var nodes = all.Pick(used);
                var rule = request.Correct(nodes.Points, nodes.Unscaled(used.Select(m => weights[m])), RuleRoute.NonnegativeSolve);
                if (rule is not null || left <= 1e-14)
                {
                    return rule;
                }
            }

            if (wanted.Length == 0)
            {
                return null;
            }

            offered = [.. Enumerable.Range(0, floor.Length).Union(support).Concat(wanted.Take(1 + (moments.Length / 4) + (round / 10)))];
        }

        return null;
    }
}
