using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>The columns with positive weight, ascending; their weights; and target − values · w.</summary>
internal sealed record NonnegativeSolution(int[] Support, double[] Weights, double[] Residual);

/// <summary>
/// min ‖values · w − target‖ over w ≥ 0, by the active-set method of Lawson and Hanson (1974). If the
/// residual is not zero it is a witness: no column has a positive inner product with it, but the target has.
/// </summary>
internal sealed class NonnegativeSolver
{
    /// <summary>In exact arithmetic every step lowers the residual; this many in a row that do not are rounding noise.</summary>
    private const int Patience = 50;

    private readonly UpdatedQr fit;
    private readonly CandidatePool pool;
    private readonly List<int> support = [], refused = [];
    private readonly bool[] excluded;
    private readonly List<double> scales = [];
    private readonly Matrix batch = new(0, 0);
    private readonly double[] weights, unconstrained;

    /// <summary>The rounding error in an inner product of unit vectors.</summary>
    private readonly double noise;

    private NonnegativeSolver(Matrix values, ReadOnlySpan<double> target)
    {
        (fit, pool, excluded) = (new(target), new(values, target), new bool[values.Columns]);
        (weights, unconstrained) = (new double[Lanes.Padded(values.Rows)], new double[Lanes.Padded(values.Rows)]);
        noise = Vectors.Epsilon * (4 + (2 * Math.Sqrt(values.Rows)));
    }

    public static NonnegativeSolution Solve(Matrix values, ReadOnlySpan<double> target, CancellationToken cancellation)
    {
        Window.Require(target.Length == values.Rows);
        var solver = new NonnegativeSolver(values, target);
        solver.Descend(cancellation);
        return solver.Polish(values, target);
    }

    [MethodImpl(Lanes.Hot)]
    private void Descend(CancellationToken cancellation)
    {
        Span<int> best = stackalloc int[UpdatedQr.LargestBatch];
        double lowest = fit.ResidualNorm, goal = 2 * Vectors.Epsilon * lowest;
        for (int idle = 0; fit.ResidualNorm > goal && idle < Patience;)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = pool.Steepest(fit.Residual, noise * fit.ResidualNorm, excluded, best[..fit.BatchSize]);
            if (count == 0)
            {
                // Twice the noise, so that the pool's own inner product finds what this one did.
                fit.RefreshResidual();
                if (!pool.TryGrow(fit.Residual, 2 * noise * fit.ResidualNorm, excluded))
                {
                    return;
                }

                idle++;
            }
            else if (TryAppend(best[..count]))
            {
                RestorePositivity();
                (idle, lowest) = fit.ResidualNorm < lowest ? (0, fit.ResidualNorm) : (idle + 1, lowest);
            }
        }
    }

    /// <summary>Adds members of the pool at weight zero. If none will do, the first is refused until the fit has changed.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TryAppend(ReadOnlySpan<int> members)
    {
        Span<bool> taken = stackalloc bool[UpdatedQr.LargestBatch];
        if (members.Length == 1)
        {
            taken[0] = fit.TryAppend(pool.Values(members[0]), noise);
        }
        else
        {
            batch.Reshape(members.Length, fit.Residual.Length);
            for (int i = 0; i < members.Length; i++)
            {
                pool.Values(members[i]).CopyTo(batch.Row(i));
            }

            fit.Append(batch, noise, taken);
        }

        if (fit.Count == support.Count)
        {
            excluded[pool.Column(members[0])] = true;
            refused.Add(pool.Column(members[0]));
            return false;
        }

        foreach (int column in refused)
        {
            excluded[column] = false;
        }

        refused.Clear();
        for (int i = 0; i < members.Length; i++)
        {
            if (taken[i])
            {
                (weights[support.Count], excluded[pool.Column(members[i])]) = (0, true);
                support.Add(pool.Column(members[i]));
                scales.Add(pool.Scale(members[i]));
            }
        }

        return true;
    }

    /// <summary>Moves towards the unconstrained fit, dropping each column whose weight reaches zero on the way.</summary>
    [MethodImpl(Lanes.Hot)]
    private void RestorePositivity()
    {
        while (true)
        {
            fit.Solve(unconstrained);
            var (blocking, step) = (-1, double.PositiveInfinity);
            for (int i = 0; i < support.Count; i++)
            {
                double reach = unconstrained[i] > 0 ? double.PositiveInfinity : weights[i] > 0 ? weights[i] / (weights[i] - unconstrained[i]) : 0;
                if (reach < step)
                {
                    (blocking, step) = (i, reach);
                }
            }

            if (blocking < 0)
            {
                unconstrained.CopyTo(weights, 0);
                return;
            }

            for (int i = 0; i < support.Count; i++)
            {
                weights[i] += step * (unconstrained[i] - weights[i]);
            }

            Array.Copy(weights, blocking + 1, weights, blocking, support.Count - blocking - 1);
            excluded[support[blocking]] = false;
            support.RemoveAt(blocking);
            scales.RemoveAt(blocking);
            fit.Remove(blocking);
        }
    }

    /// <summary>One step of iterative refinement, which removes the drift of the updated factors.</summary>
    private NonnegativeSolution Polish(Matrix values, ReadOnlySpan<double> target)
    {
        var kept = new Matrix(0, 0);
        kept.CopyFrom(values, CollectionsMarshal.AsSpan(support));
        double[] found = [.. scales.Select((scale, i) => weights[i] * scale)];
        double[] residual = new double[values.Rows], refinedResidual = new double[values.Rows];
        Correction.Residuals(kept, target, found, residual);

        fit.Solve(residual, unconstrained);
        double[] refined = [.. scales.Select((scale, i) => found[i] + (unconstrained[i] * scale))];
        Correction.Residuals(kept, target, refined, refinedResidual);
        if (Array.TrueForAll(refined, weight => weight > 0) && Vectors.Norm(refinedResidual) <= Vectors.Norm(residual))
        {
            (found, residual) = (refined, refinedResidual);
        }

        int[] columns = [.. support];
        Array.Sort(columns, found);
        return new(columns, found, residual);
    }
}
