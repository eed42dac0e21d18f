using System.Collections.Concurrent;
using MathNet.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>A Gauss rule, on [0, 1] unless it says otherwise. MathNet's has only ten digits outside its tabulated orders.</summary>
internal sealed record Gauss(double[] Nodes, double[] Weights)
{
    private static readonly ConcurrentDictionary<string, Gauss> Known = [];
    private static readonly Gauss?[] Plain = new Gauss?[256];

    public static Gauss Legendre(int count) => count < Plain.Length ? Plain[count] ??= Make(count, 0, 0, 1) : Jacobi(count, 0, 0);

    /// <summary>The rule for the standard normal law, on the whole line.</summary>
    public static Gauss Hermite(int count)
    {
        var (nodes, weights) = new Recurrence(0, new double[count + 1], [.. Enumerable.Range(0, count + 1).Select(n => Math.Sqrt(Math.Max(n, 1)))]).Gauss(count);
        return new(nodes, weights);
    }

    /// <summary>The rule for the weight (1 − t)^α t^β.</summary>
    public static Gauss Jacobi(int count, double alpha, double beta) =>
        Known.GetOrAdd($"{count} {alpha} {beta}", _ => Make(count, alpha, beta, beta == 0 ? 1 / (alpha + 1) : SpecialFunctions.Beta(alpha + 1, beta + 1)));

    private static Gauss Make(int count, double alpha, double beta, double mass)
    {
        var (nodes, weights) = Recurrence.Jacobi(count, alpha, beta, mass).Gauss(count);

        // A bias of a few units in the last place would be multiplied by the number of variables.
        CompensatedSum sum = default;
        Array.ForEach(weights, weight => sum.Add(weight));
        return new(Array.ConvertAll(nodes, x => (1 + x) / 2), Array.ConvertAll(weights, weight => weight + (weight * ((mass - sum.Value) / mass))));
    }
}
