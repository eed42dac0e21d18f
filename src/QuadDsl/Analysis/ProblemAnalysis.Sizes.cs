using QuadDsl.Analysis;

namespace QuadDsl;

// The sample sizes of the theorems, where their hypotheses hold.
public sealed partial class ProblemAnalysis
{
    /// <summary>
    /// The sample sizes at which a theorem gives a guarantee; null if its hypotheses are not known to hold.
    /// They rest on estimates of Q and of the tails.
    /// </summary>
    /// <param name="guarantee">Which theorem.</param>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="xi">The probability ξ of failure.</param>
    public SampleWindow? Window(Guarantee guarantee, double sigma, double xi)
    {
        Require.Tolerance(sigma);
        Require.Probability(xi);
        bool isAdmissible = RelativeAdmissibility.Holds;
        var sizes = new SampleSizes(SamplingParameter.Value, Dimension, sigma);

        // ξ is shared among the ways of failing: the Gramian, a bad node, and for stability the mean of |ω|/W.
        return guarantee switch
        {
            Guarantee.Gramian when sigma < 1 && double.IsFinite(SamplingParameter.Value) => sizes.ForGramian(xi),
            Guarantee.RelativeError when isAdmissible => sizes.Window(SecantTail, xi / 2),
            Guarantee.Positivity when isAdmissible && sigma < 1 && NonnegativePair.Holds => sizes.Window(SecantTail, xi / 2),
            Guarantee.AbsoluteError when AbsoluteAdmissibility.Holds => sizes.Window(AmplificationTail, xi / 2),
            Guarantee.Stability when isAdmissible && ReferenceWeightConcentration.Holds =>
                sizes.Window(SecantTail, xi / 3, mostBad: xi / 3),
            _ => null,
        };
    }

    /// <summary>
    /// (C_r/ξ)^(2/(r−2)) (Q ln(4N/ξ) / σ²)^(r/(r−2)): the order of the M that gives relative accuracy, without the lemma's constant.
    /// </summary>
    /// <param name="order">r, above 2.</param>
    /// <param name="sigma">The tolerance σ.</param>
    /// <param name="xi">The probability ξ of failure.</param>
    public double SampleRate(double order, double sigma, double xi)
    {
        Require.Tolerance(sigma);
        Require.Probability(xi);
        Require.That(order > 2, "r", order, "above 2");
        double moment = AlignmentMoment(order).Value;
        return new SampleSizes(SamplingParameter.Value, Dimension, sigma).Rate(moment, order, xi);
    }
}
