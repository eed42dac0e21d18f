namespace QuadDsl.Analysis;

/// <summary>
/// The distribution of a square Y² under ρ, from weighted nodes. The nodes serve as far as they can be
/// trusted; beyond, the tail goes on as a power of J, with the exponent that the sites give.
/// </summary>
internal sealed class TailDistribution
{
    // Fewer nodes than this do not make a probability.
    private const int FewestNodes = 30;

    // Nodes thin out this far into a tail, so a known exponent is the better guide from there on.
    private const double LeastTrustedProbability = 1e-12;

    // An exponent that is not known is measured over the last decade of probability.
    private const double SlopeSpan = 10;

    /// <summary>Y² at the nodes, descending.</summary>
    private readonly double[] squares;
    private readonly double[] probabilities;

    /// <summary>P(Y² ≥ squares[i]). For a continuous law a node stands for a cell, half of which lies on each side.</summary>
    private readonly double[] survival;

    /// <summary>The first node that is trusted.</summary>
    private readonly int edge;
    private readonly double supremum;
    private readonly double exponent;
    private readonly bool isDiscrete;

    /// <param name="nodes">Y² and the probability of each node.</param>
    /// <param name="supremum">The supremum of Y², which may be infinite.</param>
    /// <param name="exponent">The a of P ~ J^−a. If it is not finite, the slope at the last nodes is used.</param>
    /// <param name="isDiscrete">Whether the nodes are the atoms of μ.</param>
    /// <param name="largestTrusted">The Y² above which values may be rounding noise.</param>
    public TailDistribution(
        IEnumerable<(double Square, double Probability)> nodes, double supremum, double exponent, bool isDiscrete, double largestTrusted)
    {
        this.supremum = supremum;
        this.isDiscrete = isDiscrete;
        var sorted = nodes.Where(node => node.Probability > 0 && node.Square >= 0).OrderByDescending(node => node.Square).ToArray();
        double total = sorted.Sum(node => node.Probability);
        squares = Array.ConvertAll(sorted, node => node.Square);
        probabilities = Array.ConvertAll(sorted, node => node.Probability / total);
        survival = Accumulate();

        bool hasExponent = double.IsFinite(exponent);
        edge = IsBounded ? 0 : FirstTrusted(largestTrusted, hasExponent);
        this.exponent = hasExponent ? exponent : MeasuredExponent();
    }

    private bool IsBounded => double.IsFinite(supremum);

    /// <summary>P(Y² ≥ J).</summary>
    public double At(double threshold) => threshold > squares[edge] ? Extrapolate(threshold) : Interpolate(threshold);

    /// <summary>The mean of Y^order, where that is finite.</summary>
    public double Moment(double order)
    {
        double power = order / 2;
        if (IsBounded || isDiscrete || exponent <= power)
        {
            return SumFrom(0, power);
        }

        // The mean of Jᵖ under a Pareto law that starts at J₀ with the exponent a is J₀ᵖ / (1 − p/a).
        double probability = survival[edge] + (probabilities[edge] / 2);
        double beyondEdge = probability * Math.Pow(squares[edge], power) / (1 - (power / exponent));
        return beyondEdge + SumFrom(edge + 1, power);
    }

    private double[] Accumulate()
    {
        var sums = new double[probabilities.Length];
        double sum = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            sum += probabilities[i];
            sums[i] = isDiscrete ? sum : sum - (probabilities[i] / 2);
        }

        return sums;
    }

    private int FirstTrusted(double largestTrusted, bool hasExponent)
    {
        if (isDiscrete)
        {
            return 0;
        }

        for (int i = FewestNodes; i < squares.Length; i++)
        {
            if (squares[i] <= largestTrusted && (survival[i] > LeastTrustedProbability || !hasExponent))
            {
                return i;
            }
        }

        return squares.Length - 1;
    }

    private double MeasuredExponent()
    {
        int back = Array.FindIndex(survival, probability => probability > SlopeSpan * survival[edge]);
        return back < 0 ? 0 : Math.Log(survival[back] / survival[edge]) / Math.Log(squares[edge] / squares[back]);
    }

    private double Extrapolate(double threshold)
    {
        if (threshold > supremum)
        {
            return 0;
        }

        return IsBounded ? survival[edge] : survival[edge] * Math.Pow(threshold / squares[edge], -exponent);
    }

    private double Interpolate(double threshold)
    {
        int last = LastAtLeast(threshold);
        if (last + 1 == squares.Length)
        {
            return 1;
        }

        if (isDiscrete)
        {
            return survival[last];
        }

        double share = (squares[last] - threshold) / (squares[last] - squares[last + 1]);
        return double.Lerp(survival[last], survival[last + 1], share);
    }

    private int LastAtLeast(double threshold)
    {
        int low = edge;
        int high = squares.Length;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (squares[middle] >= threshold)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>Σ probability · square^power from one node on, in logarithms since a power alone could overflow.</summary>
    private double SumFrom(int first, double power) =>
        Enumerable.Range(first, squares.Length - first).Sum(i => Math.Exp(Math.Log(probabilities[i]) + (power * Math.Log(squares[i]))));
}
