using QuadDsl.CodeModel;
using static QuadDsl.Language.Composition;
using static QuadDsl.Language.Terms;

namespace QuadDsl.Language;

/// <summary>
/// The functions of the language. The generator compiles this folder too, so the binder, both differentiators,
/// intervals and the break finder all read the same entries.
/// </summary>
/// <remarks>
/// A new function is an entry here, a row in <c>FunctionTableTests</c> and a name in docs/language.md. If it is no
/// <see cref="Composition"/>, it also needs a member of <see cref="Special"/>. What has a syntax of its own, such as
/// <c>sum</c>, <c>diff</c> and the families of polynomials, is in the generator's <c>Forms</c>.
/// </remarks>
internal static class FunctionTable
{
    // Where Γ has its one minimum on the positive axis.
    private const double GammaMinimum = 1.4616321449683623;

    /// <summary>
    /// Every entry. Two may share a name if they take different numbers of arguments; a message then quotes the first.
    /// Of two names that are equally near a misspelling, the earlier is suggested.
    /// </summary>
    public static readonly IReadOnlyList<LanguageFunction> All =
    [
        Complex("sin", Sin),
        Complex("cos", Cos),
        new SpecialFunction(Special.Tan, "tan")
        {
            Slope = (_, _, tan) => 1 + (tan * tan),
            Shape = FunctionShape.MonotoneBetweenPoles,
            Poles = (x, _) => Cos(x),
            Expansion = (x, _) => Sin(x) / Cos(x),
#if !GENERATOR
            Value = (x, _) => Math.Tan(x),
#endif
        },
        Complex("cot", z => Cos(z) / Sin(z)),
        Complex("sec", z => 1 / Cos(z)),
        Complex("csc", z => 1 / Sin(z)),

        new SpecialFunction(Special.Sinh, "sinh")
        {
            Slope = (x, _, _) => x.Apply(Special.Cosh),
            Shape = FunctionShape.Monotone,
            IsExponential = true,
            Expansion = (x, _) => (Exp(x) - Exp(-x)) / 2,
#if !GENERATOR
            Value = (x, _) => Math.Sinh(x),
#endif
        },
        new SpecialFunction(Special.Cosh, "cosh")
        {
            Slope = (x, _, _) => x.Apply(Special.Sinh),
            Shape = FunctionShape.Even,
            IsExponential = true,

            // In this form intervals see that it is never small.
            Expansion = (x, _) => Exp(Abs(x)) * (1 + Exp(-2 * Abs(x))) / 2,
#if !GENERATOR
            Value = (x, _) => Math.Cosh(x),
#endif
        },
        new SpecialFunction(Special.Tanh, "tanh")
        {
            // 1 − tanh² would cancel in the tails.
            Slope = (x, _, _) => Pow(x.Apply(Special.Cosh), x.Number(-2)),
            Shape = FunctionShape.Monotone,
            IsExponential = true,
            Expansion = (x, _) => 1 - (2 / (1 + Exp(2 * x))),
#if !GENERATOR
            Value = (x, _) => Math.Tanh(x),
#endif
        },
        Complex("coth", z => 1 / z.Apply(Special.Tanh)),
        Complex("sech", z => 1 / z.Apply(Special.Cosh)),
        Complex("csch", z => 1 / z.Apply(Special.Sinh)),

        new SpecialFunction(Special.Asin, "asin")
        {
            Slope = (x, _, _) => 1 / Sqrt(OneMinusSquare(x)),
            IsSteep = true,
            Shape = FunctionShape.Monotone,
            Domain = (-1, 1),
            Poles = (x, _) => OneMinusSquare(x),
            Expansion = (x, _) => Atan2(x, Sqrt(OneMinusSquare(x))),
#if !GENERATOR
            Value = (x, _) => Math.Asin(x),
#endif
        },
        new SpecialFunction(Special.Acos, "acos")
        {
            Slope = (x, _, _) => -1 / Sqrt(OneMinusSquare(x)),
            IsSteep = true,
            Shape = FunctionShape.Monotone,
            Domain = (-1, 1),
            Poles = (x, _) => OneMinusSquare(x),
            Expansion = (x, _) => Atan2(Sqrt(OneMinusSquare(x)), x),
#if !GENERATOR
            Value = (x, _) => Math.Acos(x),
#endif
        },
        new SpecialFunction(Special.Atan, "atan")
        {
            Slope = (x, _, _) => 1 / (1 + (x * x)),
            Shape = FunctionShape.Monotone,
            Poles = (x, _) => 1 + (x * x),
            Expansion = (x, _) => Atan2(x, x.Number(1)),
#if !GENERATOR
            Value = (x, _) => Math.Atan(x),
#endif
        },
        Real("atan", ["y", "x"], Atan2),
        Real("atan2", ["y", "x"], Atan2),
        Complex("acot", z => (1 / z).Apply(Special.Atan)),
        Complex("asec", z => (1 / z).Apply(Special.Acos)),
        Complex("acsc", z => (1 / z).Apply(Special.Asin)),

        new SpecialFunction(Special.Asinh, "asinh")
        {
            Slope = (x, _, _) => 1 / Sqrt(1 + (x * x)),
            Shape = FunctionShape.Monotone,
            Poles = (x, _) => 1 + (x * x),
            Expansion = (x, _) => Sign(x) * Log(Abs(x) + Sqrt(1 + (x * x))),
#if !GENERATOR
            Value = (x, _) => Math.Asinh(x),
#endif
        },
        new SpecialFunction(Special.Acosh, "acosh")
        {
            Slope = (x, _, _) => 1 / Sqrt((x - 1) * (x + 1)),
            IsSteep = true,
            Shape = FunctionShape.Monotone,
            Domain = (1, double.PositiveInfinity),
            Poles = (x, _) => OneMinusSquare(x),
            Expansion = (x, _) => Log(x + Sqrt((x - 1) * (x + 1))),
#if !GENERATOR
            Value = (x, _) => Math.Acosh(x),
#endif
        },
        new SpecialFunction(Special.Atanh, "atanh")
        {
            Slope = (x, _, _) => 1 / OneMinusSquare(x),
            Shape = FunctionShape.Monotone,
            Domain = (-1, 1),
            Poles = (x, _) => OneMinusSquare(x),
            Expansion = (x, _) => Log((1 + x) / (1 - x)) / 2,
#if !GENERATOR
            Value = (x, _) => Math.Atanh(x),
#endif
        },
        Complex("acoth", z => (1 / z).Apply(Special.Atanh)),
        Complex("asech", z => (1 / z).Apply(Special.Acosh)),
        Complex("acsch", z => (1 / z).Apply(Special.Asinh)),

        Complex("abs", Abs),
        Complex("sqrt", Sqrt),
        Complex("exp", Exp),
        Complex("ln", Log),
        Complex("lg", z => Log(z) / Log(z.Number(10))),
        Complex("log", ["base", "x"], (b, z) => Log(z) / Log(b)),
        Complex("log", Log),
        new SpecialFunction(Special.Expm1, "expm1")
        {
            Slope = (x, _, _) => Exp(x),
            Shape = FunctionShape.Monotone,
            IsExponential = true,
            Expansion = (x, _) => Exp(x) - 1,
#if !GENERATOR
            Value = (x, _) => NearZeroFunctions.ExpMinusOne(x),
#endif
        },
        new SpecialFunction(Special.Log1p, "log1p")
        {
            Slope = (x, _, _) => 1 / (1 + x),
            Shape = FunctionShape.Monotone,
            Domain = (-1, double.PositiveInfinity),
            Poles = (x, _) => 1 + x,
            Expansion = (x, _) => Log(1 + x),
#if !GENERATOR
            Value = (x, _) => NearZeroFunctions.LogOnePlus(x),
#endif
        },
        Complex("pow", ["x", "y"], Pow),
        Real("sign", Sign),
        Real("floor", Floor),

        new SpecialFunction(Special.Erf, "erf")
        {
            Slope = (x, _, _) => 2 / Sqrt(x.Pi) * Exp(-(x * x)),
            Shape = FunctionShape.Monotone,
            IsExponential = true,
            Expansion = (x, _) => Select(IsNegative(x), NormalTail(x) - 1, 1 - NormalTail(x)),
#if !GENERATOR
            Value = (x, _) => MathNet.Numerics.SpecialFunctions.Erf(x),
#endif
        },
        new SpecialFunction(Special.Erfc, "erfc")
        {
            Slope = (x, _, _) => -2 / Sqrt(x.Pi) * Exp(-(x * x)),
            Shape = FunctionShape.Monotone,
            IsExponential = true,
            Expansion = (x, _) => Select(IsNegative(x), 2 - NormalTail(x), NormalTail(x)),
#if !GENERATOR
            Value = (x, _) => ErrorFunction.Complement(x),
#endif
        },
        new SpecialFunction(Special.ScaledErfc, name: null)
        {
            Slope = (x, _, scaled) => 2 * ((x * scaled) - (1 / Sqrt(x.Pi))),
            Shape = FunctionShape.Monotone,
            Domain = (0, double.PositiveInfinity),
#if !GENERATOR
            Value = (x, _) => ErrorFunction.ScaledComplement(x),
#endif
        },
        new SpecialFunction(Special.Gamma, "gamma")
        {
            Slope = (x, _, gamma) => gamma * Digamma(x),
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, _) => GammaPoles(x),
            IsExponential = true,
            Expansion = (x, _) => GammaSign(x) * Exp(x.Apply(Special.LogGamma)),
            Turns = _ => (GammaMinimum, GammaMinimum),
#if !GENERATOR
            Value = (x, _) => GammaFunction.Value(x),
#endif
        },
        new SpecialFunction(Special.LogGamma, "lgamma")
        {
            Slope = (x, _, _) => Digamma(x),
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, _) => GammaPoles(x),
            Turns = _ => (GammaMinimum, GammaMinimum),
#if !GENERATOR
            Value = (x, _) => GammaFunction.Log(x),
#endif
        },
        Real("beta", ["a", "b"], Beta),
        new SpecialFunction(Special.Polygamma, name: null)
        {
            TakesOrder = true,
            Slope = (x, n, _) => x.Apply(Special.Polygamma, n + 1),
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, _) => GammaPoles(x),
            Turns = _ => (0, 0),
