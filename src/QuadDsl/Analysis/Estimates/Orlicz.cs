namespace QuadDsl.Analysis;

/// <summary>The sub-exponential norm ψ₁: the least c for which the mean of exp(Z/c) is at most 2.</summary>
internal static class Orlicz
{
    public static double Norm(IEnumerable<(double Value, double Probability)> nodes)
    {
        var kept = nodes.Where(node => node.Probability > 0 && double.IsFinite(node.Value)).ToArray();
        double total = kept.Sum(node => node.Probability);
        var logs = Array.ConvertAll(kept, node => Math.Log(node.Probability / total));

        // Jensen's inequality gives the lower end, and the largest value the upper.
        double low = kept.Sum(node => node.Value * node.Probability) / total / Math.Log(2), high = kept.Max(node => node.Value) / Math.Log(2);
        while (low > 0 && high > low * (1 + 1e-7))
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = kept.Select((node, i) => Math.Exp(logs[i] + (node.Value / middle))).Sum() > 2 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
