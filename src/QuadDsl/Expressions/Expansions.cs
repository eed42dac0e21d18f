using System.Collections.Concurrent;
using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>Each <see cref="SpecialFunction.Expansion"/> as a graph in variable 0.</summary>
internal static class Expansions
{
    private static readonly ConcurrentDictionary<(Special, double), Node?> Known = [];

    /// <summary>The graph; null for a function that has none.</summary>
    public static Node? Of(Special kind, double order) => Known.GetOrAdd(
        (kind, order), static key => (Node?)FunctionTable.Of(key.Item1).Expansion?.Invoke(Node.Variable(0), Node.Constant(key.Item2)));
}
