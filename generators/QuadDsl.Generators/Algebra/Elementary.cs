namespace QuadDsl.Generators.Algebra;

/// <summary>
/// The elementary functions. A real argument gives the real function, which is NaN outside its
/// domain; a complex one gives the principal branch, in terms of real functions.
/// </summary>
internal static class Elementary
{
    // Higher powers of a complex value are left to the run time's repeated squaring.
    private const int HighestProduct = 4;

    public static ComplexExpr Exp(ComplexExpr z) => z.IsReal ? z.Re.Apply(Op.Exp) : ComplexExpr.Polar(z.Re.Apply(Op.Exp), z.Im);

    public static ComplexExpr Log(ComplexExpr z) => z.IsReal ? z.Re.Apply(Op.Log) : new ComplexExpr(z.Abs.Apply(Op.Log), z.Angle);

    public static ComplexExpr Sqrt(ComplexExpr z) => z.IsReal ? z.Re.Apply(Op.Sqrt) : ComplexExpr.Polar(z.Abs.Apply(Op.Sqrt), z.Angle / 2);

    public static ComplexExpr Reciprocal(ComplexExpr z) => One(z) / z;

    public static ComplexExpr Sin(ComplexExpr z) => z.IsReal ? z.Re.Apply(Op.Sin)
        : new ComplexExpr(z.Re.Apply(Op.Sin) * z.Im.Special("Cosh"), z.Re.Apply(Op.Cos) * z.Im.Special("Sinh"));

    public static ComplexExpr Cos(ComplexExpr z) => z.IsReal ? z.Re.Apply(Op.Cos)
        : new ComplexExpr(z.Re.Apply(Op.Cos) * z.Im.Special("Cosh"), -(z.Re.Apply(Op.Sin) * z.Im.Special("Sinh")));

    public static ComplexExpr Tan(ComplexExpr z) => z.IsReal ? z.Re.Special("Tan") : Sin(z) / Cos(z);

    public static ComplexExpr Sinh(ComplexExpr z) => z.IsReal ? z.Re.Special("Sinh")
        : new ComplexExpr(z.Re.Special("Sinh") * z.Im.Apply(Op.Cos), z.Re.Special("Cosh") * z.Im.Apply(Op.Sin));

    public static ComplexExpr Cosh(ComplexExpr z) => z.IsReal ? z.Re.Special("Cosh")
        : new ComplexExpr(z.Re.Special("Cosh") * z.Im.Apply(Op.Cos), z.Re.Special("Sinh") * z.Im.Apply(Op.Sin));

    public static ComplexExpr Tanh(ComplexExpr z) => z.IsReal ? z.Re.Special("Tanh") : Sinh(z) / Cosh(z);

    public static ComplexExpr Asinh(ComplexExpr z) => z.IsReal ? z.Re.Special("Asinh") : ComplexAsinh(z);

    public static ComplexExpr Acosh(ComplexExpr z) => z.IsReal ? z.Re.Special("Acosh") : Log(z + (Sqrt(z + One(z)) * Sqrt(z - One(z))));

    public static ComplexExpr Atanh(ComplexExpr z) => z.IsReal ? z.Re.Special("Atanh") : (Log(One(z) + z) - Log(One(z) - z)).Map(part => part / 2);

    public static ComplexExpr Asin(ComplexExpr z) => z.IsReal ? z.Re.Special("Asin") : -ComplexAsinh(z.TimesJ).TimesJ;

    public static ComplexExpr Acos(ComplexExpr z) => z.IsReal ? z.Re.Special("Acos") : (ComplexExpr)(z.Re.Graph.Leaf(Op.Constant, "Pi") / 2) - Asin(z);

    public static ComplexExpr Atan(ComplexExpr z) => z.IsReal ? z.Re.Special("Atan") : -Atanh(z.TimesJ).TimesJ;

    public static ComplexExpr Pow(ComplexExpr z, ComplexExpr w)
    {
        if (z.IsReal)
        {
            var size = z.Re.Apply(Op.Pow, w.Re);
            return w.IsReal ? size : ComplexExpr.Polar(size, z.Re is { Op: Op.Constant, Text: "E" } ? w.Im : w.Im * z.Re.Apply(Op.Log));
        }

        if (!w.IsReal || w.Varies)
        {
            return ComplexExpr.Polar(z.Abs.Apply(Op.Pow, w.Re) * (-(w.Im * z.Angle)).Apply(Op.Exp), (w.Re * z.Angle) + (w.Im * z.Abs.Apply(Op.Log)));
        }

        if (w.Re.Whole is int count and >= 0 and <= HighestProduct)
        {
            return Enumerable.Repeat(z, count).Aggregate(One(z), (product, factor) => product * factor);
        }

        var power = z.Re.Apply(Op.ComplexPower, z.Im, w.Re);
        return new(power.Part(0), power.Part(1));
    }

    private static ComplexExpr One(ComplexExpr like) => like.Re.Graph.Number(1);

    // z + sqrt(z² + 1) cancels in the left half-plane, so oddness is used there. Splitting the root
    // as sqrt(1 + jz) sqrt(1 − jz) keeps it complex when z is purely imaginary.
    private static ComplexExpr ComplexAsinh(ComplexExpr z)
    {
        var left = z.Re.Apply(Op.Less, z.Re.Graph.Number(0));
        var right = ComplexExpr.Select(left, -z, z);
        var value = Log(right + (Root(One(z) + right.TimesJ) * Root(One(z) - right.TimesJ)));
        return ComplexExpr.Select(left, -value, value);

        static ComplexExpr Root(ComplexExpr w) => ComplexExpr.Polar(w.Abs.Apply(Op.Sqrt), w.Angle / 2);
    }
}
