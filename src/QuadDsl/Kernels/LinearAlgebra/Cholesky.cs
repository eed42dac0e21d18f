using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// A = L Lᵀ for a symmetric positive definite A, by the recursive algorithm: factor the first half of the rows,
/// subtract their part from the second half, and factor that Schur complement. Most of the work is then in matrix
/// products. It computes Lᵀ, whose updates run along memory, and transposes at the end.
/// </summary>
internal static class Cholesky
{
    /// <summary>The rows of a Schur complement updated at a time. A strip starts at its diagonal, to skip the lower half.</summary>
    private const int StripRows = 128;

    /// <summary>Replaces a, of which the lower triangle is read, by L. False, with a destroyed, if it is not positive definite.</summary>
    [MethodImpl(Lanes.Hot)]
    public static bool TryFactor(Matrix a)
    {
        Window.Require(a.Rows == a.Columns);
        Gram.MirrorLower(a);
        bool isDefinite = TryFactorRows(a, 0, a.Rows);
        if (isDefinite)
        {
            MoveUpperToLower(a);
        }

        a.ClearPadding();
        return isDefinite;
    }

    /// <summary>Replaces b by (L Lᵀ)⁻¹ b.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Solve(Matrix factor, Span<double> b)
    {
        for (int row = 0; row < factor.Rows; row++)
        {
            b[row] = (b[row] - Vectors.Dot(b[..row], factor.Row(row))) / factor[row, row];
        }

        SolveTransposed(factor, b[..factor.Rows]);
    }

    /// <summary>Replaces b by L⁻ᵀ b, for the leading triangle of L that has b's size.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SolveTransposed(Matrix lower, Span<double> b)
    {
        for (int row = b.Length - 1; row >= 0; row--)
        {
            b[row] /= lower[row, row];
            Vectors.AddScaled(b[..row], -b[row], lower.Row(row));
        }
    }

    /// <summary>Computes rows of Lᵀ. Updates start on a whole vector; what they write left of the diagonal is never used.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool TryFactorRows(Window a, int from, int to)
    {
        int length = Lanes.Padded(a.Columns);
        if (to - from <= Matrix.Line)
        {
            return TryFactorUnblocked(a.Slice(from, to - from, from, length - from));
        }

        int middle = from + Lanes.Padded((to - from) / 2);
        if (!TryFactorRows(a, from, middle))
        {
            return false;
        }

        for (int row = middle; row < to; row += StripRows)
        {
            int rows = Math.Min(StripRows, to - row);
            Window factored = a.Slice(from, middle - from, row, length - row);
            Window strip = a.Slice(row, rows, row, length - row);
            Window aboveStrip = factored.Slice(0, factored.Rows, 0, rows);
            Kernel.Run(new RowCombinations(strip, -1, aboveStrip, factored, transposed: true));
        }

        return TryFactorRows(a, middle, to);
    }

    [MethodImpl(Lanes.Hot)]
    private static bool TryFactorUnblocked(Window a)
    {
        for (int row = 0; row < a.Rows; row++)
        {
            double pivot = a[row, row];
            double inverse = 1 / pivot;
            if (pivot is not (> 0 and <= double.MaxValue) || double.IsInfinity(inverse))
            {
                return false;
            }

            for (int below = row + 1; below < a.Rows; below++)
            {
                Vectors.AddScaled(a.Row(below), -a[row, below] * inverse, a.Row(row));
            }

            Vectors.Scale(a.Row(row), Math.Sqrt(inverse));
        }

        return true;
    }

    [MethodImpl(Lanes.Inline)]
    private static void MoveUpperToLower(Window a)
    {
        for (int row = 0; row < a.Rows; row++)
        {
            for (int column = row + 1; column < a.Rows; column++)
            {
                a[column, row] = a[row, column];
                a[row, column] = 0;
            }
        }
    }
}
