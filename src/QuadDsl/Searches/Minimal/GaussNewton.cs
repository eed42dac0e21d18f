using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>
/// Solves the moment equations Σ w φ(x) = ℓ for nodes and weights, by Gauss–Newton with Levenberg–Marquardt damping.
/// There are usually more unknowns than equations, so a step is the least-norm one, Jᵀ (J Jᵀ + λ I)⁻¹ r. The damping λ is
/// a multiple of ‖r‖, and so vanishes as the iteration converges. Every iterate has positive weights and nodes in the domain.
/// </summary>
internal sealed class GaussNewton(
    Domain domain, SpaceBasis basis, BoundaryConstraints constraints, double[] moments, CancellationToken cancellation)
{
    // A solve ends at this relative residual, from which one undamped step reaches rounding; or at the
    // error of φ itself, which is a few roundings times the condition number.
    private const double Tolerance = 1e-12;
    private const double Rounding = 1e-15;

    // A start that will converge does not crawl for long. It is given up unless it gains a tenth in a short
    // stretch of steps, and, once it has had time to settle, a half in a long one.
    private const int MostSteps = 200;
    private const int ShortStretch = 10;
    private const double ShortStretchRatio = 0.9;
    private const int LongStretch = 30;
    private const double LongStretchRatio = 0.5;
    private const int SettlingSteps = 40;

    // λ/‖r‖ rises after a refused step, and falls more slowly after an accepted one. If it must pass the
    // most, the steps are next to nothing and the iterate is at a local minimum.
    private const double FirstDamping = 0.3;
    private const double DampingRise = 5;
    private const double DampingFall = 3;
    private const double LeastDamping = 1e-6;
    private const double MostDamping = 1e9;

    // J Jᵀ may be singular. A shift just above the rounding error of its entries lets an undamped one be factored.
    private const double Regularisation = 1e-13;

    // The farthest that a node goes in one step, in its own unit of length: φ is far from linear beyond about 1.
    private const double LongestMove = 1.5;

    // A move that leaves the domain is cut back by this factor. If it must become the shortest, the node stays.
    private const double Backtracking = 0.6;
    private const double ShortestMove = 1e-3;

    // These keep a weight, and the square of |φ|, from underflowing to zero.
    private const double LeastWeight = 1e-300;
    private const double LeastLength = 1e-150;

    private readonly MomentJacobian jacobian = new(domain, basis, constraints);
    private readonly double momentNorm = Vectors.Norm(moments);

    /// <summary>J Jᵀ.</summary>
    private readonly Matrix gram = new(0, 0);

    /// <summary>The Cholesky factor of J Jᵀ + λ I.</summary>
    private readonly Matrix factor = new(0, 0);

    /// <summary>The size of J Jᵀ for each block of columns: about 1, times the functional's own scale.</summary>
    private double gramScale;

    /// <summary>φ at the nodes of the current iterate.</summary>
    private Matrix values = new(0, 0);

    /// <summary>φ at the nodes of the step that is being tried.</summary>
    private Matrix trialValues = new(0, 0);

    /// <summary>The steps taken so far, as a measure of work.</summary>
    public long Steps { get; private set; }

    /// <summary>The exact rule that a start leads to; null if it leads nowhere.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="target">Moments to aim for in place of the functional's.</param>
    public RuleIterate? Solve(RuleIterate start, double[]? target = null)
    {
        target ??= moments;
        double tolerance = Math.Max(Tolerance, Rounding * basis.Orthonormal.Condition);
        double damping = FirstDamping;
        basis.Evaluate(start.Points, values);
        var current = Measure(start, target, values);
        List<double> errors = [current.Error];
        while (current.Error > tolerance)
        {
            if (HasStalled(errors))
            {
                return null;
            }

            Linearise(current.Rule);
            if (DampedStep(current, target, ref damping) is not { } next)
            {
                return null;
            }

            current = next;
            (values, trialValues) = (trialValues, values);
            damping = Math.Max(damping / DampingFall, LeastDamping);
            errors.Add(current.Error);
        }

        return current.Rule;
    }

    /// <summary>One undamped step, taken even where rounding noise hides its gain.</summary>
    public RuleIterate Polish(RuleIterate rule)
    {
        basis.Evaluate(rule.Points, values);
        var current = Measure(rule, moments, values);
        Linearise(rule);
        return Step(current, damping: 0) ?? rule;
    }

    /// <summary>w·k for each node: near 1 for a node that carries its full share.</summary>
    public double[] Significance(RuleIterate rule) =>
        [.. rule.Weights.Zip(TypicalWeights(rule.Points), (weight, typical) => weight / typical)];

    /// <summary>The weight that a node at each point would have in a rule of N nodes, about.</summary>
    public double[] TypicalWeights(Matrix points)
    {
        basis.Evaluate(points, values);
        return Array.ConvertAll(MomentJacobian.LengthsOf(values), length => jacobian.TypicalWeight(Math.Max(length, LeastLength)));
    }

    /// <summary>The moments less a share of one node's part in them.</summary>
    public double[] MomentsWithout(RuleIterate rule, int node, double share)
    {
        basis.Evaluate(rule.Points, values);
        double[] target = [.. moments];
        Vectors.AddScaled(target, -share * rule.Weights[node], values.GetColumn(node));
        return target;
    }

    private static bool HasStalled(List<double> errors)
    {
        double error = errors[^1];
        return errors.Count > MostSteps
            || (errors.Count > ShortStretch && error > ShortStretchRatio * errors[^ShortStretch])
            || (errors.Count > SettlingSteps && error > LongStretchRatio * errors[^LongStretch]);
    }

    /// <summary>
    /// 1 + change down to a loss of half; then −1/(4 change), which has the same value and slope there and stays positive.
    /// </summary>
    private static double WeightFactor(double change) => change > -0.5 ? 1 + change : -0.25 / change;

    private State Measure(RuleIterate rule, double[] target, Matrix table)
    {
        var residual = new double[target.Length];
        Products.Apply(table, rule.Weights, residual);
        TensorPrimitives.Subtract(target, residual, residual);
        return new State(rule, residual, Vectors.Norm(residual) / momentNorm);
    }

    private void Linearise(RuleIterate rule)
    {
        cancellation.ThrowIfCancellationRequested();
        Steps++;
        jacobian.Update(rule.Points, rule.Weights, values);
        Gram.Compute(jacobian.Matrix, gram);
        double meanDiagonal = Enumerable.Range(0, gram.Rows).Average(n => gram[n, n]);
        gramScale = meanDiagonal * rule.Count / jacobian.Matrix.Columns;
    }

    /// <summary>Raises the damping until a step lowers the residual; null if none does.</summary>
    private State? DampedStep(State current, double[] target, ref double damping)
    {
        while (damping < MostDamping)
        {
            if (Step(current, damping * current.Error) is { } trial)
            {
                var next = Measure(trial, target, trialValues);
                if (next.Error < current.Error)
                {
                    return next;
                }
            }

            damping *= DampingRise;
        }

        return null;
    }

    /// <summary>The iterate after one step, with φ at its nodes left in the trial table; null if the system is singular.</summary>
    private RuleIterate? Step(State current, double damping)
    {
        if (!TryFactor(damping))
        {
            return null;
        }

        double[] multipliers = [.. current.Residual];
        Cholesky.Solve(factor, multipliers);
        var step = new double[jacobian.Matrix.Columns];
        Products.ApplyTransposed(jacobian.Matrix, multipliers, step);

        var points = MoveNodes(current.Rule.Points, step);
        basis.Evaluate(points, trialValues);
        return new RuleIterate(points, ChangeWeights(current.Rule, step, points));
    }

    private bool TryFactor(double damping)
    {
        factor.Reshape(gram.Rows, gram.Rows);
        gram.Data.CopyTo(factor.Data);
        for (int n = 0; n < gram.Rows; n++)
        {
            factor[n, n] += (gramScale * (damping + Regularisation)) + (Regularisation * gram[n, n]);
        }

        return Cholesky.TryFactor(factor);
    }

    /// <summary>Moves each node as far along its part of the step as the domain allows.</summary>
    private Matrix MoveNodes(Matrix points, double[] step)
    {
        var moved = Tables.Stack([points]);
        var displacement = new double[points.Rows];
        var point = new double[points.Rows];
        for (int m = 0; m < points.Columns; m++)
        {
            double length = jacobian.Displacement(step, m, displacement);
            double longest = Math.Min(1, LongestMove / length);
            for (double share = longest; share > ShortestMove * longest; share *= Backtracking)
            {
                Vectors.AddScaled(points.GetColumn(m, point), share, displacement);
                domain.Project(point);
                if (domain.Contains(point))
                {
                    moved.SetColumn(m, point);
                    break;
                }
            }
        }

        return moved;
    }

    /// <summary>Each weight takes its own part of the step, and then makes up for its node's move.</summary>
    private double[] ChangeWeights(RuleIterate rule, double[] step, Matrix movedPoints)
    {
        var lengths = MomentJacobian.LengthsOf(trialValues);
        var weights = new double[rule.Count];
        for (int m = 0; m < weights.Length; m++)
        {
            double weight = Math.Max(LeastWeight, rule.Weights[m] * WeightFactor(jacobian.RelativeWeightChange(step, m)));
            weights[m] = weight * jacobian.Rescaling(m, rule.Points, movedPoints, lengths[m]);
        }

        return weights;
    }

    /// <summary>An iterate, its residual r, and ‖r‖/‖ℓ‖.</summary>
    private readonly record struct State(RuleIterate Rule, double[] Residual, double Error);
}
