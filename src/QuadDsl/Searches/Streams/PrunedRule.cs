using System.Collections.Immutable;

namespace QuadDsl;

/// <summary>The points that a pruning kept.</summary>
public sealed class PrunedRule
{
    internal PrunedRule(ImmutableArray<long> indices, QuadratureRule rule)
    {
        Indices = indices;
        Rule = rule;
    }

    /// <summary>The place of each node in the input, counting from 0, in ascending order.</summary>
    public ImmutableArray<long> Indices { get; }

    /// <summary>The nodes, their new weights and the evidence. Where plain rows were pruned, a node is a row.</summary>
    public QuadratureRule Rule { get; }
}
