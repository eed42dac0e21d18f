using QuadDsl.Declarations;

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

    /// <summary>The terms of the logarithm, largest first. p = q = 0 stands for ln ln t.</summary>
    private readonly Rate[] rates;

    private Growth(params Rate[] rates)
    {
        (this.rates, Plain) = (rates, (0, 0));
        foreach (var rate in rates)
        {
            Plain = Plain is var (power, log) && rate is { P: 0, Q: 0 or 1 } ? (rate.Q == 1 ? (rate.Factor, log) : (power, rate.Factor)) : null;
        }
    }

    /// <summary>Of the zero function; as a lower bound, no bound.</summary>
    public static Growth Zero { get; } = new(new Rate(double.PositiveInfinity, 0, -1));

    public static Growth One { get; } = new();

    /// <summary>Of 1/0; as an upper bound, no bound.</summary>
    public static Growth Infinite { get; } = new(new Rate(double.PositiveInfinity, 0, 1));

    public bool IsZero => this == Zero;

    public bool IsInfinite => this == Infinite;

    /// <summary>1 if this tends to infinity, −1 if to zero, and 0 if it does neither.</summary>
    public int Trend => rates is [var lead, ..] ? Math.Sign(lead.Factor) : 0;

    /// <summary>The exponents, if this is t^power (ln t)^log.</summary>
    public (double Power, double Log)? Plain { get; }

    /// <summary>The logarithm, term by term. ln ln t has no growth of its own here, and comes as null.</summary>
    public IEnumerable<(Growth? Growth, double Factor)> Logarithm => rates.Select(rate => (rate is { P: 0, Q: 0 } ? null : Of(rate.P, rate.Q), rate.Factor));

    /// <summary>t^power (ln t)^log.</summary>
    public static Growth Of(double power, double log = 0) => (Tidy(power), Tidy(log)) switch
    {
        (0, 0) => One,
        (var p, 0) => new(new Rate(0, 1, p)),
        (0, var q) => new(new Rate(0, 0, q)),
        var (p, q) => new(new Rate(0, 1, p), new Rate(0, 0, q)),
    };

    /// <summary>exp(factor · t^power (ln t)^log), for an argument that is unbounded.</summary>
    public static Growth Exp(double factor, double power, double log) => new(new Rate(Tidy(power), Tidy(log), factor));

    public static Growth operator *(Growth a, Growth b)
    {
        if (a.IsZero || b.IsZero || a.IsInfinite || b.IsInfinite)
        {
            return a.IsZero || b.IsZero ? Zero : Infinite;
        }

        return a.Trend == 0 ? b : b.Trend == 0 ? a
            : (a.Plain, b.Plain) is (var (p, q), var (r, s)) ? Of(p + r, q + s)
            : new([.. Merge(a.rates, b.rates, 1)]);
    }

    public static Growth operator /(Growth a, Growth b) => a * b.Pow(-1);

    public static Growth Max(Growth a, Growth b) => Compare(a, b) >= 0 ? a : b;

    public static Growth Min(Growth a, Growth b) => Compare(a, b) <= 0 ? a : b;

    public static int Compare(Growth a, Growth b) => a == b ? 0
        : (a.Plain, b.Plain) is (var (p, q), var (r, s)) ? new Rate(p, q, 0).CompareScale(new(r, s, 0))
        : Math.Sign(Merge(a.rates, b.rates, -1).FirstOrDefault().Factor);

    /// <summary>The limit of ln a / ln b, for a b that tends to zero or to infinity.</summary>
    public static double Exponent(Growth a, Growth b) => a.rates is not [var top, ..] ? 0 : top.CompareScale(b.rates[0]) switch
    {
        < 0 => 0,
        0 => top.Factor / b.rates[0].Factor,
        _ => a.Trend * b.Trend * double.PositiveInfinity,
    };

    public Growth Pow(double exponent) => exponent == 0 ? One
        : IsZero || IsInfinite ? (IsZero == exponent > 0 ? Zero : Infinite)
        : new(Array.ConvertAll(rates, rate => rate with { Factor = rate.Factor * exponent }));

    /// <summary>The integral from t to ∞, by l'Hôpital's rule; infinite if it diverges.</summary>
    public Growth Tail()
    {
        var perLog = this * Of(1);
        if (perLog.Trend >= 0 || IsZero)
        {
            return IsZero ? Zero : Infinite;
        }

        var lead = perLog.rates[0];
        var tail = perLog / Of(lead.P, lead.P > 0 ? lead.Q : lead.Q - 1);
        return tail.Trend < 0 ? tail : Infinite;
    }

    /// <summary>The growth in words: in |x| for a tail, and otherwise in the distance δ.</summary>
    public string Describe(bool isTail)
    {
        string Power(double p) => p == 0 ? "" : (isTail ? "|x|" : "δ") + ((isTail ? p : -p) is not 1 and var shown ? $"^{Text.Of(shown)}" : "");
        string Log(double q) => q == 0 ? "" : (isTail ? "ln|x|" : "|ln δ|") + (q == 1 ? "" : $"^{Text.Of(q)}");
        string Part(Rate rate) => rate switch
        {
            { P: 0, Q: 1 } => Power(rate.Factor),
            { P: 0, Q: 0 } => Log(rate.Factor),
            _ => $"exp({Text.Of(rate.Factor)} {$"{Power(rate.P)} {Log(rate.Q)}".Trim()})",
        };
        return IsZero ? "0" : IsInfinite ? "inf" : Trend == 0 ? "1" : string.Join(" ", rates.Select(Part));
    }

    private static double Tidy(double exponent) => Math.Abs(exponent - Math.Round(exponent)) <= Rounding ? Math.Round(exponent) : exponent;

    /// <summary>The terms of a + sign · b that do not cancel, largest first.</summary>
    private static IEnumerable<Rate> Merge(Rate[] a, Rate[] b, int sign)
    {
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            int order = i == a.Length ? -1 : j == b.Length ? 1 : a[i].CompareScale(b[j]);
            var rate = order >= 0 ? a[i] : b[j];
            double left = order >= 0 ? a[i++].Factor : 0, sum = left + (order <= 0 ? sign * b[j++].Factor : 0);
            if (Math.Abs(sum) > Rounding * Math.Abs(left))
            {
                yield return rate with { Factor = sum };
            }
        }
    }

    /// <summary>Factor · t^P (ln t)^Q.</summary>
    private readonly record struct Rate(double P, double Q, double Factor)
    {
        public int CompareScale(Rate other) => Math.Abs(P - other.P) > Rounding ? P.CompareTo(other.P) : Math.Abs(Q - other.Q) > Rounding ? Q.CompareTo(other.Q) : 0;
    }
}
