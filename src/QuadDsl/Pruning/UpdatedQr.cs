using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>
/// The least-squares fit of a target by a changing set of columns. The orthogonal factor is kept
/// whole, so the residual is orthogonal to the columns relative to its own size, however small.
/// </summary>
internal sealed class UpdatedQr
{
    private readonly int size;

    /// <summary>Qᵀ and R.</summary>
    private readonly Matrix basis, upper;

    /// <summary>The target and a new column, in the coordinates of Q.</summary>
    private readonly double[] target, column;
    private readonly double[] residual, combination;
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

    public double ResidualNorm => Vectors.Norm(target.AsSpan(Count));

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
        for (int row = 0; row <= Count; row++)
        {
            upper[row, Count] = column[row];
        }

        vector[0] = 1;
        Vectors.AddScaled(rest, -factor * Vectors.Dot(vector, rest), vector);
        Window complement = Complement;
        Products.ApplyTransposed(complement, vector, combination);
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            Vectors.AddScaled(complement.Row(row), -factor * vector[row], combination);
        }

        Vectors.AddScaled(residual, -rest[0], basis.PaddedRow(Count++));
        if (ResidualNorm < normAtRefresh / 8)
        {
            RefreshResidual();
        }

        return true;
    }

    /// <summary>Removes a column, and restores the triangle by Givens rotations.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Remove(int index)
    {
        Count--;
        for (int row = 0; row <= Count; row++)
        {
            int first = Math.Max(index, row - 1);
            upper.Row(row)[(first + 1)..(Count + 1)].CopyTo(upper.Row(row)[first..]);
            if (row > index)
            {
                double norm = double.Hypot(upper[first, first], upper[row, first]), c = upper[first, first] / norm, s = upper[row, first] / norm;
                Vectors.Rotate(upper.Row(first)[first..Count], upper.Row(row)[first..], c, s);
                Vectors.Rotate(basis.PaddedRow(first), basis.PaddedRow(row), c, s);
                (target[first], target[row]) = ((c * target[first]) + (s * target[row]), (c * target[row]) - (s * target[first]));
            }
        }

        Vectors.AddScaled(residual, target[Count], basis.PaddedRow(Count));
    }

    /// <summary>The least-squares weights for the target.</summary>
    public void Solve(Span<double> weights)
    {
        target.AsSpan(0, Count).CopyTo(weights);
        BackSubstitute(weights[..Count]);
    }

    /// <summary>The least-squares weights for another target.</summary>
    public void Solve(ReadOnlySpan<double> other, Span<double> weights)
    {
        Products.Apply(basis.Slice(0, Count, 0, size), other, weights);
        BackSubstitute(weights[..Count]);
    }

    /// <summary>Clears the residual of the rounding errors that it gathered while it was larger.</summary>
    public void RefreshResidual()
    {
        Products.ApplyTransposed(Complement, target.AsSpan(Count), residual);
        normAtRefresh = ResidualNorm;
    }

    [MethodImpl(Lanes.Hot)]
    private void BackSubstitute(Span<double> x)
    {
        for (int row = x.Length - 1; row >= 0; row--)
        {
            x[row] = (x[row] - Vectors.Dot(x[(row + 1)..], upper.Row(row)[(row + 1)..])) / upper[row, row];
        }
    }
}
