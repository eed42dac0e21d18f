namespace QuadDsl.Analysis;

/// <summary>The sub-exponential norm ψ₁: the least c for which the mean of exp(Z/c) is at most 2.</summary>
internal static class Orlicz
{
    // Bisection stops at seven digits, since the nodes only estimate the law of Z.
    private const double RelativeWidth = 1e-7;

    /// <param name="nodes">Z and the probability of each node.</param>
    public static double Norm(IEnumerable<(double Value, double Probability)> nodes)
    {
        var kept = nodes.Where(node => node.Probability > 0 && double.IsFinite(node.Value)).ToArray();
        double total = kept.Sum(node => node.Probability);

        // In a tail, exp(Z/c) alone could overflow where its product with the probability does not.
        var logProbabilities = Array.ConvertAll(kept, node => Math.Log(node.Probability / total));
        double MeanExponential(double c) => kept.Select((node, i) => Math.Exp(logProbabilities[i] + (node.Value / c))).Sum();

        // Jensen's inequality gives the lower end, and the largest value the upper.
        double mean = kept.Sum(node => node.Value * node.Probability) / total;
        double low = mean / Math.Log(2);
        double high = kept.Max(node => node.Value) / Math.Log(2);
        while (low > 0 && high > low * (1 + RelativeWidth))
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            if (MeanExponential(middle) > 2)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }
}
