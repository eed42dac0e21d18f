using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Iterative refinement of weights that nearly solve values · weights = target. Each step computes the residual in
/// twice the precision, and solves for a change by a truncated, pivoted QR. The matrix is equilibrated first: each row
/// is measured against its own Σ |w f| and each weight against itself, so that a weight of 1e-40 is put right if a row
/// depends on it, and left alone if none does. A step is kept only if it lowers the largest relative residual.
/// </summary>
internal sealed class Correction
{
    /// <summary>A cap on the cost. One factorisation is enough unless the weights start far from a solution.</summary>
    private const int MostFactorisations = 8;

    /// <summary>A step with good factors gains many digits; if this many do not suffice, the scaling is out of date.</summary>
    private const int StepsPerFactorisation = 3;

    /// <summary>New factors help only if the scaling has changed, which takes a weight that moved by this share of itself.</summary>
    private const double SignificantMove = 1e-3;

    /// <summary>
    /// A signed weight may pass through zero, so even a vanishing one gets room to move: its column is scaled to
    /// at least this size, about √ε, which is far above <see cref="RankTolerance"/>.
    /// </summary>
    private const double LeastSignedColumn = 1e-8;

    /// <summary>Along a direction this small, changing weights by their own size changes no row by a visible amount.</summary>
    private const double RankTolerance = Vectors.Epsilon / 16;

    /// <summary>Pivots need only come in roughly falling order, since the rank is lowered by <see cref="PivotBand"/> at a time.</summary>
    private const double PivotThreshold = 0.5;

    /// <summary>A part of the residual this small leaves the error below ε, which is the aim, and needs no pivots.</summary>
    private const double NegligibleResidual = Vectors.Epsilon / 4;

    /// <summary>A step that divides the error by this much has succeeded, and lower ranks are not tried.</summary>
    private const double SufficientGain = 16;

    /// <summary>Pivots within this factor of the smallest are dropped together, so a step tries one rank for each decade.</summary>
    private const double PivotBand = 10;

    private readonly Matrix values;
    private readonly double[] target;
    private readonly bool keepPositive;

    /// <summary>The transpose of the equilibrated matrix, and then its factors.</summary>
    private readonly Matrix scaled = new(0, 0);
    private readonly double[] rowSizes;
    private readonly double[] columnSizes;

    /// <summary>The residuals of <see cref="weights"/>, each relative to its row's size.</summary>
    private readonly double[] residuals;

    /// <summary>Qᵀ times the residuals.</summary>
    private readonly double[] reflected;
    private readonly double[] change;
    private readonly double[] trial;

    /// <summary>The present weights. A step replaces the array, so an earlier one can be kept without a copy.</summary>
    private double[] weights;

    /// <summary>The largest of the residuals.</summary>
    private double error;

    private Correction(Matrix values, ReadOnlySpan<double> target, ReadOnlySpan<double> weights, bool keepPositive)
    {
        this.values = values;
        this.target = [.. target];
        this.weights = [.. weights];
        this.keepPositive = keepPositive;
        rowSizes = new double[values.Rows];
        residuals = new double[values.Rows];
        reflected = new double[values.Rows];
        columnSizes = new double[values.Columns];
        change = new double[values.Columns];
        trial = new double[values.Columns];
    }

    private bool IsAtRoundingLevel => error <= Vectors.Epsilon;

    /// <summary>Improves the weights if it can: the largest relative residual never grows.</summary>
    public static void Refine(Matrix values, ReadOnlySpan<double> target, Span<double> weights, bool keepPositive)
    {
        Window.Require(target.Length == values.Rows && weights.Length == values.Columns);
        var correction = new Correction(values, target, weights, keepPositive);
        correction.BestWeights().CopyTo(weights);
    }

    /// <summary>target − values · weights, in compensated arithmetic.</summary>
    public static void Residuals(Matrix values, ReadOnlySpan<double> target, ReadOnlySpan<double> weights, Span<double> residuals)
    {
        for (int row = 0; row < values.Rows; row++)
        {
            residuals[row] = Vectors.Residual(target[row], values.Row(row), weights, out _);
        }
    }

