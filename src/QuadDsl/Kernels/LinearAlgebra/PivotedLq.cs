using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// Householder LQ with row pivoting, in place. A row's remaining norm only falls, so its last known
/// norm bounds it: only the likely pivots are brought up to date, and the other rows wait for a
/// blocked update.
/// </summary>
internal sealed class PivotedLq
{
    private readonly Matrix a;
    private readonly Reflectors pending;
    private readonly double[] bounds, factors, candidate;

    /// <summary>The column, on a whole vector, from which the pending reflections act.</summary>
    private int offset;

    /// <summary>Factors <paramref name="a"/>, taking a row as pivot if its norm is at least <paramref name="slack"/> times the largest.</summary>
    [MethodImpl(Lanes.Hot)]
    public PivotedLq(Matrix a, int fixedRows, double threshold, double slack)
    {
        int capacity = Reflectors.CapacityFor(a.Rows), misses = 0;
        (this.a, pending) = (a, new(capacity));
        (bounds, factors, candidate) = (new double[a.Rows], new double[a.Rows], new double[a.Columns]);
        Order = [.. Enumerable.Range(0, a.Rows)];
        pending.Restart(a.Columns);
        Update();
        while (Rank < Math.Min(a.Rows, a.Columns))
        {
            bool isFixed = Rank < fixedRows;
            int row = isFixed ? Rank : Rank + Vectors.IndexOfLargest(bounds.AsSpan(Rank));
            if (!isFixed && !(bounds[row] > threshold))
            {
                break;
            }

            a.Row(row).CopyTo(candidate);
            pending.Apply(candidate.AsSpan(offset));
            double norm = bounds[row] = Vectors.Norm(candidate.AsSpan(Rank));
            if (isFixed || pending.Count == 0 || (norm > threshold && norm >= slack * Vectors.Largest(bounds.AsSpan(Rank))))
            {
                Take(row);
            }
            else
            {
                misses++;
            }

            if (pending.Count == capacity || misses > 2 * capacity)
            {
                Update();
                misses = 0;
            }
        }

        Update();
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
        // Strict pivoting among many nearly equal norms would leave no room for blocking.
        var factored = new PivotedLq(a, fixedRows, threshold, slack: a.Rows <= 256 ? 1 : 0.9);
        var lower = new Matrix(a.Rows, factored.Rank);
        for (int row = 0; row < a.Rows; row++)
        {
            a.Row(row)[..Math.Min(row + 1, factored.Rank)].CopyTo(lower.Row(row));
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
            Span<double> vector = a.Row(k)[(k + 1)..];
            double coefficient = -factors[k] * (row[k] + Vectors.Dot(vector, row[(k + 1)..]));
            row[k] += coefficient;
            Vectors.AddScaled(row[(k + 1)..], coefficient, vector);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Take(int row)
    {
        factors[Rank] = pending.Add(candidate.AsSpan(offset), Rank - offset);
        a.Row(Rank).CopyTo(a.Row(row));
        candidate.CopyTo(a.Row(Rank));
        (Order[Rank], Order[row], bounds[row]) = (Order[row], Order[Rank], bounds[Rank]);
        Rank++;
    }

    [MethodImpl(Lanes.Hot)]
    private void Update()
    {
        pending.Apply(a.Slice(Rank, a.Rows - Rank, offset, a.Columns - offset));
        offset = Rank & -Matrix.Line;
        pending.Restart(a.Columns - offset);
        for (int row = Rank; row < a.Rows; row++)
        {
            bounds[row] = Vectors.Norm(a.Row(row)[Rank..]);
        }
    }
}
