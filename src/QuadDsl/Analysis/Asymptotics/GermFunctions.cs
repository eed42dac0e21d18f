using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Analysis;

/// <summary>The operations of an expression graph, on germs. What cannot be expanded is <see cref="Germ.Unknown"/>.</summary>
internal static class GermFunctions
{
    // A negative function ends up below any fixed share of its leading term, such as this.
    private const double ShareOfLead = 0.9;

    // A growth cannot hold exp(−exp(t)). It is bounded by exp(−t^this), which falls faster than the tail of any usual law.
    private const double SteepestPower = 64;

    // A growth cannot hold ln ln t either. It is bounded by any positive power of ln t, and a small one loses least.
    private const double LogLogPower = 1e-3;

    // A few roundings of a double. A logarithm or a sine that is so small, relative to its argument, is an exact zero.
    private const double Rounding = 1e-15;

    // Past this, rounding has taken half of the digits of an angle's phase.
    private const double LargestAngle = 1e8;

    /// <summary>The value of a condition that may be true or false.</summary>
    private static Germ TrueOrFalse => new Interval(0, 1);

    /// <summary>The germ of a node, from those of its operands.</summary>
    public static Germ Apply(Node node, Germ a, Germ b, Germ c) => node.Operation switch
    {
        Operation.Constant => node.Value,
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Negate => -a,
        Operation.Abs => Abs(a),
        Operation.Sqrt => Pow(a, 0.5),
        Operation.Exp => Exp(a),
        Operation.Log => Log(a),
        Operation.Sin => Sin(a),
        Operation.Cos => Cos(a),
        Operation.Floor => Floor(a),
        Operation.Sign => Less(0, a) - Less(a, 0),
        Operation.Power => Pow(a, node.Value),
        Operation.Raise => Exp(b * Log(a)),
        Operation.Atan2 => SpecialGerms.Atan2(a, b),
        Operation.Special => SpecialGerms.Of((Special)node.Index, a, node.Value),
        Operation.Min => Select(Less(a, b), a, b),
        Operation.Max => Select(Less(a, b), b, a),
        Operation.Less => Less(a, b),
        Operation.LessOrEqual => 1 - Less(b, a),
        Operation.Equal => (1 - Less(a, b)) * (1 - Less(b, a)),
        Operation.And => a * b,
        Operation.Or => 1 - ((1 - a) * (1 - b)),
        Operation.Not => 1 - a,
        _ => Select(a, b, c),
    };

    public static Germ Abs(Germ x)
    {
        if (x.IsZero)
        {
            return x;
        }

        var lead = x.Terms[0];
        return lead.Sign != 0 ? lead.Sign * x : Germ.Of(Interval.Abs(lead.Coefficient), lead.Growth);
    }

    /// <summary>lead^exponent times the binomial series of the rest.</summary>
    public static Germ Pow(Germ x, double exponent)
    {
        if (x.IsZero)
        {
            return exponent > 0 ? x : Germ.Unknown;
        }

        if (x.Sign == 0 && exponent < 0)
        {
            return Germ.Unknown;
        }

        if (x.Terms.Length > 1 && exponent is 2 or 3 or 4)
        {
            // A plain product has no remainder, so a polynomial stays exact.
            return Enumerable.Repeat(x, (int)exponent).Aggregate((a, b) => a * b);
        }

        var lead = x.Terms[0];
        int sign = SignOfPower(lead.Sign, exponent);
        var power = Germ.Sum([GermTerm.Signed(lead.Growth.Pow(exponent), Interval.Pow(lead.Coefficient, exponent), sign)]);
        if (x.Terms.Length == 1)
        {
            return power;
        }

        var binomials = Coefficients(1, (previous, n) => previous * (exponent - n + 1) / n);
        return power * RelativeRest(x).Series(binomials);
    }

    /// <summary>The unbounded terms give a growth, the constant a coefficient, and the vanishing terms a Taylor series.</summary>
    public static Germ Exp(Germ x)
    {
        var growth = Growth.One;
        Interval constant = 0;
        foreach (var term in x.Terms.Where(term => term.Growth.Trend >= 0))
        {
            if (term.Growth.Trend == 0)
            {
                constant = term.Coefficient;
            }
            else if (!term.IsRange && term.Growth.PowerLaw is { } law)
            {
                growth *= Growth.Exp(term.Coefficient.Low, law.Power, law.Log);
            }
            else
            {
                return BoundOnExp(x);
            }
        }

        var lead = Germ.Sum([GermTerm.Signed(growth, Interval.Exp(constant), 1)]);
        return lead * x.VanishingPart.Series(InverseFactorials());
    }

