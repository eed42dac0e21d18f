using System.Collections.Concurrent;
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

    /// <summary>The rule for the standard exponential law, on the positive line.</summary>
    public static Gauss Laguerre(int count)
    {
        double[] steps = [.. Enumerable.Range(0, count + 1).Select(n => (double)n)];
        var (nodes, weights) = new Recurrence(0, Array.ConvertAll(steps, n => (2 * n) + 1), [1, .. steps[1..]]).Gauss(count);
        return new Gauss(nodes, weights);
    }

    /// <summary>
    /// The rule for Student's standard law, on the whole line. Where the law lacks the moments for so many nodes,
    /// the recurrence is continued with ones, and the rule is exact for the moments that there are.
    /// </summary>
    public static Gauss Student(int count, double freedom)
    {
        double Coefficient(int k) =>
            freedom > 2 * k ? Math.Sqrt(k * freedom * (freedom - k + 1) / ((freedom - (2 * k)) * (freedom - (2 * k) + 2))) : 1;
        double[] offDiagonal = [1, .. Enumerable.Range(1, count - 1).Select(Coefficient), 1];
        var (nodes, weights) = new Recurrence(0, new double[count + 1], offDiagonal).Gauss(count);
        return new Gauss(nodes, weights);
    }

    /// <summary>The rule for the law with a density in proportion to (1 − t)^α t^β.</summary>
    public static Gauss Jacobi(int count, double alpha, double beta) =>
        JacobiRules.GetOrAdd($"{count} {alpha} {beta}", _ => ComputeJacobi(count, alpha, beta));

    private static Gauss ComputeJacobi(int count, double alpha, double beta) =>
        OnUnitInterval(Recurrence.Jacobi(count, alpha, beta, mass: 1), count, mass: 1);

    /// <summary>The Gauss rule of a recurrence on [−1, 1], moved to [0, 1].</summary>
    public static Gauss OnUnitInterval(Recurrence recurrence, int count, double mass)
    {
        var (nodes, weights) = recurrence.Gauss(count);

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
