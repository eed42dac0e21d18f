namespace QuadDsl.Analysis;

/// <summary>
/// An order of magnitude as t → ∞, where t is |x| in a tail and 1/δ at a distance δ from a point.
/// It is held as its logarithm, a sum of multiples of t^p (ln t)^q, which covers powers, logarithms
/// and the tails of every law. Two functions have the same growth if their ratio stays between positive constants.
/// </summary>
internal sealed class Growth
{
    // Exponents come from a user's decimals by a few sums and products, so 0.1 + 0.4 must equal 1/2.
    private const double Rounding = 1e-12;

    private readonly LogTerm[] terms;

    private Growth(params LogTerm[] terms)
    {
        this.terms = terms;
        PowerLaw = AsPowerLaw(terms);
    }

    /// <summary>Of the zero function; as a lower bound, no bound.</summary>
    public static Growth Zero { get; } = new(new LogTerm(double.PositiveInfinity, 0, -1));

    public static Growth One { get; } = new();

    /// <summary>Of 1/0; as an upper bound, no bound.</summary>
    public static Growth Infinite { get; } = new(new LogTerm(double.PositiveInfinity, 0, 1));

    public bool IsZero => this == Zero;

    public bool IsInfinite => this == Infinite;

    /// <summary>1 if this tends to infinity, −1 if to zero, and 0 if it does neither.</summary>
    public int Trend => terms.Length > 0 ? Math.Sign(terms[0].Factor) : 0;

    /// <summary>The exponents, if this is t^power (ln t)^log.</summary>
    public (double Power, double Log)? PowerLaw { get; }

    /// <summary>The terms of the logarithm, largest first.</summary>
    public IReadOnlyList<LogTerm> Logarithm => terms;

    /// <summary>t^power (ln t)^log.</summary>
    public static Growth Of(double power, double log = 0) => (Tidy(power), Tidy(log)) switch
    {
        (0, 0) => One,
        (var p, 0) => new Growth(LogTerm.Log(p)),
        (0, var q) => new Growth(LogTerm.LogLog(q)),
        var (p, q) => new Growth(LogTerm.Log(p), LogTerm.LogLog(q)),
    };

    /// <summary>exp(factor · t^power (ln t)^log), for an argument that is unbounded.</summary>
    public static Growth Exp(double factor, double power, double log) => new(new LogTerm(Tidy(power), Tidy(log), factor));

    public static Growth operator *(Growth a, Growth b)
    {
        if (a.IsZero || b.IsZero)
        {
            return Zero;
        }

        if (a.IsInfinite || b.IsInfinite)
        {
            return Infinite;
        }

        if (a.Trend == 0)
        {
            return b;
        }

        if (b.Trend == 0)
        {
            return a;
        }

        if (a.PowerLaw is { } first && b.PowerLaw is { } second)
        {
            return Of(first.Power + second.Power, first.Log + second.Log);
        }

        return new Growth([.. Merge(a.terms, b.terms, sign: 1)]);
    }

    public static Growth operator /(Growth a, Growth b) => a * b.Pow(-1);

    public static Growth Max(Growth a, Growth b) => Compare(a, b) >= 0 ? a : b;

    public static Growth Min(Growth a, Growth b) => Compare(a, b) <= 0 ? a : b;

    /// <summary>The trend of a / b.</summary>
    public static int Compare(Growth a, Growth b)
    {
        if (a == b)
        {
            return 0;
        }

        if (a.PowerLaw is { } first && b.PowerLaw is { } second)
        {
            return ComparePowerLaws(first, second);
        }

        return Math.Sign(Merge(a.terms, b.terms, sign: -1).FirstOrDefault().Factor);
    }

    /// <summary>The limit of ln a / ln b, for a b that tends to zero or to infinity.</summary>
    public static double Exponent(Growth a, Growth b)
    {
        if (a.terms.Length == 0)
        {
            return 0;
        }

        return ComparePowerLaws(a.terms[0].Exponents, b.terms[0].Exponents) switch
        {
            < 0 => 0,
            0 => a.terms[0].Factor / b.terms[0].Factor,
            _ => a.Trend * b.Trend * double.PositiveInfinity,
        };
    }

