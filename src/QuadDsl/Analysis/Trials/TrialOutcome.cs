namespace QuadDsl.Analysis;

/// <summary>The figures of one least-squares rule. All are infinite if its Gramian is singular.</summary>
/// <param name="IsConcentrated">Whether ‖G − I‖ is within the deviation asked about.</param>
/// <param name="IsPositive">Whether the weights are real and none is negative.</param>
/// <param name="Sum">Σ |w|.</param>
/// <param name="WeightedSum">Σ |w| / W.</param>
/// <param name="RelativeError">max |M w − ω| / |ω|.</param>
/// <param name="AbsoluteError">max |M w − ω|.</param>
/// <param name="LargestWeight">max |M w|.</param>
internal readonly record struct TrialOutcome(
    bool IsConcentrated, bool IsPositive, double Sum, double WeightedSum, double RelativeError, double AbsoluteError, double LargestWeight)
{
    public static TrialOutcome Singular { get; } = new(
        IsConcentrated: false,
        IsPositive: false,
        Sum: double.PositiveInfinity,
        WeightedSum: double.PositiveInfinity,
        RelativeError: double.PositiveInfinity,
        AbsoluteError: double.PositiveInfinity,
        LargestWeight: double.PositiveInfinity);

    public bool IsSingular => double.IsInfinity(Sum);
}
