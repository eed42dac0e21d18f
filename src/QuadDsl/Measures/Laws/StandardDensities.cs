using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>
/// Densities that several laws share. For a large shape, ln Γ and the logarithm of the powers nearly cancel. So each
/// density is written about its mean, where Stirling's formula cancels exactly and only its small remainder is left,
/// as in Loader (2000), "Fast and accurate computation of binomial probabilities".
/// </summary>
internal static class StandardDensities
{
    // From here on, the first term that the series leaves out, 1 / (156 k¹³), is below 1e-16.
    private const double SeriesFrom = 12;

    /// <summary>The sizes of the alternating coefficients of 1/k, 1/k³, … in Stirling's series.</summary>
    private static readonly double[] StirlingSeries = [1.0 / 12, 1.0 / 360, 1.0 / 1260, 1.0 / 1680, 1.0 / 1188, 691.0 / 360360];

    public static Symbol Normal(Symbol z) => Exp(-0.5 * (z * z)) / Math.Sqrt(Math.Tau);

    /// <summary>x^(shape − 1) exp(−x) / Γ(shape).</summary>
    public static Symbol Gamma(Symbol shape, Symbol x)
    {
        var exponent = ((shape - 1) * Log(x / shape)) - (x - shape) - StirlingRemainder(shape);
        return Exp(exponent) / Sqrt(Math.Tau * shape);
    }

    /// <summary>x^(a − 1) (1 − x)^(b − 1) / B(a, b).</summary>
    public static Symbol Beta(Symbol a, Symbol b, Symbol x)
    {
        var n = a + b;
        var powers = ((a - 1) * Log(x * (n / a))) + ((b - 1) * Log((1 - x) * (n / b)));
        var remainders = StirlingRemainder(n) - StirlingRemainder(a) - StirlingRemainder(b);
        return Exp(powers + remainders) * Sqrt(n * n * n / (Math.Tau * a * b));
    }

    /// <summary>ln Γ(k) less Stirling's formula.</summary>
    public static Symbol StirlingRemainder(Symbol k)
    {
        var formula = ((k - 0.5) * Log(k)) - k + (0.5 * Math.Log(Math.Tau));
        var inverseSquare = 1 / (k * k);
        Symbol series = StirlingSeries[^1];
        for (int n = StirlingSeries.Length - 2; n >= 0; n--)
        {
            series = StirlingSeries[n] - (inverseSquare * series);
        }

        return Select(Less(k, SeriesFrom), Apply(Special.LogGamma, k) - formula, series / k);
    }
}
