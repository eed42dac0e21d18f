using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using static QuadDsl.Analysis.GermFunctions;

namespace QuadDsl.Analysis;

/// <summary>
/// Germs of the special functions: by identities, by Taylor series, and at their singular points by the limiting forms
/// of DLMF 7.12, 10.7 and 10.30.
/// </summary>
internal static class SpecialGerms
{
    // Γ(x) = Γ(x + 1)/x recurses once for each unit, so it is only used above this.
    private const double LeastGammaArgument = -100;

    // Fewer than a germ can hold: each costs one more symbolic derivative, and those grow quickly.
    private const int TaylorTerms = 5;

    public static Germ Of(Special kind, Germ x, double order = 0) => kind switch
    {
        Special.Tan => Sin(x) / Cos(x),
        Special.Sinh => 0.5 * (Exp(x) - Exp(-x)),
        Special.Cosh => 0.5 * (Exp(x) + Exp(-x)),
        Special.Expm1 => Exp(x) - 1,
        Special.Log1p => Log(1 + x),
        Special.Erfc when !x.Size.IsBounded && x.Sign > 0 => Germ.Positive * Exp(-Pow(x, 2)) / x,
        Special.Erfc => 1 - Of(Special.Erf, x),
        Special.Tanh => Of(Special.Sinh, x) / Of(Special.Cosh, x),
        Special.Atanh => 0.5 * Log((1 + x) / (1 - x)),
        Special.Asinh when x.Sign < 0 => -Of(kind, -x),
        Special.Asinh => Log(x + Pow(1 + Pow(x, 2), 0.5)),
        Special.Acosh => Log(x + Pow((x - 1) * (x + 1), 0.5)),
        Special.Asin => 2 * Of(Special.Atan, x / (1 + Pow((1 - x) * (1 + x), 0.5))),
        Special.Acos => (Math.PI / 2) - Of(Special.Asin, x),
        _ when !x.Size.IsBounded => x.Sign == 0 ? Germ.Unknown : AtInfinity(kind, x),
        Special.Gamma when x.Converges && x.Limit.Low is > LeastGammaArgument and <= 0 => Of(kind, x + 1) / x,
        >= Special.BesselJ and <= Special.BesselK when x.Size.Upper.Trend < 0 => BesselAtZero(kind, x, order),
        _ => AtRegularPoint(kind, x, order),
    };

    public static Germ Atan2(Germ y, Germ x)
    {
        if (x.Sign > 0)
        {
            return Of(Special.Atan, y / x);
        }

        if (y.Sign != 0)
        {
            return (y.Sign * Math.PI / 2) - Of(Special.Atan, x / y);
        }

        return new Interval(-Math.PI, Math.PI);
    }

    private static Germ AtInfinity(Special kind, Germ x) => kind switch
    {
        Special.Atan => (x.Sign * Math.PI / 2) - Of(kind, 1 / x),
        Special.Erf => x.Sign - (Germ.Positive * Exp(-Pow(x, 2)) / x),
        Special.BesselJ or Special.BesselY => Germ.Finite * Pow(Abs(x), -0.5),
        Special.BesselI when x.Sign > 0 => Germ.Positive * Exp(x) * Pow(x, -0.5),
        Special.BesselK when x.Sign > 0 => Germ.Positive * Exp(-x) * Pow(x, -0.5),
        Special.Gamma when x.Sign > 0 => Germ.Positive * Exp(((x - 0.5) * Log(x)) - x),
        _ => Germ.Unknown,
    };

    private static Germ BesselAtZero(Special kind, Germ x, double order)
    {
        if (order < 0)
        {
            return Germ.Unknown;
        }

        if (kind is Special.BesselJ or Special.BesselI)
        {
            return order == 0 ? AtRegularPoint(kind, x, order) : Germ.Positive * Pow(x, order);
        }

        int sign = kind == Special.BesselK ? 1 : -1;
        var pole = order == 0 ? -Log(x) : Pow(x, -order);
        return sign * Germ.Positive * pole;
    }

    private static Germ AtRegularPoint(Special kind, Germ x, double order)
    {
        if (!x.Converges)
        {
            var range = Interval.Apply(kind, x.Limit, order);
            return double.IsFinite(range.High - range.Low) ? range : Germ.Unknown;
        }

        var coefficients = TaylorCoefficients(Symbol.Apply(kind, Node.Variable(0).Symbol, order).Node, x.Limit.Low);
        return Array.TrueForAll(coefficients, double.IsFinite) ? x.VanishingPart.Series(coefficients) : Germ.Unknown;
    }

    private static double[] TaylorCoefficients(Node function, double point)
    {
        var coefficients = new double[TaylorTerms];
        var derivative = function;
        double factorial = 1;
        for (int n = 0; n < coefficients.Length; n++)
        {
            coefficients[n] = new Tape(derivative).At([point])[0].Value / factorial;
            derivative = Derivative.Of(derivative, 0);
            factorial *= n + 1;
        }

        return coefficients;
    }
}
