using System.Collections.Immutable;

namespace QuadDsl;

/// <summary>The weights that a <see cref="Pruner"/> takes and returns.</summary>
public enum PruningKind
{
    /// <summary>Nonnegative weights in, positive weights out.</summary>
    Positive,

    /// <summary>Real weights of either sign. Each keeps its sign, and Σ |w| is kept small.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    Signed,

    /// <summary>Complex weights, on at most N nodes for N complex functions.</summary>
    Complex,
}

/// <summary>The points that a pruning kept.</summary>
public sealed class PrunedRule
{
    internal PrunedRule(ImmutableArray<long> indices, QuadratureRule rule) => (Indices, Rule) = (indices, rule);

    /// <summary>The place of each node in the input, counting from 0, in ascending order.</summary>
    public ImmutableArray<long> Indices { get; }

    /// <summary>The nodes, their new weights and the evidence. Where plain rows were pruned, a node is a row.</summary>
    public QuadratureRule Rule { get; }
}
