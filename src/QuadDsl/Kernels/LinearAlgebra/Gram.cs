using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>The inner products of the rows of a table.</summary>
internal static class Gram
{
    /// <summary>gram = values · valuesᵀ, in full.</summary>
    public static void Compute(Matrix values, Matrix gram)
    {
        gram.Reset(values.Rows, values.Rows);
        Add(values, gram);
    }

    /// <summary>gram += values · valuesᵀ, for a table that comes in blocks small enough to stay in the cache.</summary>
    public static void Add(Matrix values, Matrix gram)
    {
        Kernel.Run(new RowProducts(gram, 1, values, values, lowerOnly: true));
        MirrorLower(gram);
        gram.ClearPadding();
    }

    /// <summary>Copies the lower triangle onto the upper.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void MirrorLower(Window a)
    {
        for (int row = 1; row < a.Rows; row++)
        {
            for (int column = 0; column < row; column++)
            {
                a[column, row] = a[row, column];
            }
        }
    }
}