    public Growth Pow(double exponent)
    {
        if (exponent == 0)
        {
            return One;
        }

        if (IsZero)
        {
            return exponent > 0 ? Zero : Infinite;
        }

        if (IsInfinite)
        {
            return exponent > 0 ? Infinite : Zero;
        }

        return new Growth(Array.ConvertAll(terms, term => term with { Factor = term.Factor * exponent }));
    }

    /// <summary>The integral from t to ∞; infinite if it diverges.</summary>
    /// <remarks>With u = ln t and t f = exp(−h(u)), l'Hôpital's rule gives ∫ f dt ~ t f / h′(u).</remarks>
    public Growth TailIntegral()
    {
        if (IsZero)
        {
            return Zero;
        }

        var integrand = this * Of(1);
        if (integrand.Trend >= 0)
        {
            return Infinite;
        }

        var lead = integrand.terms[0];
        var decayRate = Of(lead.P, lead.P > 0 ? lead.Q : lead.Q - 1);
        var integral = integrand / decayRate;
        return integral.Trend < 0 ? integral : Infinite;
    }

    private static double Tidy(double exponent) => Math.Abs(exponent - Math.Round(exponent)) <= Rounding ? Math.Round(exponent) : exponent;

    private static (double Power, double Log)? AsPowerLaw(LogTerm[] terms)
    {
        double power = 0;
        double log = 0;
        foreach (var term in terms)
        {
            if (term.IsLog)
            {
                power = term.Factor;
            }
            else if (term.IsLogLog)
            {
                log = term.Factor;
            }
            else
            {
                return null;
            }
        }

        return (power, log);
    }

    private static int ComparePowerLaws((double Power, double Log) a, (double Power, double Log) b)
    {
        if (Math.Abs(a.Power - b.Power) > Rounding)
        {
            return a.Power.CompareTo(b.Power);
        }

        return Math.Abs(a.Log - b.Log) > Rounding ? a.Log.CompareTo(b.Log) : 0;
    }

    /// <summary>The terms of a + sign · b that do not cancel, largest first.</summary>
    private static IEnumerable<LogTerm> Merge(LogTerm[] a, LogTerm[] b, int sign)
    {
        int i = 0;
        int j = 0;
        while (i < a.Length || j < b.Length)
        {
            int order = CompareNext(a.AsSpan(i), b.AsSpan(j));
            var term = order >= 0 ? a[i] : b[j];
            double fromA = 0;
            double fromB = 0;
            if (order >= 0)
            {
                fromA = a[i].Factor;
                i++;
            }

            if (order <= 0)
            {
                fromB = sign * b[j].Factor;
                j++;
            }

            double sum = fromA + fromB;
            if (Math.Abs(sum) > Rounding * Math.Abs(fromA))
            {
                yield return term with { Factor = sum };
            }
        }
    }

    /// <summary>Which of two lists starts with the larger term. An empty one loses.</summary>
    private static int CompareNext(ReadOnlySpan<LogTerm> a, ReadOnlySpan<LogTerm> b)
    {
        if (a.IsEmpty)
        {
            return -1;
        }

        return b.IsEmpty ? 1 : ComparePowerLaws(a[0].Exponents, b[0].Exponents);
    }
}

/// <summary>Factor · t^P (ln t)^Q, a term of the logarithm of a <see cref="Growth"/>. P = Q = 0 stands for ln ln t.</summary>
internal readonly record struct LogTerm(double P, double Q, double Factor)
{
    public (double Power, double Log) Exponents => (P, Q);

    public bool IsLog => P == 0 && Q == 1;

    public bool IsLogLog => P == 0 && Q == 0;

    /// <summary>factor · ln t, the logarithm of a power of t.</summary>
    public static LogTerm Log(double factor) => new(0, 1, factor);

    /// <summary>factor · ln ln t, the logarithm of a power of ln t.</summary>
    public static LogTerm LogLog(double factor) => new(0, 0, factor);
}
