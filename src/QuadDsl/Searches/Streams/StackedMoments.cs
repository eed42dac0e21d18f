using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>The rows of one set of functions above those of another.</summary>
internal sealed class StackedMoments(IGroupMoments top, IGroupMoments bottom) : IGroupMoments
{
    public int Rows => top.Rows + bottom.Rows;

    public void Sum(WeightedSupport support, Window sums, Window sizes)
    {
        top.Sum(support, sums.StridedRows(0, top.Rows), sizes.StridedRows(0, top.Rows));
        bottom.Sum(support, sums.StridedRows(top.Rows, bottom.Rows), sizes.StridedRows(top.Rows, bottom.Rows));
    }
}