    private double[] BestWeights()
    {
        MeasureRows();
        double[] best = weights;
        double bestError = error;
        for (int round = 0; round < MostFactorisations; round++)
        {
            if (IsAtRoundingLevel || !double.IsFinite(error))
            {
                break;
            }

            double[] start = weights;
            TakeSteps(Factor());

            // Against the new row sizes, the error may have risen.
            MeasureRows();
            if (error < bestError)
            {
                best = weights;
                bestError = error;
            }

            if (!HasMovedFrom(start))
            {
                break;
            }
        }

        return best;
    }

    private bool HasMovedFrom(double[] start) =>
        start.Where((weight, i) => Math.Abs(weights[i] - weight) > SignificantMove * Math.Abs(weight)).Any();

    /// <summary>Takes the size of each row from the present weights, and measures the residuals against it.</summary>
    private void MeasureRows()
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

            double largest = Vectors.Largest(entries);
            double leastSize = keepPositive || largest < Vectors.NearUnderflow ? 0 : LeastSignedColumn / largest;
            columnSizes[column] = Math.Max(Math.Abs(weights[column]), leastSize);
            Vectors.Scale(entries, columnSizes[column]);
        }

        return new PivotedLq(scaled, fixedRows: 0, RankTolerance, PivotThreshold);
    }

    private void TakeSteps(PivotedLq factors)
    {
        for (int step = 0; step < StepsPerFactorisation; step++)
        {
            bool hasImproved = TryStep(factors);
            if (!hasImproved || IsAtRoundingLevel)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Solves with no more pivots than the residual needs, and with fewer if that breaks positivity:
    /// a small pivot buys a small gain with a large change.
    /// </summary>
    private bool TryStep(PivotedLq factors)
    {
        residuals.CopyTo(reflected, 0);
        factors.Reflect(reflected);
        double[] start = weights;
        double errorBefore = error;
        int rank = NeededRank(factors.Rank);
        while (rank > 0 && error > errorBefore / SufficientGain)
        {
            SolveTruncated(factors, rank, start);
            KeepTrialIfBetter();
            rank = WithoutSmallestPivots(rank);
        }

        return error < errorBefore;
    }

    /// <summary>The least rank that leaves only a negligible part of what the full rank could remove from the residual.</summary>
    private int NeededRank(int fullRank)
    {
        double ignored = 0;
        for (int rank = fullRank; rank > 0; rank--)
        {
            ignored = double.Hypot(ignored, reflected[rank - 1]);
            if (!(ignored < NegligibleResidual))
            {
                return rank;
            }
        }

        return 0;
    }

    private int WithoutSmallestPivots(int rank)
    {
        double limit = PivotBand * Math.Abs(scaled[rank - 1, rank - 1]);
        while (rank > 0 && Math.Abs(scaled[rank - 1, rank - 1]) <= limit)
        {
            rank--;
        }

        return rank;
    }

    /// <summary>Sets the trial weights: <paramref name="start"/>, with those of the leading pivots changed.</summary>
    private void SolveTruncated(PivotedLq factors, int rank, double[] start)
    {
        Span<double> solution = change.AsSpan(0, rank);
        reflected.AsSpan(0, rank).CopyTo(solution);
        Cholesky.SolveTransposed(scaled, solution);
        start.CopyTo(trial, 0);
        for (int i = 0; i < rank; i++)
        {
            int column = factors.Order[i];
            trial[column] = start[column] + (solution[i] * columnSizes[column]);
            if (keepPositive && trial[column] <= 0)
            {
                // A weight that should vanish shrinks as far as rounding can tell, and stays positive.
                trial[column] = Math.Max(start[column] * Vectors.Epsilon, double.Epsilon);
            }
        }
    }

    private void KeepTrialIfBetter()
    {
        double[] trialResiduals = new double[values.Rows];
        Residuals(values, target, trial, trialResiduals);
        double trialError = 0;
        for (int row = 0; row < trialResiduals.Length; row++)
        {
            trialResiduals[row] /= rowSizes[row];
            trialError = Math.Max(trialError, Math.Abs(trialResiduals[row]));
        }

        if (trialError < error)
        {
            weights = [.. trial];
            error = trialError;
            trialResiduals.CopyTo(residuals, 0);
        }
    }
}
