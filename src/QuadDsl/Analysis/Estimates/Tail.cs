namespace QuadDsl.Analysis;

/// <summary>
/// The distribution of a square Y² under ρ, from weighted nodes. The nodes serve as far as they can be
/// trusted; beyond, the tail goes on as a power of J, with the exponent that the sites give.
/// </summary>
internal sealed class Tail
{
    /// <summary>Fewer nodes than this do not make a probability.</summary>
    private const int FewestNodes = 30;

    /// <summary>Descending.</summary>
    private readonly double[] squares;
    private readonly double[] probabilities;

    /// <summary>P(Y² ≥ squares[i]). For a continuous law a node stands for a cell, half of which lies on each side.</summary>
    private readonly double[] beyond;
    private readonly double supremum, exponent;
    private readonly int edge;
    private readonly bool isDiscrete;

    /// <param name="nodes">Y² and the probability of each node.</param>
    /// <param name="supremum">The supremum of Y², which may be infinite.</param>
    /// <param name="exponent">The a of P ~ J^−a. If it is not finite, the slope at the last nodes is used.</param>
    /// <param name="isDiscrete">Whether the nodes are the atoms of μ.</param>
    /// <param name="largestTrusted">The Y² above which values may be rounding noise.</param>
    public Tail(IEnumerable<(double Square, double Probability)> nodes, double supremum, double exponent, bool isDiscrete, double largestTrusted)
    {
        var sorted = nodes.Where(node => node.Probability > 0 && node.Square >= 0).OrderByDescending(node => node.Square).ToArray();
        double total = sorted.Sum(node => node.Probability), sum = 0;
        (squares, probabilities) = (Array.ConvertAll(sorted, node => node.Square), Array.ConvertAll(sorted, node => node.Probability / total));
        beyond = Array.ConvertAll(probabilities, probability => (sum += probability) - (isDiscrete ? 0 : probability / 2));
        (this.supremum, this.isDiscrete) = (supremum, isDiscrete);

        bool Trusted(int i) => isDiscrete || (i >= FewestNodes && squares[i] <= largestTrusted && (beyond[i] > 1e-12 || !double.IsFinite(exponent)));
        edge = double.IsFinite(supremum) ? 0 : Enumerable.Range(0, squares.Length).FirstOrDefault(Trusted, squares.Length - 1);
        int back = Array.FindIndex(beyond, probability => probability > 10 * beyond[edge]);
        this.exponent = double.IsFinite(exponent) ? exponent : back < 0 ? 0 : Math.Log(beyond[back] / beyond[edge]) / Math.Log(squares[edge] / squares[back]);
    }

    /// <summary>P(Y² ≥ J).</summary>
    public double At(double threshold)
    {
        if (threshold > squares[edge])
        {
            return threshold > supremum ? 0 : beyond[edge] * (double.IsFinite(supremum) ? 1 : Math.Pow(threshold / squares[edge], -exponent));
        }

        int low = edge;
        for (int high = squares.Length; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = squares[middle] >= threshold ? (middle, high) : (low, middle);
        }

        return low + 1 == squares.Length ? 1
            : isDiscrete ? beyond[low]
            : double.Lerp(beyond[low], beyond[low + 1], (squares[low] - threshold) / (squares[low] - squares[low + 1]));
    }

    /// <summary>The mean of Y^order, where that is finite.</summary>
    public double Moment(double order)
    {
        int first = double.IsFinite(supremum) || isDiscrete || exponent <= order / 2 ? 0 : edge + 1;
        double rest = first == 0 ? 0 : (beyond[edge] + (probabilities[edge] / 2)) * Math.Pow(squares[edge], order / 2) / (1 - (order / 2 / exponent));
        return rest + Enumerable.Range(first, squares.Length - first).Sum(i => Math.Exp(Math.Log(probabilities[i]) + (order / 2 * Math.Log(squares[i]))));
    }
}
