namespace QuadDsl.Kernels;

/// <summary>
/// A sum whose rounding error does not grow with the number of terms (Neumaier, 1974). The error of each
/// addition is a double that can be computed exactly; these errors are summed apart, and added at the end.
/// </summary>
internal struct CompensatedSum
{
    private double sum;
    private double compensation;

    /// <summary>The sum. An infinite one is left as it is, since its compensation is NaN.</summary>
    public readonly double Value => double.IsFinite(sum) ? sum + compensation : sum;

    public void Add(double term)
    {
        // The error is exact only if the new sum is subtracted from the larger operand.
        double next = sum + term;
        double error = Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
        compensation += error;
        sum = next;
    }
}
