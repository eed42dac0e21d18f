using System.Collections.Concurrent;
using MathNet.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>A Gauss rule, on [0, 1] unless it says otherwise. MathNet's has only ten digits outside its tabulated orders.</summary>
internal sealed record Gauss(double[] Nodes, double[] Weights)
{
    // Adaptive integration asks for a Legendre rule on every panel, so those of the usual orders are found by index.
    private const int IndexedOrders = 256;

    private static readonly Gauss?[] LegendreRules = new Gauss?[IndexedOrders];
    private static readonly ConcurrentDictionary<string, Gauss> JacobiRules = [];

    /// <summary>The fewest nodes with which a Gauss rule is exact for a degree.</summary>
    public static int NodesFor(int degree) => (degree / 2) + 1;

    public static Gauss Legendre(int count)
    {
        if (count >= IndexedOrders)
        {
            return Jacobi(count, 0, 0);
        }

        return LegendreRules[count] ??= ComputeJacobi(count, 0, 0);
    }

    /// <summary>The rule for the standard normal law, on the whole line.</summary>
    public static Gauss Hermite(int count)
    {
        var (nodes, weights) = Recurrence.Hermite(count).Gauss(count);
        return new Gauss(nodes, weights);
    }

    /// <summary>The rule for the weight (1 − t)^α t^β.</summary>
    public static Gauss Jacobi(int count, double alpha, double beta) =>
        JacobiRules.GetOrAdd($"{count} {alpha} {beta}", _ => ComputeJacobi(count, alpha, beta));

    private static Gauss ComputeJacobi(int count, double alpha, double beta)
    {
        double mass = beta == 0 ? 1 / (alpha + 1) : SpecialFunctions.Beta(alpha + 1, beta + 1);
        var (nodes, weights) = Recurrence.Jacobi(count, alpha, beta, mass).Gauss(count);

        // The weights are made to add up: a bias of a few units in the last place would be multiplied by the number of variables.
        CompensatedSum sum = default;
        foreach (double weight in weights)
        {
            sum.Add(weight);
        }

        double shortfall = (mass - sum.Value) / mass;
        return new Gauss(Array.ConvertAll(nodes, x => (1 + x) / 2), Array.ConvertAll(weights, weight => weight + (weight * shortfall)));
    }
}
