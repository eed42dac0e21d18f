using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>The columns with positive weight, ascending; their weights; and target − values · w.</summary>
internal sealed record NonnegativeSolution(int[] Support, double[] Weights, double[] Residual);

/// <summary>
/// Nonnegative least squares (NNLS), min ‖values · w − target‖ over w ≥ 0, by the active-set method of Lawson and
/// Hanson (1974). A step adds to the support the column along which the residual falls fastest, and then drops columns
/// until the least-squares fit on the support is positive. Between steps the weights are that fit. If the last residual
/// is not zero it is a witness: no column has a positive inner product with it, but the target has.
/// </summary>
internal sealed class NonnegativeSolver
{
    /// <summary>In exact arithmetic every step lowers the residual; this many in a row that do not are rounding noise.</summary>
    private const int MostStalledSteps = 50;

    /// <summary>A residual below this share of the target's norm is the rounding of the target itself.</summary>
    private const double NegligibleResidual = 2 * Vectors.Epsilon;

    private readonly UpdatedQr fit;
    private readonly CandidatePool pool;

    /// <summary>The columns of the fit, in its order.</summary>
    private readonly List<int> support = [];

    /// <summary>The factor that gave each of them unit norm.</summary>
    private readonly List<double> scales = [];

    /// <summary>The columns that the fit refused since it last changed.</summary>
    private readonly List<int> refused = [];

    /// <summary>For each column of the table, whether it is in the support or refused.</summary>
    private readonly bool[] excluded;

    /// <summary>The nonnegative weights of the support's unit columns.</summary>
    private readonly double[] weights;

    /// <summary>Their least-squares weights, of either sign.</summary>
    private readonly double[] unconstrained;
    private readonly Matrix batch = new(0, 0);

    /// <summary>The rounding error in an inner product of unit vectors: a few ε, growing as the root of the number of terms.</summary>
    private readonly double noise;

    private NonnegativeSolver(Matrix values, ReadOnlySpan<double> target)
    {
        fit = new UpdatedQr(target);
        pool = new CandidatePool(values, target);
        excluded = new bool[values.Columns];
        weights = new double[Lanes.Padded(values.Rows)];
        unconstrained = new double[Lanes.Padded(values.Rows)];
        noise = Vectors.Epsilon * (4 + (2 * Math.Sqrt(values.Rows)));
    }

    public static NonnegativeSolution Solve(Matrix values, ReadOnlySpan<double> target, CancellationToken cancellation)
    {
        Window.Require(target.Length == values.Rows);
        var solver = new NonnegativeSolver(values, target);
        solver.Descend(cancellation);
        return solver.RefinedSolution(values, target);
    }

