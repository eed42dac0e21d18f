using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>Nodes in the domain with positive weights, which may not be exact yet.</summary>
internal sealed record Draft(Matrix Points, double[] Weights)
{
    public int Count => Weights.Length;

    public Draft Without(ReadOnlySpan<int> nodes)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Except([.. nodes])];
        return new(Points.Pick(kept), Array.ConvertAll(kept, m => Weights[m]));
    }
}

/// <summary>Restores exactness by moving nodes and weights: Levenberg–Marquardt with least-norm steps that keep weights positive and nodes inside.</summary>
internal sealed class Restorer(Domain domain, SpaceBasis basis, Walls walls, double[] moments, CancellationToken cancellation)
{
    private const int MostSteps = 200;

    /// <summary>The farthest that a node goes in one step, in its own unit of length.</summary>
    private const double LongestMove = 1.5;

    private readonly Linearisation linear = new(domain, basis, walls);
    private readonly Matrix gram = new(0, 0);
    private readonly Matrix factor = new(0, 0);
    private readonly double size = Vectors.Norm(moments);

    /// <summary>The size of J Jᵀ for each block of columns: about 1, times the functional's own scale.</summary>
    private double unit;
    private Matrix values = new(0, 0);
    private Matrix trialValues = new(0, 0);

    /// <summary>The Newton steps taken so far, as a measure of work.</summary>
    public long Steps { get; private set; }

    /// <summary>The exact rule that a draft leads to; null if it leads nowhere.</summary>
    /// <param name="draft">Where to start.</param>
    /// <param name="target">Moments to aim for in place of the functional's.</param>
    public Draft? Restore(Draft draft, double[]? target = null)
    {
        target ??= moments;
        double enough = Math.Max(1e-12, 1e-15 * basis.Orthonormal.Condition), damping = 0.3;
        basis.Evaluate(draft.Points, values);
        var (residual, error) = Residual(draft, target, values);
        List<double> history = [error];
        while (error > enough)
        {
            // A start that will converge does not crawl for long.
            if (history.Count > MostSteps || (history.Count > 10 && error > 0.9 * history[^10]) || (history.Count > 40 && error > 0.5 * history[^30]))
            {
                return null;
            }

            Linearise(draft);
            for (; ; damping *= 5)
            {
                if (!(damping < 1e9))
                {
                    return null;
                }

                if (Step(draft, residual, damping * error) is { } trial && Residual(trial, target, trialValues) is var next && next.Error < error)
                {
                    (draft, residual, error, values, trialValues) = (trial, next.Residual, next.Error, trialValues, values);
                    break;
                }
            }

            damping = Math.Max(damping / 3, 1e-6);
            history.Add(error);
        }

        return draft;
    }

    /// <summary>One undamped step, taken even where rounding noise hides its gain.</summary>
    public Draft Polish(Draft draft)
    {
        basis.Evaluate(draft.Points, values);
        var (residual, _) = Residual(draft, moments, values);
        Linearise(draft);
        return Step(draft, residual, 0) ?? draft;
    }

    /// <summary>w·k for each node: near 1 for a node that carries its full share.</summary>
    public double[] Significance(Draft draft) => [.. draft.Weights.Zip(Shares(draft.Points), (weight, share) => weight / share)];

    /// <summary>The weight that suits a node at each point.</summary>
    public double[] Shares(Matrix points)
    {
        basis.Evaluate(points, values);
        return Array.ConvertAll(Linearisation.LengthsOf(values), length => linear.Share(Math.Max(length, 1e-150)));
    }

    /// <summary>The moments less a share of one node's part in them.</summary>
    public double[] MomentsWithout(Draft draft, int node, double share)
    {
        basis.Evaluate(draft.Points, values);
        double[] target = [.. moments];
        Vectors.AddScaled(target, -share * draft.Weights[node], values.GetColumn(node));
        return target;
    }

    private (double[] Residual, double Error) Residual(Draft draft, double[] target, Matrix table)
    {
        var residual = new double[target.Length];
        Products.Apply(table, draft.Weights, residual);
        TensorPrimitives.Subtract(target, residual, residual);
        return (residual, Vectors.Norm(residual) / size);
    }

    private void Linearise(Draft draft)
    {
        cancellation.ThrowIfCancellationRequested();
        Steps++;
        linear.Update(draft.Points, draft.Weights, values);
        Gram.Compute(linear.Jacobian, gram);
        unit = Enumerable.Range(0, gram.Rows).Average(n => gram[n, n]) * draft.Count / linear.Jacobian.Columns;
    }

    private bool Factor(double damping)
    {
        factor.Reshape(gram.Rows, gram.Rows);
        gram.Data.CopyTo(factor.Data);
        for (int n = 0; n < gram.Rows; n++)
        {
            factor[n, n] += (unit * (damping + 1e-13)) + (1e-13 * gram[n, n]);
        }

        return Cholesky.TryFactor(factor);
    }

    /// <summary>The draft after a damped step, with φ at its nodes left in the trial table.</summary>
    private Draft? Step(Draft draft, double[] residual, double damping)
    {
        if (!Factor(damping))
        {
            return null;
        }

        double[] solved = [.. residual], step = new double[linear.Jacobian.Columns], move = new double[draft.Points.Rows], point = [.. move];
        Cholesky.Solve(factor, solved);
        Products.ApplyTransposed(linear.Jacobian, solved, step);
        var next = new Draft(Tables.Stack([draft.Points]), new double[draft.Count]);
        for (int m = 0; m < draft.Count; m++)
        {
            // Past a loss of half, the weight falls as 1/change, which joins smoothly and stays positive.
            double weight = draft.Weights[m], change = step[m] / linear.Inertia[m];
            next.Weights[m] = Math.Max(1e-300, weight * (change > -0.5 ? 1 + change : -0.25 / change));
            double length = linear.Displacement(step, m, move);
            for (double share = Math.Min(1, LongestMove / length), least = 1e-3 * share; share > least; share *= 0.6)
            {
                Vectors.AddScaled(draft.Points.GetColumn(m, point), share, move);
                domain.Project(point);
                if (domain.Contains(point))
                {
                    next.Points.SetColumn(m, point);
                    break;
                }
            }
        }

        basis.Evaluate(next.Points, trialValues);
        var lengths = Linearisation.LengthsOf(trialValues);
        return next with { Weights = [.. next.Weights.Select((weight, m) => weight * linear.Rescaling(m, draft.Points, next.Points, lengths[m]))] };
    }
}
