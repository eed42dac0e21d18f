using QuadDsl.Analysis;
using QuadDsl.Kernels;

namespace QuadDsl;

// The sample sizes of the theorems. Only constants that the proofs state are used.
public sealed partial class ProblemAnalysis
{
    /// <summary>c₀ = 1 − 1/√2: the largest deviation for which the inverse Gramian's bound is proved.</summary>
    private const double InverseDeviation = 0.2928932188134524;

    /// <summary>
    /// The sample sizes at which a theorem gives a guarantee; null if its hypotheses are not known to hold.
    /// They rest on estimates of Q and of the tails.
    /// </summary>
    /// <param name="guarantee">Which theorem.</param>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="xi">The probability ξ of failure.</param>
    public SampleWindow? Window(Guarantee guarantee, double sigma, double xi)
    {
        Require(sigma, xi);
        bool relative = RelativeAdmissibility.Verdict == Verdict.Holds;
        double q = SamplingParameter.Value;
        return guarantee switch
        {
            Guarantee.Gramian when sigma < 1 && double.IsFinite(q) =>
                new(double.NaN, Math.Ceiling(3 * q / (sigma * sigma) * Math.Log(2 * Dimension / xi)), double.PositiveInfinity),
            Guarantee.RelativeError when relative => Window(SecantTail, sigma, xi / 2, 0.5),
            Guarantee.Positivity when relative && sigma < 1 && NonnegativePair.Verdict == Verdict.Holds => Window(SecantTail, sigma, xi / 2, 0.5),
            Guarantee.AbsoluteError when AbsoluteAdmissibility.Verdict == Verdict.Holds => Window(AmplificationTail, sigma, xi / 2, 0.5),
            Guarantee.Stability when relative && ReferenceWeightConcentration.Verdict == Verdict.Holds => Window(SecantTail, sigma, xi / 3, xi / 3),
            _ => null,
        };
    }

    /// <summary>(C_r/ξ)^(2/(r−2)) (Q ln(4N/ξ) / σ²)^(r/(r−2)): the order of the M that gives relative accuracy, without the lemma's constant.</summary>
    /// <param name="order">r, above 2.</param>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="xi">The probability ξ of failure.</param>
    public double SampleRate(double order, double sigma, double xi)
    {
        Require(sigma, xi);
        double moment = AlignmentMoment(Checked(order, "r", order > 2, "above 2")).Value;
        return Math.Pow(moment / xi, 2 / (order - 2)) * Math.Pow(SamplingParameter.Value * Math.Log(4 * Dimension / xi) / (sigma * sigma), order / (order - 2));
    }

    private static void Require(double sigma, double xi)
    {
        Checked(sigma, "σ", sigma > 0 && double.IsFinite(sigma), "positive");
        Checked(xi, "ξ", xi is > 0 and < 1, "between 0 and 1");
    }

    /// <summary>The window lemma, with the least J that meets its conditions, to within 1%.</summary>
    /// <param name="tail">The probability r_J of a bad node.</param>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="share">ε = β: the probability allowed to each way of failing.</param>
    /// <param name="mostTail">The proof's bound on r_J.</param>
    private SampleWindow Window(Tail tail, double sigma, double share, double mostTail)
    {
        double perThreshold = SamplingParameter.Value * Math.Log(2 * Dimension / share) / (sigma * sigma);
        double threshold = Math.Max(Math.Max(1, Math.Pow(sigma / InverseDeviation, 2)), 1 / perThreshold);
        while (double.IsFinite(threshold) && !(tail.At(threshold) is var bad && bad <= mostTail && 14 * perThreshold * (threshold * bad) < -Math.Log(1 - share)))
        {
            threshold *= 1.01;
        }

        return new(threshold, Math.Ceiling(6 * perThreshold * threshold), Math.Floor(7 * perThreshold * threshold));
    }
}
