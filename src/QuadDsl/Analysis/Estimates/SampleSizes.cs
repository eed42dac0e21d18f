namespace QuadDsl.Analysis;

/// <summary>
/// The sample sizes in the lemmas of Bělík, Narayan and Turnage. M must be large enough for the Gramian to concentrate, and
/// small enough that no sample is likely to fall where weights are amplified by √J. Only constants that the proofs state are used.
/// </summary>
/// <param name="samplingParameter">Q.</param>
/// <param name="dimension">N.</param>
/// <param name="sigma">The tolerance σ.</param>
internal sealed class SampleSizes(double samplingParameter, int dimension, double sigma)
{
    /// <summary>The window lemma's bound on the probability r of a bad node, up to which −ln(1 − r) ≤ 2r.</summary>
    public const double MostBadProbability = 0.5;

    // The matrix Chernoff bound needs M ≥ 3 Q ln(2N/ε)/δ² for ‖G − I‖ ≤ δ, and twice that for ‖G⁻¹ − I‖ ≤ δ.
    private const int GramianFactor = 3;
    private const int LeastFactor = 6;

    // From 6B to 7B there is a whole number if B ≥ 1.
    private const int MostFactor = 7;

    // c₀ = 1 − 1/√2: the largest deviation for which the inverse Gramian's bound is proved.
    private const double InverseDeviation = 0.2928932188134524;

    // The least J is found to within 1%.
    private const double ThresholdStep = 1.01;

    /// <summary>The sizes at which ‖G − I‖ ≤ σ, except with probability ξ.</summary>
    public SampleWindow ForGramian(double xi)
    {
        double least = GramianFactor * samplingParameter / (sigma * sigma) * Math.Log(2 * dimension / xi);
        return new SampleWindow(Threshold: double.NaN, Math.Ceiling(least), Most: double.PositiveInfinity);
    }

    /// <summary>The window lemma, with the least J that meets its conditions.</summary>
    /// <param name="tail">The probability r_J of a bad node.</param>
    /// <param name="failure">ε = β: the probability allowed to each way of failing.</param>
    /// <param name="mostBad">The proof's bound on r_J.</param>
    public SampleWindow Window(TailDistribution tail, double failure, double mostBad = MostBadProbability)
    {
        // The proof's B is this times J.
        double perThreshold = samplingParameter * Math.Log(2 * dimension / failure) / (sigma * sigma);
        bool AreAllNodesLikelyGood(double threshold)
        {
            // (1 − r)^M ≥ exp(−2 M r), which must be above 1 − β at the top of the window.
            double bad = tail.At(threshold);
            return bad <= mostBad && 2 * MostFactor * perThreshold * (threshold * bad) < -Math.Log(1 - failure);
        }

        // The lemma needs J ≥ 1, σ/√J ≤ c₀ and B ≥ 1.
        double least = Math.Max(Math.Max(1, Math.Pow(sigma / InverseDeviation, 2)), 1 / perThreshold);
        while (double.IsFinite(least) && !AreAllNodesLikelyGood(least))
        {
            least *= ThresholdStep;
        }

        return new SampleWindow(least, Math.Ceiling(LeastFactor * perThreshold * least), Math.Floor(MostFactor * perThreshold * least));
    }

    /// <summary>The order of the M that gives relative accuracy, if 1/cos γ has a moment C_r of order r.</summary>
    public double Rate(double moment, double order, double xi)
    {
        double forGramian = samplingParameter * Math.Log(4 * dimension / xi) / (sigma * sigma);
        return Math.Pow(moment / xi, 2 / (order - 2)) * Math.Pow(forGramian, order / (order - 2));
    }
}
