namespace QuadDsl.Language;

/// <summary>
/// Γ and the derivatives of ln Γ. The recurrence Γ(x + 1) = x Γ(x) raises the argument until Stirling's asymptotic series,
/// or its derivative, gives every digit. MathNet's Γ is good only to 1e-13, and far worse near a pole.
/// </summary>
internal static class GammaFunction
{
    /// <summary>From here on, eight terms of the series for ln Γ and ψ give every digit.</summary>
    private const double AsymptoticFrom = 10;

    /// <summary>Γ passes the largest double at 171.62, so this is the first whole number at which it is infinite.</summary>
    private const double OverflowsFrom = 172;

    /// <summary>Γ(x) = (1 − 0.577 x + …) / x, which is 1/x to every digit below this.</summary>
    private const double PoleDominatesBelow = 1e-17;

    /// <summary>The terms of a polygamma series that are left sum to about (x/y)ⁿ of the whole; this is far below rounding.</summary>
    private const double NegligibleTail = 1e-20;

    /// <summary>The Bernoulli numbers B₂, B₄, … B₁₆.</summary>
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    /// <summary>Γ(x); NaN at the negative poles.</summary>
    public static double Value(double x)
    {
        if (x >= OverflowsFrom)
        {
            return double.PositiveInfinity;
        }

        if (double.IsInteger(x) && x != 0)
        {
            return x > 0 ? MathNet.Numerics.SpecialFunctions.Factorial((int)x - 1) : double.NaN;
        }

        if (x < -0.5)
        {
            // The reflection formula.
            return Math.PI / (double.SinPi(x) * -x) / Value(-x);
        }

        double risingFactorial = 1;
        double steps = 0;
        while (x + steps < AsymptoticFrom)
        {
            risingFactorial *= x + steps;
            steps++;
        }

        // Rounding x + steps would cost several ulps: put its effect back, with ψ(y) ≈ ln y.
        double y = x + steps;
        double roundingError = x - (y - steps);
        double correction = Math.Exp(StirlingSeries(y) + (roundingError * Math.Log(y)));

        // y^(y − ½) overflows before Γ does, so it is taken as two equal factors.
        double halfPower = Math.Pow(y, (y / 2) - 0.25);
        return Math.Sqrt(2 * Math.PI) * correction * (halfPower * Math.Exp(-y)) * halfPower / risingFactorial;
    }

    /// <summary>ln Γ(x) for positive x.</summary>
    public static double Log(double x) => x switch
    {
        < 0 => Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - Log(1 - x),
        double.PositiveInfinity => x,
        < PoleDominatesBelow => -Math.Log(x),
        < OverflowsFrom - 1 => Math.Log(Value(x)),
        _ => ((x - 0.5) * (Math.Log(x) - 1)) + (0.5 * (Math.Log(2 * Math.PI) - 1)) + StirlingSeries(x),
    };

    /// <summary>ψ⁽ⁿ⁾(x) = (−1)ⁿ⁺¹ n! Σₖ (x + k)⁻ⁿ⁻¹; NaN at the poles.</summary>
    public static double Polygamma(int order, double x)
    {
        int parity = order % 2 == 0 ? 1 : -1;
        if (x > 0)
        {
            return order == 0 ? Digamma(x) : -parity * ScaledHurwitzZeta(order, x);
        }

        double fromPoleBelow = x - Math.Floor(x);
        double toPoleAbove = Math.Ceiling(x) - x;
        if (!(fromPoleBelow > 0))
        {
            return double.NaN;
        }

        // The terms with x + k < 0 are the difference of two series.
        double negativeTerms = Polygamma(order, 1 - x) - Polygamma(order, toPoleAbove);
        return Polygamma(order, fromPoleBelow) + (parity * negativeTerms);
    }

    /// <summary>Σₖ B₂ₖ / (2k (2k − 1) x²ᵏ⁻¹): what Stirling's formula leaves of ln Γ(x).</summary>
    private static double StirlingSeries(double x)
    {
        double series = 0;
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series / (x * x)) + (Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)));
        }

        return series / x;
    }

    /// <summary>ψ(x) = ψ(x + 1) − 1/x, and for large x, ln x − 1/(2x) − Σₖ B₂ₖ / (2k x²ᵏ).</summary>
    private static double Digamma(double x)
    {
        double reciprocals = 0;
        while (x < AsymptoticFrom)
        {
            reciprocals += 1 / x;
            x++;
        }

        double series = 0;
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + (Bernoulli[k - 1] / (2 * k))) / (x * x);
        }

        return Math.Log(x) - reciprocals - (0.5 / x) - series;
    }

    /// <summary>n! ζ(n + 1, x) = n! Σₖ (x + k)⁻ⁿ⁻¹, summed relative to n!/xⁿ so that no part overflows before the whole.</summary>
    private static double ScaledHurwitzZeta(int order, double x)
    {
        if (double.IsInfinity(x))
        {
            return 0;
        }

        // Term k of the tail's series is about ((n + 2k) / 2πy)² of the one before: from here on, at most a 35th.
        double asymptoticFrom = 15 + (2.0 * order);
        double sum = 0;
        double y = x;
        double power = 1;
        for (int k = 1; y < asymptoticFrom && power > NegligibleTail; k++)
        {
            sum += power / y;
            y = x + k;
            power = Math.Pow(x / y, order);
        }

        if (power > NegligibleTail)
        {
            sum += power * EulerMaclaurinTail(order, y);
        }

        double scale = Value(order + 1.0) * Math.Pow(x, -order);
        if (!double.IsNormal(scale))
        {
            scale = Math.Exp(Log(order + 1.0) - (order * Math.Log(x)));
        }

        return sum * scale;
    }

    /// <summary>yⁿ Σₖ (y + k)⁻ⁿ⁻¹ for large y.</summary>
    private static double EulerMaclaurinTail(int order, double y)
    {
        double tail = (1.0 / order) + (0.5 / y);
        double factor = (order + 1.0) / (2 * y * y);
        for (int k = 1; k <= Bernoulli.Length; k++)
        {
            tail += Bernoulli[k - 1] * factor;
            factor *= (order + (2.0 * k)) * (order + (2.0 * k) + 1) / (((2 * k) + 1) * ((2 * k) + 2) * y * y);
        }

        return tail;
    }
}
