using System.Collections.Concurrent;

namespace QuadDsl.Measures;

/// <summary>
/// A Gauss–Kronrod rule on [0, 1]: n Gauss–Legendre nodes and n + 1 more between them, which together are exact to
/// degree 3n + 1. Its weights are positive. Its difference from the Gauss rule estimates the error at no further cost.
/// </summary>
/// <param name="Rule">The 2n + 1 nodes and their weights.</param>
/// <param name="DifferenceShares">For each node, its weight less its Gauss weight, as a share of its weight.</param>
internal sealed record KronrodRule(Gauss Rule, double[] DifferenceShares)
{
    private static readonly ConcurrentDictionary<int, KronrodRule> Known = [];

    public static KronrodRule Extending(int gaussNodes) => Known.GetOrAdd(gaussNodes, static count =>
    {
        double[] offDiagonal = [.. SquaredCoefficients(count).Select(Math.Sqrt), 1];
        var rule = Gauss.OnUnitInterval(new Recurrence(0, new double[offDiagonal.Length], offDiagonal), (2 * count) + 1, mass: 1);
        var gauss = Gauss.Legendre(count);
        return new KronrodRule(rule, [.. rule.Weights.Select((weight, k) => k % 2 == 0 ? 1 : 1 - (gauss.Weights[k / 2] / weight))]);
    });

    /// <summary>
    /// The Jacobi matrix of the rule, by the recurrence for mixed moments of Laurie (1997), "Calculation of Gauss–Kronrod
    /// quadrature rules". Its first 3n/2 rows are Legendre's, and its diagonal is zero as the weight is even.
    /// </summary>
    private static double[] SquaredCoefficients(int n)
    {
        var b = new double[(2 * n) + 1];
        b[0] = 1;
        for (int k = 1; k <= ((3 * n) + 1) / 2; k++)
        {
            b[k] = (double)k * k / ((4.0 * k * k) - 1);
        }

        var current = new double[(n / 2) + 2];
        var previous = new double[current.Length];
        previous[1] = b[n + 1];
        for (int m = 0; m < n - 1; m++)
        {
            double sum = 0;
            for (int k = (m + 1) / 2; k >= 0; k--)
            {
                sum += (b[k + n + 1] * current[k]) - (b[m - k] * current[k + 1]);
                current[k + 1] = sum;
            }

            (current, previous) = (previous, current);
        }

        Array.Copy(current, 0, current, 1, current.Length - 1);
        for (int m = n - 1; m <= (2 * n) - 3; m++)
        {
            double sum = 0;
            int j = 0;
            for (int k = m + 1 - n; k <= (m - 1) / 2; k++)
            {
                j = n - 1 - (m - k);
                sum += (b[m - k] * current[j + 2]) - (b[k + n + 1] * current[j + 1]);
                current[j + 1] = sum;
            }

            if (m % 2 == 1)
            {
                b[((m + 1) / 2) + n + 1] = current[j + 1] / current[j + 2];
            }

            (current, previous) = (previous, current);
        }

        return b;
    }
}
