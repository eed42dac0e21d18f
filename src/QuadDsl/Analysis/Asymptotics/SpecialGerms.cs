using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using static QuadDsl.Analysis.GermFunctions;

namespace QuadDsl.Analysis;

/// <summary>Germs of the special functions: by identities, by Taylor series, and at their singular points by the limiting forms of DLMF 7.12, 10.7 and 10.30.</summary>
internal static class SpecialGerms
{
    public static Germ Of(Special kind, Germ x, double order = 0) => kind switch
    {
        Special.Tan => Wave(x, 0) / Wave(x, 1),
        Special.Sinh => 0.5 * (Exp(x) - Exp(-x)),
        Special.Cosh => 0.5 * (Exp(x) + Exp(-x)),
        Special.Tanh => Of(Special.Sinh, x) / Of(Special.Cosh, x),
        Special.Atanh => 0.5 * Log((1 + x) / (1 - x)),
        Special.Asinh when x.Sign < 0 => -Of(kind, -x),
        Special.Asinh => Log(x + Pow(1 + Pow(x, 2), 0.5)),
        Special.Acosh => Log(x + Pow((x - 1) * (x + 1), 0.5)),
        Special.Asin => 2 * Of(Special.Atan, x / (1 + Pow((1 - x) * (1 + x), 0.5))),
        Special.Acos => (Math.PI / 2) - Of(Special.Asin, x),
        _ when !x.Size.IsBounded => x.Sign == 0 ? Germ.Unknown : AtInfinity(kind, x),
        Special.Gamma when x.Limit is { High: <= 0, Low: > -100 } at && at.Low == at.High => Of(kind, x + 1) / x,
        >= Special.BesselJ and <= Special.BesselK when x.Size.Upper.Trend < 0 => BesselAtZero(kind, x, order),
        _ => Regular(kind, x, order),
    };

    public static Germ Atan2(Germ y, Germ x) =>
        x.Sign > 0 ? Of(Special.Atan, y / x)
        : y.Sign != 0 ? (y.Sign * Math.PI / 2) - Of(Special.Atan, x / y)
        : new Interval(-Math.PI, Math.PI);

    private static Germ AtInfinity(Special kind, Germ x) => kind switch
    {
        Special.Atan => (x.Sign * Math.PI / 2) - Of(kind, 1 / x),
        Special.Erf => x.Sign - (Germ.Positive * Exp(-Pow(x, 2)) / x),
        Special.BesselJ or Special.BesselY => Germ.Finite * Pow(Abs(x), -0.5),
        Special.BesselI or Special.BesselK when x.Sign > 0 => Germ.Positive * Exp(kind == Special.BesselI ? x : -x) * Pow(x, -0.5),
        Special.Gamma when x.Sign > 0 => Germ.Positive * Exp(((x - 0.5) * Log(x)) - x),
        _ => Germ.Unknown,
    };

    private static Germ BesselAtZero(Special kind, Germ x, double order) => order < 0 ? Germ.Unknown : kind switch
    {
        Special.BesselJ or Special.BesselI => order == 0 ? Regular(kind, x, order) : Germ.Positive * Pow(x, order),
        _ => (kind == Special.BesselK ? 1 : -1) * Germ.Positive * (order == 0 ? -Log(x) : Pow(x, -order)),
    };

    private static Germ Regular(Special kind, Germ x, double order)
    {
        if (x.Limit.Low != x.Limit.High)
        {
            return Interval.Apply(kind, x.Limit, order) is var range && double.IsFinite(range.High - range.Low) ? range : Germ.Unknown;
        }

        var (node, factorial) = (Symbol.Apply(kind, Node.Variable(0).Symbol, order).Node, 1.0);
        var coefficients = new double[5];
        for (int n = 0; n < coefficients.Length; factorial *= ++n)
        {
            coefficients[n] = new Tape(node).At([x.Limit.Low])[0].Value / factorial;
            node = Derivative.Of(node, 0);
        }

        return Array.TrueForAll(coefficients, double.IsFinite) ? x.Small.Series(coefficients) : Germ.Unknown;
    }
}
