namespace QuadDsl;

/// <summary>The method that produced a rule's weights.</summary>
public enum RuleRoute
{
    /// <summary>Least-squares weights on random samples, pruned unless the rule is intermediate.</summary>
    LeastSquares,

    /// <summary>A nonnegative solve on random samples.</summary>
    NonnegativeSolve,

    /// <summary>Pruning of a given point set, or of the rule that the moments came from.</summary>
    Pruning,

    /// <summary>Removal of nodes, with the others moved to restore exactness.</summary>
    NodeElimination,

    /// <summary>Not recorded: the rule was read from a file that holds only nodes and weights.</summary>
    Unknown,
}
