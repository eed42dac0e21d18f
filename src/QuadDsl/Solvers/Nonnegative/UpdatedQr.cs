using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The least-squares fit of a target by a changing set of columns A, from a factorisation A = Q R that is updated in
/// O(N²): by a Householder reflection for a new column, and by Givens rotations for a removed one. The first
/// <see cref="Count"/> columns of Q span A, and the others its complement. Q is kept whole, so the residual is
/// orthogonal to A relative to its own size, however small.
/// </summary>
internal sealed class UpdatedQr
{
    public const int LargestBatch = 64;

    /// <summary>Up to this size Q takes at most 300 KB and stays in the cache, so that a pass over it for each column is cheap.</summary>
    private const int LargestCachedSize = 192;

    /// <summary>A batch fills at most one in so many of the free dimensions, since each column changes the slopes of the rest.</summary>
    private const int FreeDimensionsPerColumn = 4;

    /// <summary>A matrix product works on four rows at a time, so a smaller batch would gain nothing.</summary>
    private const int SmallestBatch = 4;

    /// <summary>An updated residual keeps the rounding errors of its largest size. It is formed anew once it has lost three bits.</summary>
    private const double ShrinkageBeforeRefresh = 8;

    private readonly int size;

    /// <summary>Qᵀ.</summary>
    private readonly Matrix basis;

    /// <summary>R. What lies below its diagonal means nothing.</summary>
    private readonly Matrix upper;

    /// <summary>Qᵀ times the target.</summary>
    private readonly double[] target;

    /// <summary>Qᵀ times a new column.</summary>
    private readonly double[] column;

    /// <summary>Qᵀ times each column of a batch, as a row.</summary>
    private readonly Matrix batchColumns = new(0, 0);

    /// <summary>The reflections of a batch, which Q waits for until the batch is done.</summary>
    private readonly Reflectors pending = new(LargestBatch);
    private readonly double[] residual;
    private readonly double[] scratch;
    private double normAtRefresh;

    public UpdatedQr(ReadOnlySpan<double> target)
    {
        size = target.Length;
        this.target = [.. target];
        basis = new Matrix(size, size);
        upper = new Matrix(size, size);
        column = new double[size];
        residual = new double[Lanes.Padded(size)];
        scratch = new double[Lanes.Padded(size)];
        for (int i = 0; i < size; i++)
        {
            basis[i, i] = 1;
        }

        RefreshResidual();
    }

    /// <summary>The number of columns in the fit.</summary>
    public int Count { get; private set; }

    /// <summary>The target less its fit, padded to whole vectors.</summary>
    public ReadOnlySpan<double> Residual => residual;

    public double ResidualNorm { get; private set; }

    /// <summary>How many columns to offer at once: several if Q is too large for the cache and there is room for them.</summary>
    public int BatchSize
    {
        get
        {
            int room = (size - Count) / FreeDimensionsPerColumn;
            return size > LargestCachedSize && room >= SmallestBatch ? Math.Min(LargestBatch, room) : 1;
        }
    }

    private Window PaddedBasis
    {
        [MethodImpl(Lanes.Inline)]
        get => basis.Slice(0, size, 0, residual.Length);
    }

    /// <summary>The rows of Qᵀ that are orthogonal to the columns, padded.</summary>
    private Window Complement => basis.Slice(Count, size - Count, 0, residual.Length);

    /// <summary>
    /// Appends a padded column, unless it is within <paramref name="tolerance"/> of the others' span
    /// or would not get a positive weight.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryAppend(ReadOnlySpan<double> values, double tolerance)
    {
        // The parts of the column and of the target that lie in the complement.
        Products.Apply(PaddedBasis, values, column);
        Span<double> vector = column.AsSpan(Count);
        Span<double> unfitted = target.AsSpan(Count);
        if (!(Vectors.Norm(vector) > tolerance && Vectors.Dot(vector, unfitted) > 0))
        {
            return false;
        }

        // Reflect the complement, so that the column's part lies along its first row.
        Window complement = Complement;
        double factor = Reflectors.Generate(vector);
        AppendToTriangle(column);
        vector[0] = 1;
        Vectors.AddScaled(unfitted, -factor * Vectors.Dot(vector, unfitted), vector);
        Products.ApplyTransposed(complement, vector, scratch);
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            Vectors.AddScaled(complement.Row(row), -factor * vector[row], scratch);
        }

        // That row now belongs to the fit.
        Vectors.AddScaled(residual, -unfitted[0], complement.Row(0));
        ResidualNorm = Vectors.Norm(unfitted[1..]);
        if (ResidualNorm < normAtRefresh / ShrinkageBeforeRefresh)
        {
            RefreshResidual();
        }

