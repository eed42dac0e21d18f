using System.Runtime.CompilerServices;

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

    /// <summary>A sum, and exactly what its rounding lost.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (double Sum, double Error) TwoSum(double a, double b)
    {
        // The error is exact only if the sum is subtracted from the larger operand.
        double rounded = a + b;
        return (rounded, Math.Abs(a) >= Math.Abs(b) ? a - rounded + b : b - rounded + a);
    }

    public void Add(double term)
    {
        (sum, double error) = TwoSum(sum, term);
        compensation += error;
    }
}
