using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// A value as its two real parts, either of which may be absent. Generated code thus pays only for
/// the parts that exist: exp(j·x) is cos x and sin x, and re(z) is real by construction.
/// </summary>
internal readonly record struct ComplexExpr(Expr Re, Expr Im) : ITerm
{
    public Graph Graph => Re.Graph;

    public bool IsReal => Im.IsAbsent || Im.Whole == 0;

    public bool IsError => Re.IsError || Im.IsError;

    public bool IsAbsent => Re.IsAbsent && Im.IsAbsent;

    public bool Varies => Re.Varies || Im.Varies;

    /// <summary>The rows that this takes in a basis: one if it is real, and otherwise two.</summary>
    public Expr[] Parts => IsReal ? [Re] : [Re, Im];

    public ComplexExpr Conjugate => new(Re, -Im);

    public ComplexExpr TimesJ => new(-Im, Re);

    /// <summary>|z|².</summary>
    public Expr Norm => (Re * Re) + (Im * Im);

    public Expr Abs => this switch
    {
        { IsReal: true } => Re.Apply(Operation.Abs),
        { Re.IsAbsent: true } => Im.Apply(Operation.Abs),
        _ => Norm.Apply(Operation.Sqrt),
    };

    public Expr Angle => Im.Apply(Operation.Atan2, Re);

    ITerm ITerm.Pi => (ComplexExpr)Graph.Pi;

    public static implicit operator ComplexExpr(Expr real) => new(real, real.Graph.Absent);

    public static ComplexExpr operator +(ComplexExpr a, ComplexExpr b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexExpr operator -(ComplexExpr a, ComplexExpr b) => new(a.Re - b.Re, a.Im - b.Im);

    public static ComplexExpr operator -(ComplexExpr a) => new(-a.Re, -a.Im);

    public static ComplexExpr operator *(ComplexExpr a, ComplexExpr b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    public static ComplexExpr operator /(ComplexExpr a, ComplexExpr b) => b switch
    {
        { IsReal: true } => a.Map(part => part / b.Re),
        { Re.IsAbsent: true } => -a.TimesJ / b.Im,
        _ => a * b.Conjugate / b.Norm,
    };

    /// <summary>The two parts of an expression that computes both at once.</summary>
    public static ComplexExpr OfPair(Expr pair) => new(pair.Part(0), pair.Part(1));

    public static ComplexExpr Polar(Expr size, Expr angle) =>
        angle.IsAbsent ? size : new ComplexExpr(size * angle.Apply(Operation.Cos), size * angle.Apply(Operation.Sin));

    public static ComplexExpr Select(Expr condition, ComplexExpr a, ComplexExpr b) =>
        new(condition.Select(a.Re, b.Re), condition.Select(a.Im, b.Im));

    /// <summary>Applies a real-linear operation to both parts.</summary>
    public ComplexExpr Map(Func<Expr, Expr> linear) => new(linear(Re), linear(Im));

    ITerm ITerm.Number(int value) => (ComplexExpr)Graph.Number(value);

    ITerm ITerm.Apply(Operation operation, ITerm? second, ITerm? third) => operation switch
    {
        Operation.Add => this + (ComplexExpr)second!,
        Operation.Subtract => this - (ComplexExpr)second!,
        Operation.Multiply => this * (ComplexExpr)second!,
        Operation.Divide => this / (ComplexExpr)second!,
        Operation.Power => ComplexFunctions.Pow(this, (ComplexExpr)second!),
        Operation.Negate => -this,
        Operation.Abs => (ComplexExpr)Abs,
        Operation.Sqrt => ComplexFunctions.Sqrt(this),
        Operation.Exp => ComplexFunctions.Exp(this),
        Operation.Log => ComplexFunctions.Log(this),
        Operation.Sin => ComplexFunctions.Sin(this),
        Operation.Cos => ComplexFunctions.Cos(this),
        _ => throw new InvalidOperationException($"{operation} takes no complex argument."),
    };

    ITerm ITerm.Apply(Special kind, ITerm? order) => order is null
        ? ComplexFunctions.Apply(kind, this)
        : throw new InvalidOperationException($"{kind} takes no complex argument.");
}