        return true;
    }

    /// <summary>
    /// Appends those rows of a batch that keep half of their slope once the ones before them are in, with
    /// matrix products in place of a pass over Q for each.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Append(Matrix batch, double tolerance, Span<bool> taken)
    {
        Window complement = Complement;
        int start = Count;
        batchColumns.Reset(batch.Rows, size);
        Kernel.Run(new RowProducts(batchColumns, 1, batch, PaddedBasis));
        pending.Restart(complement.Rows);
        for (int i = 0; i < batch.Rows; i++)
        {
            Span<double> values = batchColumns.Row(i);
            pending.Apply(values[start..]);
            double slopeBefore = Vectors.Dot(batch.Row(i), residual);
            double slope = Vectors.Dot(values[Count..], target.AsSpan(Count));
            taken[i] = Vectors.Norm(values[Count..]) > tolerance && slope > Math.Max(0, slopeBefore / 2);
            if (taken[i])
            {
                pending.Add(values[start..], Count - start);
                pending.Apply(target.AsSpan(start), first: pending.Count - 1);
                AppendToTriangle(values);
            }
        }

        pending.ApplyToColumns(complement);
        RefreshResidual();
    }

    /// <summary>Removes a column. That leaves R upper Hessenberg, and Givens rotations restore the triangle.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Remove(int index)
    {
        Count--;
        int count = Count;
        Window r = upper;
        Window q = PaddedBasis;
        for (int row = 0; row <= count; row++)
        {
            int first = Math.Max(index, row - 1);
            r.Row(row)[(first + 1)..(count + 1)].CopyTo(r.Row(row)[first..]);
        }

        for (int row = index; row < count; row++)
        {
            double diagonal = r[row, row];
            double below = r[row + 1, row];
            double inverseNorm = 1 / Math.Sqrt((diagonal * diagonal) + (below * below));
            double cos = diagonal * inverseNorm;
            double sin = below * inverseNorm;

            // Whole vectors are rotated; what that leaves outside the triangle is never used.
            int firstColumn = Lanes.LineStart(row);
            Window pair = r.Slice(row, 2, firstColumn, Lanes.Padded(count) - firstColumn);
            Vectors.Rotate(pair.Row(0), pair.Row(1), cos, sin);
            Vectors.Rotate(q.Row(row), q.Row(row + 1), cos, sin);
            double top = target[row];
            double bottom = target[row + 1];
            target[row] = (cos * top) + (sin * bottom);
            target[row + 1] = (cos * bottom) - (sin * top);
        }

        // The last row of the fit now belongs to the complement.
        Vectors.AddScaled(residual, target[count], basis.PaddedRow(count));
        ResidualNorm = Vectors.Norm(target.AsSpan(count));
    }

    /// <summary>The least-squares weights for the target, padded to whole vectors.</summary>
    public void Solve(Span<double> weights)
    {
        target.AsSpan(0, Count).CopyTo(weights);
        BackSubstitute(weights);
    }

    /// <summary>The least-squares weights for another target.</summary>
    public void Solve(ReadOnlySpan<double> other, Span<double> weights)
    {
        Products.Apply(basis.Slice(0, Count, 0, size), other, weights);
        BackSubstitute(weights);
    }

    /// <summary>Clears the residual of the rounding errors that it gathered while it was larger.</summary>
    public void RefreshResidual()
    {
        Products.ApplyTransposed(Complement, target.AsSpan(Count), residual);
        ResidualNorm = Vectors.Norm(target.AsSpan(Count));
        normAtRefresh = ResidualNorm;
    }

    [MethodImpl(Lanes.Inline)]
    private void AppendToTriangle(ReadOnlySpan<double> values)
    {
        Window r = upper;
        int count = Count;
        for (int row = 0; row <= count; row++)
        {
            r[row, count] = values[row];
        }

        Count++;
    }

    /// <summary>Solves with R a line of rows at a time, so that the long sums do not wait for each other.</summary>
    [MethodImpl(Lanes.Hot)]
    private void BackSubstitute(Span<double> x)
    {
        Window r = upper;
        int length = Lanes.Padded(Count);
        x[Count..length].Clear();
        for (int end = length; end > 0; end -= Matrix.Line)
        {
            int first = end - Matrix.Line;
            int last = Math.Min(end, Count) - 1;
            Span<double> known = scratch;
            Products.Apply(r.Slice(first, last + 1 - first, end, length - end), x[end..], known);
            for (int row = last; row >= first; row--)
            {
                double sum = x[row] - known[row - first];
                for (int k = last; k > row; k--)
                {
                    sum -= r[row, k] * x[k];
                }

                // The reciprocal does not wait for the sum, as a division would.
                x[row] = sum * (1 / r[row, row]);
            }
        }
    }
}
