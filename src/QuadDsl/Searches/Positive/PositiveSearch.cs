using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Sampling;
using QuadDsl.Solvers;
using QuadDsl.Spaces;

namespace QuadDsl.Searches;

/// <summary>
/// The nonnegative route: find w ≥ 0 with Σ w φ(x) = ℓ among some candidates. What is left over, r,
/// says where more are needed: wherever r·φ(x) is positive. If it is so nowhere, −r·φ is a
/// nonnegative function on which the functional is negative, and there is no positive rule.
/// </summary>
internal sealed class PositiveSearch(RuleRequest request)
{
    private const int MostRounds = 60;

    /// <summary>Solves that fit but do not pass verification, before the search gives up.</summary>
    private const int MostRefusals = 5;

    private readonly Problem problem = request.Problem;
    private readonly double[] target = request.Functional.Real!;

    /// <summary>Whether the functional is a positive measure on the domain, so that a positive rule exists (Tchakaloff).</summary>
    public bool IsMeasure => !request.Functional.IsGiven && problem.Specification.Imaginary.Is(0)
        && problem.Declaration.Integrals.TrueForAll(part => part.Derivative.Length == 0)
        && problem.Declaration.PointValues.TrueForAll(part => part is { Derivative: [], Coefficient: { Real: >= 0, Imaginary: 0 } } && problem.Domain.Contains(part.Point, closed: true))
        && (problem.Specification.Real.Node is { IsConstant: true, Value: >= 0 } || (request.Laws.Atoms.Integral?.All(weight => weight >= 0) ?? false));

    /// <summary>The points that the functional names, where they lie in the domain.</summary>
    private List<double[]> NamedPoints => [.. problem.Declaration.PointValues.Select(part => part.Point).Where(point => problem.Domain.Contains(point, closed: true))];

    /// <summary>A rule on the named points alone, if they carry one.</summary>
    public QuadratureRule? OnNamedPoints() => problem.Declaration.Integrals.Count == 0 && NamedPoints.Count > 0 ? Solve(At(NamedPoints)).Rule : null;

    public QuadratureRule Run(Candidates first)
    {
        var pool = NamedPoints.Count == 0 ? first : Candidates.Join(At(NamedPoints), first);
        double before = double.PositiveInfinity, size = Vectors.Norm(target);
        for (int round = 0, refusals = 0, stalls = 0; round < MostRounds && refusals < MostRefusals; round++)
        {
            request.Report("Solving for positive weights", round);
            var (rule, support, residual) = Solve(pool);
            if (rule is not null)
            {
                return rule;
            }

            double left = Vectors.Norm(residual);
            bool fits = left <= 1e-13 * size;
            (refusals, stalls, before) = (refusals + (fits ? 1 : 0), left > (1 - 1e-5) * before ? stalls + 1 : 0, left);
            var fresh = Candidates.At(problem, request.Draw(Sampler.Induced, Math.Max(request.SampleCount, 4 * target.Length)).Points);
            if (fits || round == 0)
            {
                pool = fits ? Candidates.Join(At(NamedPoints), fresh) : Candidates.Join(support, fresh);
                continue;
            }

            var (better, violation) = MostWanted(residual, [fresh.Points, request.Laws.Atoms.Points, Tables.FromColumns(fresh.Points.Rows, [.. Corners(), .. Near(support, fresh)])]);
            if (stalls >= 3 || violation <= 1e-7 * left * left / size)
            {
                return left > 1e-9 * size && !IsMeasure ? throw Witness.Of(request, residual) : LastResort();
            }

            pool = Candidates.Join(support, better, At(NamedPoints));
        }

        return LastResort();
    }

