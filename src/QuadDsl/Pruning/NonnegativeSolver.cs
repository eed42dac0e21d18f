using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>The columns with positive weight, ascending; their weights; and target − values · w.</summary>
internal sealed record NonnegativeSolution(int[] Support, double[] Weights, double[] Residual);

/// <summary>
/// min ‖values · w − target‖ over w ≥ 0, by the active-set method of Lawson and Hanson (1974). If the
/// residual is not zero it is a witness: no column has a positive inner product with it, but the target has.
/// </summary>
internal sealed class NonnegativeSolver
{
    /// <summary>The pool is refilled when its best slope, relative to the residual, is this share of what it was.</summary>
    private const double Exhausted = 0.4;

    /// <summary>In exact arithmetic every step lowers the residual; this many in a row that do not are rounding noise.</summary>
    private const int Patience = 50;

    private readonly UpdatedQr fit;
    private readonly CandidatePool pool;
    private readonly List<int> support = [], refused = [];
    private readonly bool[] excluded;
    private readonly double[] weights, unconstrained;

    /// <summary>The rounding error in an inner product of unit vectors.</summary>
    private readonly double noise;

    private NonnegativeSolver(Matrix values, ReadOnlySpan<double> target)
    {
        (fit, pool, excluded) = (new(target), new(values), new bool[values.Columns]);
        (weights, unconstrained) = (new double[values.Rows], new double[values.Rows]);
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
        double lowest = fit.ResidualNorm, goal = 2 * Vectors.Epsilon * lowest, leastCosine = double.PositiveInfinity;
        for (int idle = 0; fit.ResidualNorm > goal && idle < Patience;)
        {
            cancellation.ThrowIfCancellationRequested();
            double norm = fit.ResidualNorm;
            int column = pool.Steepest(fit.Residual, leastCosine * norm, excluded, out var values);
            if (column < 0)
            {
                fit.RefreshResidual();
                pool.Refill(fit.Residual, noise * norm, excluded);
                column = pool.Steepest(fit.Residual, double.NegativeInfinity, excluded, out values);
                if (column < 0)
                {
                    return;
                }

                leastCosine = Math.Max(noise, Exhausted * Vectors.Dot(values, fit.Residual) / norm);
            }

            excluded[column] = true;
            if (!fit.TryAppend(values, noise))
            {
                refused.Add(column);
                continue;
            }

            refused.ForEach(index => excluded[index] = false);
            refused.Clear();
            weights[support.Count] = 0;
            support.Add(column);
            RestorePositivity();
            (idle, lowest) = fit.ResidualNorm < lowest ? (0, fit.ResidualNorm) : (idle + 1, lowest);
        }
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
            fit.Remove(blocking);
        }
    }

    /// <summary>One step of iterative refinement, which removes the drift of the updated factors.</summary>
    private NonnegativeSolution Polish(Matrix values, ReadOnlySpan<double> target)
    {
        var kept = new Matrix(0, 0);
        kept.CopyFrom(values, CollectionsMarshal.AsSpan(support));
        double[] found = [.. support.Select((column, i) => weights[i] * pool.Scale(column))];
        double[] residual = new double[values.Rows], refinedResidual = new double[values.Rows];
        Correction.Residuals(kept, target, found, residual);

        fit.Solve(residual, unconstrained);
        double[] refined = [.. support.Select((column, i) => found[i] + (unconstrained[i] * pool.Scale(column)))];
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
