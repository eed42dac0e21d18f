using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// Rank-revealing Householder LQ with row pivoting, in place: the transpose of Businger and Golub's pivoted QR. Each
/// step takes the row with the largest norm outside the span of those before it. That norm only falls, so its last
/// known value bounds it: only the likely pivots are brought up to date, and the other rows wait for a blocked update.
/// A factored row holds its row of L up to the diagonal, and its Householder vector after that.
/// </summary>
internal sealed class PivotedLq
{
    /// <summary>Past this many rows, strict pivoting among many nearly equal norms would leave no room for blocking.</summary>
    private const int MostRowsPivotedStrictly = 256;

    /// <summary>The share of the largest norm that a pivot must then have.</summary>
    private const double RelaxedPivotThreshold = 0.9;

    /// <summary>After this many rejected rows for each reflection of a panel, the bounds are too stale to guide the search.</summary>
    private const int RejectionsPerReflection = 2;

    private readonly Matrix a;

    /// <summary>The reflections that the remaining rows still wait for.</summary>
    private readonly Reflectors pending;
    private readonly int panelWidth;

    /// <summary>For each remaining row, an upper bound on its remaining norm.</summary>
    private readonly double[] normBounds;

    /// <summary>The τ of each reflection.</summary>
    private readonly double[] reflectionFactors;

    /// <summary>An up-to-date copy of the row that may be the next pivot.</summary>
    private readonly double[] candidate;

    /// <summary>The column, on a whole vector, from which the pending reflections act.</summary>
    private int offset;

    /// <summary>Factors a matrix in place.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="fixedRows">The leading rows that are taken in order, whatever their norms.</param>
    /// <param name="rankTolerance">The factorisation stops when no remaining norm exceeds this.</param>
    /// <param name="pivotThreshold">A row may be the pivot if its norm is at least this share of the largest.</param>
    [MethodImpl(Lanes.Hot)]
    public PivotedLq(Matrix a, int fixedRows, double rankTolerance, double pivotThreshold)
    {
        this.a = a;
        panelWidth = Reflectors.PanelWidth(a.Rows);
        pending = new Reflectors(panelWidth);
        normBounds = new double[a.Rows];
        reflectionFactors = new double[a.Rows];
        candidate = new double[a.Columns];
        Order = [.. Enumerable.Range(0, a.Rows)];
        pending.Restart(a.Columns);
        Eliminate(fixedRows, rankTolerance, pivotThreshold);
    }

    /// <summary>The original index of each row.</summary>
    public int[] Order { get; }

    public int Rank { get; private set; }

    /// <summary>
    /// Takes the first <paramref name="fixedRows"/> rows in order, then pivots until no remaining norm
    /// exceeds <paramref name="threshold"/>. Row i of Lower belongs to row Order[i] of a, which is destroyed.
    /// </summary>
    public static (int[] Order, int Rank, Matrix Lower) Factor(Matrix a, int fixedRows, double threshold)
    {
        double pivotThreshold = a.Rows <= MostRowsPivotedStrictly ? 1 : RelaxedPivotThreshold;
        var factored = new PivotedLq(a, fixedRows, threshold, pivotThreshold);
        var lower = new Matrix(a.Rows, factored.Rank);
        for (int row = 0; row < a.Rows; row++)
        {
            int length = Math.Min(row + 1, factored.Rank);
            a.Row(row)[..length].CopyTo(lower.Row(row));
        }

        Reflectors.MakeDiagonalPositive(lower);
        return (factored.Order, factored.Rank, lower);
    }

    /// <summary>Reflects one more row as the factored rows were.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reflect(Span<double> row)
    {
        for (int k = 0; k < Rank; k++)
        {
            // The vector's leading 1 is not stored.
            Span<double> vector = a.Row(k)[(k + 1)..];
            double coefficient = -reflectionFactors[k] * (row[k] + Vectors.Dot(vector, row[(k + 1)..]));
            row[k] += coefficient;
            Vectors.AddScaled(row[(k + 1)..], coefficient, vector);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Eliminate(int fixedRows, double rankTolerance, double pivotThreshold)
    {
        UpdateRemainingRows();
        int rejections = 0;
        while (Rank < Math.Min(a.Rows, a.Columns))
        {
            bool isFixed = Rank < fixedRows;
            int row = isFixed ? Rank : Rank + Vectors.IndexOfLargest(normBounds.AsSpan(Rank));
            if (!isFixed && !(normBounds[row] > rankTolerance))
            {
                break;
            }

            double norm = LoadCandidate(row);
            bool boundsAreExact = pending.Count == 0;
            if (isFixed || boundsAreExact || (norm > rankTolerance && norm >= pivotThreshold * LargestBound()))
            {
                PivotOnCandidate(row);
            }
            else
            {
                rejections++;
            }

            if (pending.Count == panelWidth || rejections > RejectionsPerReflection * panelWidth)
            {
                UpdateRemainingRows();
                rejections = 0;
            }
        }

        UpdateRemainingRows();
    }

    [MethodImpl(Lanes.Inline)]
    private double LargestBound() => Vectors.Largest(normBounds.AsSpan(Rank));

    /// <summary>Brings a copy of one row up to date, and returns its remaining norm, which becomes its bound.</summary>
    [MethodImpl(Lanes.Inline)]
    private double LoadCandidate(int row)
    {
        a.Row(row).CopyTo(candidate);
        pending.Apply(candidate.AsSpan(offset));
        normBounds[row] = Vectors.Norm(candidate.AsSpan(Rank));
        return normBounds[row];
    }

    [MethodImpl(Lanes.Hot)]
    private void PivotOnCandidate(int row)
    {
        reflectionFactors[Rank] = pending.Add(candidate.AsSpan(offset), Rank - offset);
        a.Row(Rank).CopyTo(a.Row(row));
        candidate.CopyTo(a.Row(Rank));
        (Order[Rank], Order[row]) = (Order[row], Order[Rank]);
        normBounds[row] = normBounds[Rank];
        Rank++;
    }

    /// <summary>Applies the pending reflections by matrix products, and measures the remaining norms afresh.</summary>
    [MethodImpl(Lanes.Hot)]
    private void UpdateRemainingRows()
    {
        pending.Apply(a.Slice(Rank, a.Rows - Rank, offset, a.Columns - offset));
        offset = Lanes.LineStart(Rank);
        pending.Restart(a.Columns - offset);
        for (int row = Rank; row < a.Rows; row++)
        {
            normBounds[row] = Vectors.Norm(a.Row(row)[Rank..]);
        }
    }
}
