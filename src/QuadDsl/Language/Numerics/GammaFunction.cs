namespace QuadDsl.Language;

/// <summary>Γ and the derivatives of ln Γ, by Stirling's series. MathNet's Γ is good only to 1e-13, and far worse near a pole.</summary>
internal static class GammaFunction
{
    /// <summary>From here on, eight terms of the series give every digit.</summary>
    private const double Large = 10;

    /// <summary>The Bernoulli numbers B₂, B₄, … B₁₆.</summary>
    private static ReadOnlySpan<double> Bernoulli => [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    /// <summary>Γ(x); NaN at the negative poles.</summary>
    public static double Value(double x)
    {
        if (double.IsInteger(x) && x != 0 && x < 172)
        {
            return x > 0 ? MathNet.Numerics.SpecialFunctions.Factorial((int)x - 1) : double.NaN;
        }

        if (x < -0.5)
        {
            return Math.PI / (double.SinPi(x) * -x) / Value(-x);
        }

        if (x >= 172)
        {
            return double.PositiveInfinity;
        }

        double product = 1, steps = 0;
        for (; x + steps < Large; steps++)
        {
            product *= x + steps;
        }

        // Rounding x + steps would cost several ulps: put its effect back, with ψ(y) ≈ ln y.
        double y = x + steps, root = Math.Pow(y, (y / 2) - 0.25), lost = x - (y - steps);
        return Math.Sqrt(2 * Math.PI) * Math.Exp(Stirling(y) + (lost * Math.Log(y))) * (root * Math.Exp(-y)) * root / product;
    }

    /// <summary>ln Γ(x) for positive x.</summary>
    public static double Log(double x) => x switch
    {
        < 0 => double.NaN,
        < 1e-17 => -Math.Log(x),
        < 171 => Math.Log(Value(x)),
        _ => ((x - 0.5) * (Math.Log(x) - 1)) + (0.5 * (Math.Log(2 * Math.PI) - 1)) + Stirling(x),
    };

    /// <summary>ψ⁽ⁿ⁾(x) = (−1)ⁿ⁺¹ n! Σₖ (x + k)⁻ⁿ⁻¹; NaN at the poles.</summary>
    public static double Polygamma(int order, double x)
    {
        if (x > 0)
        {
            return order == 0 ? Digamma(x) : (order % 2 == 0 ? -1 : 1) * Series(order, x);
        }

        double above = x - Math.Floor(x), below = Math.Ceiling(x) - x;
        if (!(above > 0))
        {
            return double.NaN;
        }

        // The terms with x + k < 0 are the difference of two series.
        return Polygamma(order, above) + ((order % 2 == 0 ? 1 : -1) * (Polygamma(order, 1 - x) - Polygamma(order, below)));
    }

    private static double Stirling(double x)
    {
        double series = 0;
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series / (x * x)) + (Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)));
        }

        return series / x;
    }

    private static double Digamma(double x)
    {
        double sum = 0, series = 0;
        for (; x < Large; x++)
        {
            sum += 1 / x;
        }

        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + (Bernoulli[k - 1] / (2 * k))) / (x * x);
        }

        return Math.Log(x) - sum - (0.5 / x) - series;
    }

    /// <summary>n! Σₖ (x + k)⁻ⁿ⁻¹, summed relative to n!/xⁿ so that no part overflows before the whole.</summary>
    private static double Series(int order, double x)
    {
        if (double.IsInfinity(x))
        {
            return 0;
        }

        double sum = 0, y = x, power = 1;
        for (int k = 1; y < 15 + (2.0 * order) && power > 1e-20; k++)
        {
            sum += power / y;
            y = x + k;
            power = Math.Pow(x / y, order);
        }

        if (power > 1e-20)
        {
            double tail = (1.0 / order) + (0.5 / y), factor = (order + 1.0) / (2 * y * y);
            for (int k = 1; k <= Bernoulli.Length; k++)
            {
                tail += Bernoulli[k - 1] * factor;
                factor *= (order + (2.0 * k)) * (order + (2.0 * k) + 1) / (((2 * k) + 1) * ((2 * k) + 2) * y * y);
            }

            sum += power * tail;
        }

        double scale = Value(order + 1.0) * Math.Pow(x, -order);
        return sum * (double.IsNormal(scale) ? scale : Math.Exp(Log(order + 1.0) - (order * Math.Log(x))));
    }
}
