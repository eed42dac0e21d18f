using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>The functions whose moments a pruning keeps. It needs only their sums over groups of points, never a table of them.</summary>
internal interface IGroupMoments
{
    /// <summary>The number of functions.</summary>
    int Rows { get; }

    /// <summary>Writes Σ w f and Σ |w f|, with a row for each function and a column for each group.</summary>
    /// <param name="support">The points and their weights.</param>
    /// <param name="sums">Receives Σ w f.</param>
    /// <param name="sizes">Receives Σ |w f|; it has no rows if they are not needed.</param>
    void Sum(WeightedSupport support, Window sums, Window sizes);
}
