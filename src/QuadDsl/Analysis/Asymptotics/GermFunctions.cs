using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Analysis;

/// <summary>The operations of an expression graph, on germs. What cannot be expanded is <see cref="Germ.Unknown"/>.</summary>
internal static class GermFunctions
{
    private static Germ Either => new Interval(0, 1);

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
        Operation.Sin => Wave(a, 0),
        Operation.Cos => Wave(a, 1),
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

    public static Germ Abs(Germ x) => x.IsZero ? x : x.Sign != 0 ? x.Sign * x : Germ.Of(Interval.Abs(x.Terms[0].Coefficient), x.Terms[0].Growth);

    public static Germ Pow(Germ x, double exponent)
    {
        if (x.IsZero || (x.Sign == 0 && exponent < 0))
        {
            return exponent > 0 ? x : Germ.Unknown;
        }

        var lead = x.Terms[0];
        int sign = lead.Sign < 0 && !double.IsInteger(exponent) ? 0 : double.IsEvenInteger(exponent) ? Math.Abs(lead.Sign) : lead.Sign;
        var power = Germ.Sum([GermTerm.Signed(lead.Growth.Pow(exponent), Interval.Pow(lead.Coefficient, exponent), sign)]);
        return x.Terms.Length == 1 ? power
            : exponent is 2 or 3 or 4 ? Enumerable.Repeat(x, (int)exponent).Aggregate((a, b) => a * b)
            : power * Excess(x).Series(Coefficients(1, (previous, n) => previous * (exponent - n + 1) / n));
    }

    public static Germ Exp(Germ x)
    {
        var (growth, constant) = (Growth.One, (Interval)0);
        foreach (var term in x.Terms.Where(term => term.Growth.Trend >= 0))
        {
            if (term.Growth.Trend == 0)
            {
                constant = term.Coefficient;
            }
            else if (!term.IsRange && term.Growth.Plain is var (power, log))
            {
                growth *= Growth.Exp(term.Coefficient.Low, power, log);
            }
            else
            {
                // The exact order is lost, but a negative argument is below nine tenths of its lead in the end.
                var lead = x.Terms[0];
                return x.Sign < 0 && Growth.Min(lead.Growth, Growth.Of(64)).Plain is var (p, q)
                    ? Germ.Of(new(0, 1), Growth.Exp(0.9 * lead.Coefficient.High, p, q))
                    : Germ.Unknown;
            }
        }

        return Germ.Sum([GermTerm.Signed(growth, Interval.Exp(constant), 1)]) * x.Small.Series(Coefficients(1, (previous, n) => previous / n));
    }

    public static Germ Log(Germ x)
    {
        if (x.Sign <= 0)
        {
            return Germ.Unknown;
        }

        // ln ln t is below every power of ln t.
        var lead = x.Terms[0];
        var constant = Interval.Log(lead.Coefficient);
        return Germ.Sum(
        [
            .. lead.Growth.Logarithm.Select(part => part.Growth is null ? new GermTerm(Growth.Of(0, 1e-3), new(-1, 1)) : new(part.Growth, part.Factor)),
            new(Growth.One, !lead.IsRange && Math.Abs(constant.Low) < 1e-15 ? 0 : constant),
            .. Excess(x).Series(Coefficients(0, (_, n) => (n % 2 == 0 ? -1.0 : 1.0) / n)).Terms,
        ]);
    }

    /// <summary>The sine, or with one quarter turn the cosine.</summary>
    public static Germ Wave(Germ x, int quarterTurns)
    {
        // Rounding leaves little of the phase of a huge angle.
        if (!x.Size.IsBounded || Interval.Abs(x.Limit).High > 1e8)
        {
            return new Interval(-1, 1);
        }

        if (x.Limit.Low != x.Limit.High)
        {
            return quarterTurns == 0 ? Interval.Sin(x.Limit) : Interval.Cos(x.Limit);
        }

        // The double nearest a multiple of π stands for that multiple.
        double angle = x.Limit.Low;
        double Snap(double value) => Math.Abs(value) < 1e-15 * Math.Abs(angle) ? 0 : value;
        double[] slopes = [Snap(Math.Sin(angle)), Snap(Math.Cos(angle)), -Snap(Math.Sin(angle)), -Snap(Math.Cos(angle))];
        return x.Small.Series(Coefficients(1, (previous, n) => previous / n).Select((scale, n) => scale * slopes[(n + quarterTurns) % 4]));
    }

    private static Germ Less(Germ a, Germ b) => a - b is var gap && gap.Sign < 0 ? 1 : gap.IsZero || gap.Sign > 0 ? 0 : Either;

    private static Germ Select(Germ condition, Germ a, Germ b) => condition.IsZero ? b : condition.Sign != 0 ? a : (Either * a) + (Either * b);

    private static Germ Floor(Germ x)
    {
        if (!x.Size.IsBounded || x.Limit.Low != x.Limit.High)
        {
            return x + new Interval(-1, 0);
        }

        double nearest = Math.Round(x.Limit.Low);
        return nearest - Less(x, nearest);
    }

    /// <summary>The u of x = lead · (1 + u).</summary>
    private static Germ Excess(Germ x) => Germ.Sum(x.Terms[1..]) * Germ.Of(1 / x.Terms[0].Coefficient, x.Terms[0].Growth.Pow(-1));

    private static double[] Coefficients(double first, Func<double, int, double> next) =>
        [.. Enumerable.Range(0, Germ.MostTerms).Select(n => first = n == 0 ? first : next(first, n))];
}
