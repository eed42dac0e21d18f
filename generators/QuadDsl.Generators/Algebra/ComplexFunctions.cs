using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// The functions that take a complex argument. A real argument gives the real function, which is NaN outside its
/// domain; a complex one gives the principal branch, in terms of real functions.
/// </summary>
internal static class ComplexFunctions
{
    // Higher powers of a complex value are left to the run time's repeated squaring.
    private const int HighestProduct = 4;

    /// <summary>Special functions off the real line. One that is not listed takes only real arguments.</summary>
    private static readonly Dictionary<Special, Func<ComplexExpr, ComplexExpr>> Extensions = new()
    {
        [Special.Tan] = z => Sin(z) / Cos(z),
        [Special.Sinh] = Sinh,
        [Special.Cosh] = Cosh,
        [Special.Tanh] = z => Sinh(z) / Cosh(z),
        [Special.Asinh] = Asinh,
        [Special.Acosh] = z => Log(z + (Sqrt(z + One(z)) * Sqrt(z - One(z)))),
        [Special.Atanh] = z => (Log(One(z) + z) - Log(One(z) - z)).Map(part => part / 2),
        [Special.Asin] = z => -Asinh(z.TimesJ).TimesJ,
        [Special.Acos] = z => (ComplexExpr)(z.Graph.Pi / 2) - Apply(Special.Asin, z),
        [Special.Atan] = z => -Apply(Special.Atanh, z.TimesJ).TimesJ,
    };

    public static bool Extends(Special kind) => Extensions.ContainsKey(kind);

    public static ComplexExpr Apply(Special kind, ComplexExpr z) => z.IsReal ? z.Re.Apply(kind) : Extensions[kind](z);

    public static ComplexExpr Exp(ComplexExpr z)
    {
        var size = z.Re.Apply(Operation.Exp);
        return z.IsReal ? size : ComplexExpr.Polar(size, z.Im);
    }

    public static ComplexExpr Log(ComplexExpr z) => z.IsReal ? z.Re.Apply(Operation.Log) : new ComplexExpr(LogOfSize(z), z.Angle);

    public static ComplexExpr Sqrt(ComplexExpr z) => z.IsReal ? z.Re.Apply(Operation.Sqrt) : PolarRoot(z);

    public static ComplexExpr Sin(ComplexExpr z)
    {
        var sin = z.Re.Apply(Operation.Sin);
        if (z.IsReal)
        {
            return sin;
        }

        var cos = z.Re.Apply(Operation.Cos);
        return new ComplexExpr(sin * z.Im.Apply(Special.Cosh), cos * z.Im.Apply(Special.Sinh));
    }

    public static ComplexExpr Cos(ComplexExpr z)
    {
        var cos = z.Re.Apply(Operation.Cos);
        if (z.IsReal)
        {
            return cos;
        }

        var sin = z.Re.Apply(Operation.Sin);
        return new ComplexExpr(cos * z.Im.Apply(Special.Cosh), -(sin * z.Im.Apply(Special.Sinh)));
    }

    public static ComplexExpr Pow(ComplexExpr z, ComplexExpr w)
    {
        if (z.IsReal)
        {
            return PowerOfReal(z.Re, w);
        }

        if (!w.IsReal || w.Varies)
        {
            // exp(w ln z), but with |z| raised directly, so that a power of 0 is 0.
            var size = z.Abs.Apply(Operation.Power, w.Re) * (-(w.Im * z.Angle)).Apply(Operation.Exp);
            var angle = (w.Re * z.Angle) + (w.Im * LogOfSize(z));
            return ComplexExpr.Polar(size, angle);
        }

        if (w.Re.Whole is int count and >= 0 and <= HighestProduct)
        {
            return Enumerable.Repeat(z, count).Aggregate(One(z), (product, factor) => product * factor);
        }

        return ComplexExpr.OfPair(z.Graph.Make(new Head(ExprKind.ComplexPower), z.Re, z.Im, w.Re));
    }

    private static ComplexExpr PowerOfReal(Expr x, ComplexExpr w)
    {
        var size = x.Apply(Operation.Power, w.Re);
        if (w.IsReal)
        {
            return size;
        }

        var angle = x == x.Graph.E ? w.Im : w.Im * x.Apply(Operation.Log);
        return ComplexExpr.Polar(size, angle);
    }

    private static ComplexExpr Sinh(ComplexExpr z) =>
        new(z.Re.Apply(Special.Sinh) * z.Im.Apply(Operation.Cos), z.Re.Apply(Special.Cosh) * z.Im.Apply(Operation.Sin));

    private static ComplexExpr Cosh(ComplexExpr z) =>
        new(z.Re.Apply(Special.Cosh) * z.Im.Apply(Operation.Cos), z.Re.Apply(Special.Sinh) * z.Im.Apply(Operation.Sin));

    private static ComplexExpr Asinh(ComplexExpr z)
    {
        // z + sqrt(z² + 1) cancels in the left half-plane, so oddness is used there.
        var isLeft = z.Re.Apply(Operation.Less, z.Graph.Number(0));
        var right = ComplexExpr.Select(isLeft, -z, z);

        // Splitting the root as sqrt(1 + jz) sqrt(1 − jz) keeps it complex when z is purely imaginary.
        var root = PolarRoot(One(z) + right.TimesJ) * PolarRoot(One(z) - right.TimesJ);
        var value = Log(right + root);
        return ComplexExpr.Select(isLeft, -value, value);
    }

    /// <summary>The principal root, which for a negative real is imaginary and not NaN.</summary>
    private static ComplexExpr PolarRoot(ComplexExpr z) => ComplexExpr.Polar(z.Abs.Apply(Operation.Sqrt), z.Angle / 2);

    private static Expr LogOfSize(ComplexExpr z) => z.Abs.Apply(Operation.Log);

    private static ComplexExpr One(ComplexExpr like) => like.Graph.Number(1);
}