#if !GENERATOR
            Value = (x, n) => n is >= 0 and <= int.MaxValue && IsWhole(n) ? GammaFunction.Polygamma((int)n, x) : double.NaN,
#endif
        },

        // The slopes are DLMF 10.6.1 and 10.29.1.
        new SpecialFunction(Special.BesselJ, "besselj")
        {
            TakesOrder = true,
            Slope = (x, n, _) => (x.Apply(Special.BesselJ, n - 1) - x.Apply(Special.BesselJ, n + 1)) / 2,
            IsSteep = true,
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, n) => IsWhole(n) ? null : x,
            Bound = FirstKindBound,
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Value(Special.BesselJ, x, n),
#endif
        },
        new SpecialFunction(Special.BesselY, "bessely")
        {
            TakesOrder = true,
            Slope = (x, n, _) => (x.Apply(Special.BesselY, n - 1) - x.Apply(Special.BesselY, n + 1)) / 2,
            Shape = FunctionShape.SlowlyVarying,
            Domain = (0, double.PositiveInfinity),
            Poles = (x, _) => x,
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Value(Special.BesselY, x, n),
#endif
        },
        new SpecialFunction(Special.BesselI, "besseli")
        {
            TakesOrder = true,
            Slope = (x, n, _) => (x.Apply(Special.BesselI, n - 1) + x.Apply(Special.BesselI, n + 1)) / 2,
            IsSteep = true,
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, n) => IsWhole(n) ? null : x,
            IsExponential = true,
            Expansion = (x, n) => Exp(Abs(x)) * x.Apply(Special.ScaledBesselI, n),
            Turns = n => (0, n >= 0 || IsWhole(n) ? 0 : double.PositiveInfinity),
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Value(Special.BesselI, x, n),
#endif
        },
        new SpecialFunction(Special.BesselK, "besselk")
        {
            TakesOrder = true,
            Slope = (x, n, _) => (x.Apply(Special.BesselK, n - 1) + x.Apply(Special.BesselK, n + 1)) / -2,
            Shape = FunctionShape.SlowlyVarying,
            Domain = (0, double.PositiveInfinity),
            Poles = (x, _) => x,
            IsExponential = true,
            Expansion = (x, n) => Exp(-x) * x.Apply(Special.ScaledBesselK, n),
            Turns = _ => (0, 0),
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Value(Special.BesselK, x, n),
#endif
        },
        new SpecialFunction(Special.ScaledBesselI, name: null)
        {
            TakesOrder = true,
            Slope = (x, n, scaled) =>
                ((x.Apply(Special.ScaledBesselI, n - 1) + x.Apply(Special.ScaledBesselI, n + 1)) / 2) - (Sign(x) * scaled),
            IsSteep = true,
            Shape = FunctionShape.SlowlyVarying,
            Poles = (x, n) => IsWhole(n) ? null : x,

            // It rises as xⁿ and falls as 1/√x, with the turn at about n² + 1/2.
            Turns = n => n == 0 ? (0, 0) : n > 0 || IsWhole(n) ? (n * n / 2, (2 * n * n) + 2) : (0, double.PositiveInfinity),
            Bound = FirstKindBound,
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Scaled(Special.BesselI, x, n),
#endif
        },
        new SpecialFunction(Special.ScaledBesselK, name: null)
        {
            TakesOrder = true,
            Slope = (x, n, scaled) => scaled - ((x.Apply(Special.ScaledBesselK, n - 1) + x.Apply(Special.ScaledBesselK, n + 1)) / 2),
            Shape = FunctionShape.SlowlyVarying,
            Domain = (0, double.PositiveInfinity),
            Poles = (x, _) => x,
            Turns = _ => (0, 0),
#if !GENERATOR
            Value = (x, n) => BesselFunctions.Scaled(Special.BesselK, x, n),
#endif
        },
        WithOrder("besseliratio", (n, x) => x.Apply(Special.BesselI, n + 1) / x.Apply(Special.BesselI, n)),
        WithOrder("besselkratio", (n, x) => x.Apply(Special.BesselK, n + 1) / x.Apply(Special.BesselK, n)),
        WithOrder("hankelh1", (n, x) => x.Apply(Special.BesselJ, n), imaginary: (n, x) => x.Apply(Special.BesselY, n)),
        WithOrder("hankelh2", (n, x) => x.Apply(Special.BesselJ, n), imaginary: (n, x) => -x.Apply(Special.BesselY, n)),
    ];

    private static readonly SpecialFunction?[] ByKind = IndexByKind();

    public static SpecialFunction Of(Special kind) => Find(kind) ?? throw new ArgumentOutOfRangeException(nameof(kind));

    /// <summary>The entry of a special function; null for a value that is no member of <see cref="Special"/>.</summary>
    public static SpecialFunction? Find(Special kind) => (uint)kind < ByKind.Length ? ByKind[(int)kind] : null;

    private static SpecialFunction?[] IndexByKind()
    {
        // The members of Special count up from 0, and each has an entry, so none lies past the end.
        var byKind = new SpecialFunction?[All.Count];
        foreach (var entry in All)
        {
            if (entry is SpecialFunction function)
            {
                byKind[(int)function.Kind] = function;
            }
        }

        return byKind;
    }

    private static bool IsWhole(double order) => order % 1 == 0;

    /// <summary>1 − x² as a product, which keeps its digits near ±1 and shows the break finder both roots.</summary>
    private static ITerm OneMinusSquare(ITerm x) => (1 - x) * (1 + x);

    private static ITerm IsNegative(ITerm x) => x.Apply(Operation.Less, x.Number(0));

    /// <summary>erfc |x|.</summary>
    private static ITerm NormalTail(ITerm x) => Exp(-(x * x)) * Abs(x).Apply(Special.ScaledErfc);

    /// <summary>J, and I without its exponential, stay within 1 unless they have a pole at 0.</summary>
    private static double FirstKindBound(double order) => order >= 0 || IsWhole(order) ? 1 : double.PositiveInfinity;

    private static ITerm GammaSign(ITerm x) => -Sign(GammaPoles(x));

    /// <summary>By logarithms, as the gamma functions overflow long before their quotient does.</summary>
    private static ITerm Beta(ITerm a, ITerm b) => GammaSign(a) * GammaSign(b) * GammaSign(a + b)
        * Exp(a.Apply(Special.LogGamma) + b.Apply(Special.LogGamma) - (a + b).Apply(Special.LogGamma));

    private static ITerm Digamma(ITerm x) => x.Apply(Special.Polygamma, x.Number(0));

    /// <summary>Vanishes at 0, −1, −2 and so on. Right of −1/2 the sine is held at −1.</summary>
    private static ITerm GammaPoles(ITerm x) => x * Sin(x.Pi * Min(x, x.Number(-1) / 2));
}
