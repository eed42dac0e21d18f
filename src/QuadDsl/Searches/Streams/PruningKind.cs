using System.Diagnostics.CodeAnalysis;

namespace QuadDsl;

/// <summary>The weights that a <see cref="Pruner"/> takes and returns.</summary>
public enum PruningKind
{
    /// <summary>Nonnegative weights in, positive weights out.</summary>
    Positive,

    /// <summary>Real weights of either sign. Each keeps its sign, and Σ |w| is kept small.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The mathematical term.")]
    Signed,

    /// <summary>Complex weights, on at most N nodes for N complex functions.</summary>
    Complex,
}