    /// <summary>The logarithms of the lead's growth and coefficient, and the series of ln(1 + u) for the rest.</summary>
    public static Germ Log(Germ x)
    {
        if (x.Sign <= 0)
        {
            return Germ.Unknown;
        }

        var lead = x.Terms[0];
        var constant = Interval.Log(lead.Coefficient);
        if (!lead.IsRange && Math.Abs(constant.Low) < Rounding)
        {
            constant = 0;
        }

        var rest = RelativeRest(x).Series(Coefficients(0, (_, n) => (n % 2 == 0 ? -1.0 : 1.0) / n));
        return Germ.Sum([.. lead.Growth.Logarithm.Select(AsGermTerm), new GermTerm(Growth.One, constant), .. rest.Terms]);
    }

    public static Germ Sin(Germ x) => Sinusoid(x, quarterTurns: 0);

    public static Germ Cos(Germ x) => Sinusoid(x, quarterTurns: 1);

    private static int SignOfPower(int sign, double exponent)
    {
        if (sign < 0 && !double.IsInteger(exponent))
        {
            return 0;
        }

        return double.IsEvenInteger(exponent) ? Math.Abs(sign) : sign;
    }

    /// <summary>Where the exact order of exp x is lost, a negative x still gives an upper bound.</summary>
    private static Germ BoundOnExp(Germ x)
    {
        var lead = x.Terms[0];
        if (x.Sign >= 0 || Growth.Min(lead.Growth, Growth.Of(SteepestPower)).PowerLaw is not { } law)
        {
            return Germ.Unknown;
        }

        return Germ.Of(new Interval(0, 1), Growth.Exp(ShareOfLead * lead.Coefficient.High, law.Power, law.Log));
    }

    private static GermTerm AsGermTerm(LogTerm term) => term.IsLogLog
        ? new GermTerm(Growth.Of(0, LogLogPower), new Interval(-1, 1))
        : new GermTerm(Growth.Of(term.P, term.Q), term.Factor);

    /// <summary>sin(x + quarterTurns · π/2), by its Taylor series about the limit of x.</summary>
    private static Germ Sinusoid(Germ x, int quarterTurns)
    {
        if (!x.Size.IsBounded || Interval.Abs(x.Limit).High > LargestAngle)
        {
            return new Interval(-1, 1);
        }

        if (!x.Converges)
        {
            return quarterTurns == 0 ? Interval.Sin(x.Limit) : Interval.Cos(x.Limit);
        }

        // The double nearest a multiple of π/2 stands for that multiple.
        double angle = x.Limit.Low;
        double Snap(double value) => Math.Abs(value) < Rounding * Math.Abs(angle) ? 0 : value;
        double sin = Snap(Math.Sin(angle));
        double cos = Snap(Math.Cos(angle));
        double[] derivatives = [sin, cos, -sin, -cos];
        return x.VanishingPart.Series([.. InverseFactorials().Select((scale, n) => scale * derivatives[(n + quarterTurns) % 4])]);
    }

    private static Germ Less(Germ a, Germ b)
    {
        var difference = a - b;
        if (difference.Sign < 0)
        {
            return 1;
        }

        return difference.IsZero || difference.Sign > 0 ? 0 : TrueOrFalse;
    }

    private static Germ Select(Germ condition, Germ a, Germ b)
    {
        if (condition.IsZero)
        {
            return b;
        }

        return condition.Sign != 0 ? a : (TrueOrFalse * a) + (TrueOrFalse * b);
    }

    private static Germ Floor(Germ x)
    {
        if (!x.Converges)
        {
            return x + new Interval(-1, 0);
        }

        double nearest = Math.Round(x.Limit.Low);
        return nearest - Less(x, nearest);
    }

    /// <summary>The u of x = lead · (1 + u).</summary>
    private static Germ RelativeRest(Germ x)
    {
        var lead = x.Terms[0];
        return Germ.Sum(x.Terms[1..]) * Germ.Of(1 / lead.Coefficient, lead.Growth.Pow(-1));
    }

    private static double[] InverseFactorials() => Coefficients(1, (previous, n) => previous / n);

    /// <summary>The coefficients of a series, each from the one before and its own index.</summary>
    private static double[] Coefficients(double first, Func<double, int, double> next)
    {
        var coefficients = new double[Germ.MostTerms];
        coefficients[0] = first;
        for (int n = 1; n < coefficients.Length; n++)
        {
            coefficients[n] = next(coefficients[n - 1], n);
        }

        return coefficients;
    }
}
