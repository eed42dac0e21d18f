using System.Runtime.CompilerServices;
using QuadDsl.Declarations;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The correcting solve on a pruned rule: iterative refinement with compensated residuals. Each row
/// is measured against its own Σ |w f| and each weight against itself, so that a weight of 1e-40 is
/// put right if a row depends on it, and left alone if none does.
/// </summary>
internal sealed class Correction
{
    private const int Factorisations = 8, Steps = 3;

    private readonly Matrix values, scaled = new(0, 0);
    private readonly bool keepPositive;
    private readonly double[] target, rowSizes, columnSizes, residuals, reflected, trial, change;
    private double[] weights;
    private double error;

    private Correction(Matrix values, ReadOnlySpan<double> target, ReadOnlySpan<double> weights, bool keepPositive)
    {
        (this.values, this.target, this.weights, this.keepPositive) = (values, [.. target], [.. weights], keepPositive);
        (rowSizes, residuals, reflected) = (new double[values.Rows], new double[values.Rows], new double[values.Rows]);
        (columnSizes, trial, change) = (new double[values.Columns], new double[values.Columns], new double[values.Columns]);
    }

    /// <summary>Improves the weights if it can: the largest relative residual never grows.</summary>
    public static void Refine(Matrix values, ReadOnlySpan<double> target, Span<double> weights, bool keepPositive)
    {
        Window.Require(target.Length == values.Rows && weights.Length == values.Columns);
        var correction = new Correction(values, target, weights, keepPositive);
        correction.Run();
        correction.weights.CopyTo(weights);
    }

    /// <summary>target − values · weights, in compensated arithmetic.</summary>
    public static void Residuals(Matrix values, ReadOnlySpan<double> target, ReadOnlySpan<double> weights, Span<double> residuals)
    {
        for (int row = 0; row < values.Rows; row++)
        {
            residuals[row] = Vectors.Residual(target[row], values.Row(row), weights, out _);
        }
    }

    private void Run()
    {
        double[] best = weights;
        double least = MeasureRows();
        for (int round = 0; round < Factorisations && error > Vectors.Epsilon && double.IsFinite(error); round++)
        {
            double[] start = weights;
            var factors = Factor();
            for (int step = 0; step < Steps && error > Vectors.Epsilon && TryStep(factors); step++)
            {
            }

            if (MeasureRows() < least)
            {
                (best, least) = (weights, error);
            }

            // New factors help only if the weights, and so the scaling, have really moved.
            if (!start.Where((weight, i) => Math.Abs(weights[i] - weight) > 1e-3 * Math.Abs(weight)).Any())
            {
                break;
            }
        }

        weights = best;
    }

    /// <summary>Takes the size of each row from the present weights, and returns the largest relative residual.</summary>
    private double MeasureRows()
    {
        error = 0;
        for (int row = 0; row < values.Rows; row++)
        {
            double residual = Vectors.Residual(target[row], values.Row(row), weights, out double size);
            size = Math.Max(size, Math.Abs(target[row]));
            rowSizes[row] = size > 0 ? size : 1;
            residuals[row] = residual / rowSizes[row];
            error = Math.Max(error, Math.Abs(residuals[row]));
        }

        return error;
    }

    [MethodImpl(Lanes.Hot)]
    private PivotedLq Factor()
    {
        scaled.Reshape(values.Columns, values.Rows);
        for (int column = 0; column < values.Columns; column++)
        {
            Span<double> entries = scaled.Row(column);
            for (int row = 0; row < entries.Length; row++)
            {
                entries[row] = values[row, column] / rowSizes[row];
            }

            // A signed weight may pass through zero, so even a vanishing one gets room to move.
            double largest = Vectors.Largest(entries);
            columnSizes[column] = Math.Max(Math.Abs(weights[column]), keepPositive || largest < 1e-300 ? 0 : 1e-8 / largest);
            Vectors.Scale(entries, columnSizes[column]);
        }

        return new(scaled, 0, Vectors.Epsilon / 16, slack: 0.5);
    }

    /// <summary>
    /// Solves with no more pivots than the residual needs, and with fewer if that breaks positivity:
    /// a small pivot buys a small gain with a large change.
    /// </summary>
    private bool TryStep(PivotedLq factors)
    {
        residuals.CopyTo(reflected, 0);
        factors.Reflect(reflected);
        int rank = factors.Rank;
        for (double ignored = 0; rank > 0 && (ignored = double.Hypot(ignored, reflected[rank - 1])) < Vectors.Epsilon / 4;)
        {
            rank--;
        }

        double[] start = weights;
        double before = error;
        while (rank > 0 && error > before / 16)
        {
            TryRank(factors, rank, start);
            for (double pivot = 10 * Math.Abs(scaled[rank - 1, rank - 1]); rank > 0 && Math.Abs(scaled[rank - 1, rank - 1]) <= pivot;)
            {
                rank--;
            }
        }

        return error < before;
    }

    private void TryRank(PivotedLq factors, int rank, double[] start)
    {
        Span<double> solution = change.AsSpan(0, rank);
        reflected.AsSpan(0, rank).CopyTo(solution);
        Cholesky.SolveTransposed(scaled, solution);
        start.CopyTo(trial, 0);
        for (int i = 0; i < rank; i++)
        {
            // A weight that should vanish shrinks as far as rounding can tell, and stays positive.
            int column = factors.Order[i];
            double moved = start[column] + (solution[i] * columnSizes[column]);
            trial[column] = keepPositive && moved <= 0 ? Math.Max(start[column] * Vectors.Epsilon, double.Epsilon) : moved;
        }

        Span<double> left = new double[values.Rows];
        Residuals(values, target, trial, left);
        double largest = 0;
        for (int row = 0; row < left.Length; row++)
        {
            largest = Math.Max(largest, Math.Abs(left[row] /= rowSizes[row]));
        }

        if (largest < error)
        {
            (weights, error) = ([.. trial], largest);
            left.CopyTo(residuals);
        }
    }
}
