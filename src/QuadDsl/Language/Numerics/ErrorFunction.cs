using MathNet.Numerics;

namespace QuadDsl.Language;

/// <summary>The complementary error function, with all its digits far into the tail.</summary>
internal static class ErrorFunction
{
    // From here on the continued fraction DLMF 7.9.2 gives every digit with so many levels, and fewer as x grows.
    private const double FractionFrom = 1;
    private const double LevelsAtOne = 240;
    private const int FewestLevels = 12;

    // erfc underflows before this.
    private const double Underflow = 28;

    public static double Complement(double x)
    {
        if (x < FractionFrom || x > Underflow)
        {
            return x > Underflow ? 0 : SpecialFunctions.Erfc(x);
        }

        // The rounding of x² would be multiplied by x², so it is put back.
        double square = x * x;
        return Math.Exp(-square) * (1 - Math.FusedMultiplyAdd(x, x, -square)) * ScaledComplement(x);
    }

    /// <summary>exp(x²) erfc(x), for x ≥ 0.</summary>
    public static double ScaledComplement(double x)
    {
        if (x < FractionFrom)
        {
            return x < 0 ? double.NaN : Math.Exp(x * x) * SpecialFunctions.Erfc(x);
        }

        double tail = x;
        for (int k = FewestLevels + (int)(LevelsAtOne / (x * x)); k > 0; k--)
        {
            tail = x + (k / 2.0 / tail);
        }

        return 1 / (tail * Math.Sqrt(Math.PI));
    }
}
