namespace QuadDsl.Generators.Algebra;

/// <summary>
/// A value as its two real parts, either of which may be absent. Generated code thus pays only for
/// the parts that exist: exp(j·x) is cos x and sin x, and re(z) is real by construction.
/// </summary>
internal readonly record struct ComplexExpr(Expr Re, Expr Im)
{
    public bool IsReal => Im.IsAbsent || Im.Whole == 0;

    public bool IsError => Re.IsError || Im.IsError;

    public bool IsAbsent => Re.IsAbsent && Im.IsAbsent;

    public bool Varies => Re.Varies || Im.Varies;

    public ComplexExpr Conjugate => new(Re, -Im);

    public ComplexExpr TimesJ => new(-Im, Re);

    /// <summary>|z|².</summary>
    public Expr Norm => (Re * Re) + (Im * Im);

    public Expr Abs => IsReal ? Re.Apply(Op.Abs) : Re.IsAbsent ? Im.Apply(Op.Abs) : Norm.Apply(Op.Sqrt);

    public Expr Angle => Im.Apply(Op.Atan2, Re);

    public static implicit operator ComplexExpr(Expr real) => new(real, real.Graph.Absent);

    public static ComplexExpr operator +(ComplexExpr a, ComplexExpr b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexExpr operator -(ComplexExpr a, ComplexExpr b) => new(a.Re - b.Re, a.Im - b.Im);

    public static ComplexExpr operator -(ComplexExpr a) => new(-a.Re, -a.Im);

    public static ComplexExpr operator *(ComplexExpr a, ComplexExpr b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    public static ComplexExpr operator /(ComplexExpr a, ComplexExpr b) =>
        b.IsReal ? a.Map(part => part / b.Re)
        : b.Re.IsAbsent ? -a.TimesJ / b.Im
        : a * b.Conjugate / b.Norm;

    public static ComplexExpr Polar(Expr size, Expr angle) => angle.IsAbsent ? size : new ComplexExpr(size * angle.Apply(Op.Cos), size * angle.Apply(Op.Sin));

    public static ComplexExpr Select(Expr condition, ComplexExpr a, ComplexExpr b) => new(condition.Apply(Op.Select, a.Re, b.Re), condition.Apply(Op.Select, a.Im, b.Im));

    /// <summary>Applies a real-linear operation to both parts.</summary>
    public ComplexExpr Map(Func<Expr, Expr> linear) => new(linear(Re), linear(Im));
}
