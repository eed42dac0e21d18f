using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>A = L Lᵀ for a symmetric positive definite A.</summary>
internal static class Cholesky
{
    /// <summary>Replaces a, of which the lower triangle is read, by L. False, with a destroyed, if it is not positive definite.</summary>
    [MethodImpl(Lanes.Hot)]
    public static bool TryFactor(Matrix a)
    {
        Window.Require(a.Rows == a.Columns);
        Gram.MirrorLower(a);
        bool isDefinite = TryFactorRows(a, 0, a.Rows);
        Window factor = a;
        for (int row = 0; row < factor.Rows && isDefinite; row++)
        {
            for (int column = row + 1; column < factor.Rows; column++)
            {
                factor[column, row] = factor[row, column];
                factor[row, column] = 0;
            }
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

    /// <summary>
    /// Computes rows of Lᵀ, whose updates run along memory, by halves, so that most of the work is
    /// in matrix products. Updates start on a whole vector; what they write left of the diagonal is never used.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static bool TryFactorRows(Window a, int from, int to)
    {
        const int Strip = 128;
        int length = Lanes.Padded(a.Columns);
        if (to - from <= Matrix.Line)
        {
            return TryFactorLine(a.Slice(from, to - from, from, length - from));
        }

        int middle = from + Lanes.Padded((to - from) / 2);
        if (!TryFactorRows(a, from, middle))
        {
            return false;
        }

        for (int row = middle; row < to; row += Strip)
        {
            int rows = Math.Min(Strip, to - row);
            Window done = a.Slice(from, middle - from, row, length - row);
            Kernel.Run(new RowCombinations(a.Slice(row, rows, row, length - row), -1, done.Slice(0, done.Rows, 0, rows), done, transposed: true));
        }

        return TryFactorRows(a, middle, to);
    }

    [MethodImpl(Lanes.Hot)]
    private static bool TryFactorLine(Window a)
    {
        for (int row = 0; row < a.Rows; row++)
        {
            double pivot = a[row, row], inverse = 1 / pivot;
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
}
