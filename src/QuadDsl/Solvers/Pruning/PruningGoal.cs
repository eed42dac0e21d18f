namespace QuadDsl.Solvers;

/// <summary>How few points a pruning leaves.</summary>
internal enum PruningDepth
{
    /// <summary>About twice the bound on the rank: enough for a part that will be pruned again.</summary>
    Groups,

    /// <summary>The bound on the rank.</summary>
    RankBound,

    /// <summary>The numerical rank.</summary>
    NumericalRank,
}

/// <summary>What a pruning aims for.</summary>
/// <param name="RankBound">A bound on the rank of the functions.</param>
/// <param name="Depth">How far to go.</param>
/// <param name="LowerTotal">Whether steps go the way in which Σ |w| falls, as far as accuracy allows.</param>
/// <param name="Cancellation">Stops the work.</param>
internal readonly record struct PruningGoal(int RankBound, PruningDepth Depth, bool LowerTotal, CancellationToken Cancellation);