    /// <summary>The nonnegative solve on some candidates: the rule if it passes, the candidates that it uses, and r.</summary>
    private (QuadratureRule? Rule, Candidates Support, double[] Residual) Solve(Candidates pool)
    {
        var solution = NonnegativeSolver.Solve(pool.Values, target, request.Cancellation);
        var support = pool.Pick(solution.Support);
        if (Vectors.Norm(solution.Residual) > 1e-10 * Vectors.Norm(target))
        {
            return (null, support, solution.Residual);
        }

        // Where fewer than N nodes suffice, the solve may add some whose weights are rounding noise.
        int[] needed = [.. Enumerable.Range(0, support.Count).Where(m => solution.Weights[m] > 1e-13 * Vectors.Norm(target))];
        var weights = support.Unscaled(solution.Weights);
        var rule = needed.Length < support.Count ? request.Correct(support.Points.Pick(needed), Array.ConvertAll(needed, m => weights[m]), RuleRoute.NonnegativeSolve) : null;
        return (rule ?? request.Correct(support.Points, weights, RuleRoute.NonnegativeSolve), support, solution.Residual);
    }

    private Candidates At(List<double[]> points) => Candidates.At(problem, Tables.FromColumns(problem.Domain.Dimension, points));

    /// <summary>The points at which r·φ / |φ| is largest, and that value.</summary>
    private (Candidates Better, double Violation) MostWanted(double[] residual, Matrix[] sources)
    {
        var points = Tables.Join(sources);
        var gains = Atoms.Map(problem, points, (block, values) =>
        {
            var result = new double[block.Columns];
            Products.ApplyTransposed(Candidates.Scale(block, values).Values, residual, result);
            return result;
        });

        // The very best lie side by side, so every so many of the rest are taken too.
        int[] wanted = [.. Enumerable.Range(0, gains.Length).Where(m => gains[m] > 0).OrderByDescending(m => gains[m])];
        int most = (4 * target.Length) + 50, step = 1 + (wanted.Length / most);
        return (Candidates.At(problem, points.Pick([.. wanted.Where((_, rank) => rank < most || rank % step == 0)])), gains.Max());
    }

    /// <summary>The ends and breakpoints of a line, which no sample ever hits.</summary>
    private IEnumerable<double[]> Corners() => problem.Reference?.Integrator is { Chart.IsLine: true } integrator
        ? integrator.Panels.SelectMany(panel => new[] { panel.Anchor, panel.Opposite ?? panel.Anchor }).Distinct().Select(x => new[] { x }).Where(point => problem.Domain.Contains(point))
        : [];

    /// <summary>Points of the domain at every distance from the nodes in use, towards and away from random samples.</summary>
    private List<double[]> Near(Candidates support, Candidates samples)
    {
        List<double[]> points = [];
        for (int k = 0; k < 64 * (support.Count + 4) && support.Count * samples.Count > 0; k++)
        {
            double[] point = support.Points.GetColumn(k % support.Count), step = samples.Points.GetColumn(request.Random.NextBelow(samples.Count));
            Vectors.AddScaled(step, -1, point);
            Vectors.AddScaled(point, (request.Random.NextBelow(2) == 0 ? 1 : -1) * Math.Pow(10, 1 - (9 * request.Random.NextUniform())), step);
            problem.Domain.Project(point);
            points.AddRange(problem.Domain.Contains(point) ? [point] : []);
        }

        return points;
    }

    /// <summary>If the functional is an integral, the reference rule is positive and exact already: prune that, a block at a time.</summary>
    private QuadratureRule LastResort()
    {
        var (nodes, weights) = (At([]), Array.Empty<double>());
        if (IsMeasure && problem.Specification.IsOnlyIntegral && request.Laws.Atoms is { Integral: { } integral } atoms)
        {
            foreach (var block in Enumerable.Range(0, atoms.Count).Where(m => integral[m] > 0 && atoms.Christoffel[m] > 1e-300).Chunk(Math.Max(4096, 4 * target.Length)))
            {
                (nodes, weights) = Candidates.Join(nodes, Candidates.At(problem, atoms.Points.Pick(block))).Prune(weights.Concat(block.Select(m => integral[m])), request.Cancellation);
            }
        }

        return (nodes.Count > 0 ? request.Correct(nodes.Points, weights, RuleRoute.Pruning) : null) ?? throw request.NotFound(
            "positive rule", "The moments may lie at the edge of those that positive rules can have, or need more digits than doubles hold. Try a larger tolerance, or a signed rule.");
    }
}
