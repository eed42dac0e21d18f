using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The least-squares fit of a target by a changing set of columns. The orthogonal factor is kept
/// whole, so the residual is orthogonal to the columns relative to its own size, however small.
/// </summary>
internal sealed class UpdatedQr
{
    public const int LargestBatch = 64;

    private readonly int size;

    /// <summary>Qᵀ and R.</summary>
    private readonly Matrix basis, upper;

    /// <summary>The target and a new column, in the coordinates of Q.</summary>
    private readonly double[] target, column;
    private readonly double[] residual, combination;
    private readonly Reflectors pending = new(LargestBatch);
    private readonly Matrix turned = new(0, 0);
    private double normAtRefresh;

    public UpdatedQr(ReadOnlySpan<double> target)
    {
        size = target.Length;
        (basis, upper) = (new(size, size), new(size, size));
        (this.target, column) = ([.. target], new double[size]);
        (residual, combination) = (new double[Lanes.Padded(size)], new double[Lanes.Padded(size)]);
        for (int i = 0; i < size; i++)
        {
            basis[i, i] = 1;
        }

        RefreshResidual();
    }

    public int Count { get; private set; }

    /// <summary>The target less its fit, padded to whole vectors.</summary>
    public ReadOnlySpan<double> Residual => residual;

    public double ResidualNorm { get; private set; }

    /// <summary>How many columns to offer at once: several if Q is too large for the cache and there is room for them.</summary>
    public int BatchSize => size > 192 && size - Count >= 16 ? Math.Min(LargestBatch, (size - Count) / 4) : 1;

    private Window Complement => basis.Slice(Count, size - Count, 0, residual.Length);

    /// <summary>Appends a padded column, unless it is within <paramref name="tolerance"/> of the others' span or would not get a positive weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryAppend(ReadOnlySpan<double> values, double tolerance)
    {
        Products.Apply(basis.Slice(0, size, 0, residual.Length), values, column);
        Span<double> vector = column.AsSpan(Count), rest = target.AsSpan(Count);
        if (!(Vectors.Norm(vector) > tolerance && Vectors.Dot(vector, rest) > 0))
        {
            return false;
        }

        double factor = Reflectors.Generate(vector);
        Window complement = Complement;
        AppendToTriangle(column);
        vector[0] = 1;
        Vectors.AddScaled(rest, -factor * Vectors.Dot(vector, rest), vector);
        Products.ApplyTransposed(complement, vector, combination);
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            Vectors.AddScaled(complement.Row(row), -factor * vector[row], combination);
        }

        Vectors.AddScaled(residual, -rest[0], complement.Row(0));
        ResidualNorm = Vectors.Norm(rest[1..]);
        if (ResidualNorm < normAtRefresh / 8)
        {
            RefreshResidual();
        }

        return true;
    }

    /// <summary>
    /// Appends those rows of a batch that still point downhill once the ones before them are in, with
    /// matrix products in place of a pass over Q for each.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Append(Matrix batch, double tolerance, Span<bool> taken)
    {
        Window complement = Complement;
        int start = Count;
        turned.Reset(batch.Rows, size);
        Kernel.Run(new RowProducts(turned, 1, batch, basis.Slice(0, size, 0, residual.Length)));
        pending.Restart(complement.Rows);
        for (int i = 0; i < batch.Rows; i++)
        {
            Span<double> values = turned.Row(i), rest = target.AsSpan(Count);
            pending.Apply(values[start..]);
            double slope = Vectors.Dot(values[Count..], rest);
            taken[i] = Vectors.Norm(values[Count..]) > tolerance && slope > Math.Max(0, Vectors.Dot(batch.Row(i), residual) / 2);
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

    /// <summary>Removes a column, and restores the triangle by Givens rotations.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Remove(int index)
    {
        int count = --Count;
        Window r = upper, q = basis.Slice(0, size, 0, residual.Length);
        for (int row = 0; row <= count; row++)
        {
            int first = Math.Max(index, row - 1);
            r.Row(row)[(first + 1)..(count + 1)].CopyTo(r.Row(row)[first..]);
        }

        for (int row = index; row < count; row++)
        {
            // Whole vectors are rotated; what that leaves outside the triangle is never used.
            double a = r[row, row], b = r[row + 1, row], inverse = 1 / Math.Sqrt((a * a) + (b * b)), c = a * inverse, s = b * inverse;
            var pair = r.Slice(row, 2, row & -Matrix.Line, Lanes.Padded(count) - (row & -Matrix.Line));
            Vectors.Rotate(pair.Row(0), pair.Row(1), c, s);
            Vectors.Rotate(q.Row(row), q.Row(row + 1), c, s);
            (target[row], target[row + 1]) = ((c * target[row]) + (s * target[row + 1]), (c * target[row + 1]) - (s * target[row]));
        }

        Vectors.AddScaled(residual, target[Count], basis.PaddedRow(Count));
        ResidualNorm = Vectors.Norm(target.AsSpan(Count));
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
        normAtRefresh = ResidualNorm = Vectors.Norm(target.AsSpan(Count));
    }

    [MethodImpl(Lanes.Inline)]
    private void AppendToTriangle(ReadOnlySpan<double> values)
    {
        Window r = upper;
        for (int row = 0, count = Count; row <= count; row++)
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
            int first = end - Matrix.Line, last = Math.Min(end, Count) - 1;
            Span<double> known = combination;
            Products.Apply(r.Slice(first, last + 1 - first, end, length - end), x[end..], known);
            for (int row = last; row >= first; row--)
            {
                double sum = x[row] - known[row - first];
                for (int k = last; k > row; k--)
                {
                    sum -= r[row, k] * x[k];
                }

                x[row] = sum * (1 / r[row, row]);
            }
        }
    }
}
