using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>Functions whose values stand in the rows of a table.</summary>
internal sealed class TableMoments(Matrix values) : IGroupMoments
{
    public int Rows => values.Rows;

    public void Sum(WeightedSupport support, Window sums, Window sizes)
    {
        for (int row = 0; row < Rows; row++)
        {
            support.Sum(values.Row(row), sums.Row(row), sizes.Row(row));
        }
    }
}
