namespace QuadDsl.Analysis;

/// <summary>The statistics that the paper's experiment reports.</summary>
internal static class TrialStatistics
{
    private const double Median = 0.5;
    private const double UpperQuantile = 0.95;

    public static TrialSummary Of(TrialOutcome[] outcomes) => new(
        Concentrated: Share(outcomes, outcome => outcome.IsConcentrated),
        MedianConditionNumber: Quantile(outcomes, outcome => outcome.Sum, Median),
        MedianRelativeError: Quantile(outcomes, outcome => outcome.RelativeError, Median),
        MedianAbsoluteError: Quantile(outcomes, outcome => outcome.AbsoluteError, Median),
        LargestWeight: Quantile(outcomes, outcome => outcome.LargestWeight, UpperQuantile),
        Positive: Share(outcomes, outcome => outcome.IsPositive),
        Singular: outcomes.Count(outcome => outcome.IsSingular));

    private static double Share(TrialOutcome[] outcomes, Func<TrialOutcome, bool> test) => outcomes.Count(test) / (double)outcomes.Length;

    /// <summary>Interpolates linearly between the two nearest values.</summary>
    private static double Quantile(TrialOutcome[] outcomes, Converter<TrialOutcome, double> figure, double share)
    {
        var values = Array.ConvertAll(outcomes, figure);
        Array.Sort(values);
        double place = share * (values.Length - 1);
        double below = values[(int)place];
        double above = values[(int)Math.Ceiling(place)];

        // Interpolation could turn two infinite values into NaN.
        return below == above ? below : double.Lerp(below, above, place % 1);
    }
}
