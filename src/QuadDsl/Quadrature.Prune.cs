using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace QuadDsl;

/// <content>Pruning in one call.</content>
public static partial class Quadrature
{
    /// <summary>
    /// Chooses at most N of the points, with new weights that give the basis the same moments. See <see cref="Pruner"/> for a stream.
    /// </summary>
    /// <param name="space">The variables and the basis. The declared measure and functional play no part.</param>
    /// <param name="points">The weighted points.</param>
    /// <param name="kind">The kind of weights.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public static PrunedRule Prune(
        ISpace space, PointSet points, PruningKind kind = PruningKind.Positive, QuadratureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        var pruner = new Pruner(space, kind, options);
        if (points.Count > 0 && points.Dimension != pruner.Width)
        {
            throw new InvalidProblemException(
                Invariant($"The points have {points.Dimension} coordinates, but the space has {pruner.Width} variables."));
        }

        pruner.Add(points.Coordinates.Span, points.Weights.Span);
        return pruner.Finish();
    }

    /// <summary>Chooses at most N rows of an M × N matrix, with new weights that give the same weighted sum.</summary>
    /// <param name="rows">A row for each point, and a column for each function.</param>
    /// <param name="weights">A weight for each row; 1/M each if left out.</param>
    /// <param name="kind">The kind of weights.</param>
    /// <param name="options">Its tolerance, threads, cancellation and progress are used.</param>
    public static PrunedRule Prune(
        Matrix<double> rows,
        ReadOnlySpan<double> weights = default,
        PruningKind kind = PruningKind.Positive,
        QuadratureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (!weights.IsEmpty && weights.Length != rows.RowCount)
        {
            throw new InvalidProblemException(Invariant($"There are {rows.RowCount} rows but {weights.Length} weights."));
        }

        var pruner = new Pruner(rows.ColumnCount, kind, options);

        // MathNet stores a matrix by columns. A few rows are copied at a time, so that the whole is never held twice.
        const int RowsPerCopy = 256;
        for (int first = 0; first < rows.RowCount; first += RowsPerCopy)
        {
            int count = Math.Min(RowsPerCopy, rows.RowCount - first);
            double[] copy = rows.SubMatrix(first, count, 0, rows.ColumnCount).ToRowMajorArray();
            pruner.Add(copy, weights.IsEmpty ? [] : weights.Slice(first, count));
        }

        return pruner.Finish();
    }
}