    [MethodImpl(Lanes.Hot)]
    private void Descend(CancellationToken cancellation)
    {
        Span<int> steepest = stackalloc int[UpdatedQr.LargestBatch];
        double goal = NegligibleResidual * fit.ResidualNorm;
        double lowestNorm = fit.ResidualNorm;
        int stalledSteps = 0;
        while (fit.ResidualNorm > goal && stalledSteps < MostStalledSteps)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = pool.Steepest(fit.Residual, noise * fit.ResidualNorm, excluded, steepest[..fit.BatchSize]);
            if (count == 0)
            {
                if (!TryGrowPool())
                {
                    return;
                }

                stalledSteps++;
            }
            else if (TryAppend(steepest[..count]))
            {
                RestorePositivity();
                if (fit.ResidualNorm < lowestNorm)
                {
                    lowestNorm = fit.ResidualNorm;
                    stalledSteps = 0;
                }
                else
                {
                    stalledSteps++;
                }
            }
        }
    }

    /// <summary>False if no column of the whole table lowers the residual, so that the weights are optimal.</summary>
    private bool TryGrowPool()
    {
        fit.RefreshResidual();

        // Twice the noise, so that the pool's own inner product finds what this one did.
        return pool.TryGrow(fit.Residual, 2 * noise * fit.ResidualNorm, excluded);
    }

    /// <summary>Adds members of the pool at weight zero. If none will do, the first is refused until the fit has changed.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TryAppend(ReadOnlySpan<int> members)
    {
        Span<bool> taken = stackalloc bool[UpdatedQr.LargestBatch];
        OfferToFit(members, taken);
        if (fit.Count == support.Count)
        {
            int column = pool.Column(members[0]);
            excluded[column] = true;
            refused.Add(column);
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
                AddToSupport(members[i]);
            }
        }

        return true;
    }

    [MethodImpl(Lanes.Inline)]
    private void OfferToFit(ReadOnlySpan<int> members, Span<bool> taken)
    {
        if (members.Length == 1)
        {
            taken[0] = fit.TryAppend(pool.Values(members[0]), noise);
            return;
        }

        batch.Reshape(members.Length, fit.Residual.Length);
        for (int i = 0; i < members.Length; i++)
        {
            pool.Values(members[i]).CopyTo(batch.Row(i));
        }

        fit.Append(batch, noise, taken);
    }

    [MethodImpl(Lanes.Inline)]
    private void AddToSupport(int member)
    {
        int column = pool.Column(member);
        weights[support.Count] = 0;
        excluded[column] = true;
        support.Add(column);
        scales.Add(pool.Scale(member));
    }

    [MethodImpl(Lanes.Inline)]
    private void RemoveFromSupport(int index)
    {
        Array.Copy(weights, index + 1, weights, index, support.Count - index - 1);
        excluded[support[index]] = false;
        support.RemoveAt(index);
        scales.RemoveAt(index);
        fit.Remove(index);
    }

    /// <summary>Moves towards the unconstrained fit, dropping each column whose weight reaches zero on the way.</summary>
    [MethodImpl(Lanes.Hot)]
    private void RestorePositivity()
    {
        while (true)
        {
            fit.Solve(unconstrained);
            var (blocking, step) = RatioTest();
            if (blocking < 0)
            {
                unconstrained.CopyTo(weights, 0);
                return;
            }

            for (int i = 0; i < support.Count; i++)
            {
                weights[i] += step * (unconstrained[i] - weights[i]);
            }

            RemoveFromSupport(blocking);
        }
    }

    /// <summary>The first weight to reach zero on the way to the unconstrained fit, or −1; and the share of the way to there.</summary>
    [MethodImpl(Lanes.Inline)]
    private (int Blocking, double Step) RatioTest()
    {
        int blocking = -1;
        double shortestStep = double.PositiveInfinity;
        for (int i = 0; i < support.Count; i++)
        {
            if (unconstrained[i] > 0)
            {
                continue;
            }

            double step = weights[i] > 0 ? weights[i] / (weights[i] - unconstrained[i]) : 0;
            if (step < shortestStep)
            {
                blocking = i;
                shortestStep = step;
            }
        }

        return (blocking, shortestStep);
    }

    /// <summary>The weights of the table's own columns, after a step of iterative refinement to remove the drift of the factors.</summary>
    private NonnegativeSolution RefinedSolution(Matrix values, ReadOnlySpan<double> target)
    {
        var kept = new Matrix(0, 0);
        kept.CopyFrom(values, CollectionsMarshal.AsSpan(support));
        double[] found = [.. scales.Select((scale, i) => weights[i] * scale)];
        double[] residual = new double[values.Rows];
        Correction.Residuals(kept, target, found, residual);

        fit.Solve(residual, unconstrained);
        double[] refined = [.. scales.Select((scale, i) => found[i] + (unconstrained[i] * scale))];
        double[] refinedResidual = new double[values.Rows];
        Correction.Residuals(kept, target, refined, refinedResidual);
        if (Array.TrueForAll(refined, weight => weight > 0) && Vectors.Norm(refinedResidual) <= Vectors.Norm(residual))
        {
            found = refined;
            residual = refinedResidual;
        }

        int[] columns = [.. support];
        Array.Sort(columns, found);
        return new NonnegativeSolution(columns, found, residual);
    }
}
