using System.Numerics;
using static System.Math;

namespace QuadDsl.Generators.Tests.Language;

/// <summary>Every operator and function, on variables and on parameters, with its derivative.</summary>
public class ExpressionTests
{
    private static readonly Complex J = Complex.ImaginaryOne;

    private static readonly Dictionary<string, Func<double, double, Complex>> Cases = new()
    {
        ["-x^2"] = (x, y) => -(x * x),
        ["2^-x^2 * y"] = (x, y) => Pow(2, -(x * x)) * y,
        ["y ** x ** 2"] = (x, y) => Pow(y, x * x),
        ["x - y - 1 / x / y"] = (x, y) => x - y - (1 / x / y),
        ["x - (y - 1) / (x / y)"] = (x, y) => x - ((y - 1) / (x / y)),
        ["- -x - +y"] = (x, y) => x - y,
        ["||x - 1| - |y|| * |x|"] = (x, y) => Abs(Abs(x - 1) - y) * x,
        [".5 + 1. * x + 25e-2 + 1/3"] = (x, y) => 0.75 + x + (1.0 / 3),
        ["pi * e^x − π · y"] = (x, y) => PI * (Exp(x) - y),
        ["min(x, inf) + max(-∞, x, y, 1)"] = (x, y) => x + y,
        ["abs(-x) + sqrt(y) + pow(x, y)"] = (x, y) => x + Sqrt(y) + Pow(x, y),
        ["ln(x) + 2 * log(y) + lg(x) + log(y, x)"] = (x, y) => Log(x) + (2 * Log(y)) + Log10(x) + Log(x, y),
        ["atan2(y, -x) + 2 * atan(x, y)"] = (x, y) => Atan2(y, -x) + (2 * Atan2(x, y)),
        ["sign(x - y) + floor(-y) + floor(-7/2)"] = (x, y) => -7,
        ["sin(x) + cos(y) * tan(x)"] = (x, y) => Sin(x) + (Cos(y) * Tan(x)),
        ["cot(x) + sec(y) / csc(x)"] = (x, y) => (1 / Tan(x)) + (Sin(x) / Cos(y)),
        ["sinh(x) + cosh(y) * tanh(x)"] = (x, y) => Sinh(x) + (Cosh(y) * Tanh(x)),
        ["coth(x) + sech(y) / csch(x)"] = (x, y) => (1 / Tanh(x)) + (Sinh(x) / Cosh(y)),
        ["asin(x) + acos(x) * atan(y)"] = (x, y) => Asin(x) + (Acos(x) * Atan(y)),
        ["acot(x) + asec(y) / acsc(y)"] = (x, y) => Atan(1 / x) + (Acos(1 / y) / Asin(1 / y)),
        ["asinh(x) + acosh(y) * atanh(x)"] = (x, y) => Asinh(x) + (Acosh(y) * Atanh(x)),
        ["acoth(y) + asech(x) / acsch(y)"] = (x, y) => Atanh(1 / y) + (Acosh(1 / x) / Asinh(1 / y)),
        ["erf(x)"] = (x, y) => 2 / Sqrt(PI) * Enumerable.Range(0, 15).Sum(n => Pow(-x * x, n) * x / (Factorial(n) * ((2 * n) + 1))),
        ["gamma(x) * gamma(1 - x)"] = (x, y) => PI / Sin(PI * x),
        ["diff(gamma(x + 1) / gamma(x), x) * y"] = (x, y) => y,
        ["besselj(1/2, y) + 2 * bessely(1/2, y)"] = (x, y) => Sqrt(2 / (PI * y)) * (Sin(y) - (2 * Cos(y))),
        ["besseli(1/2, y) + besselk(1/2, y)"] = (x, y) => Sqrt(2 / (PI * y)) * (Sinh(y) + (PI / 2 * Exp(-y))),
        ["besseliratio(-1/2, y) + besselkratio(1/2, y)"] = (x, y) => Tanh(y) + 1 + (1 / y),
        ["hankelh1(1/2, y) + 2 * hankelh2(1/2, y)"] = (x, y) => Sqrt(2 / (PI * y)) * J * ((2 * Complex.Exp(-J * y)) - Complex.Exp(J * y)),
        ["hermite(3, x) + legendre(2, x) * chebyshev(3, y)"] =
            (x, y) => (x * x * x) - (3 * x) + (((3 * x * x) - 1) / 2 * Cosh(3 * Acosh(y))),
        ["laguerre(2, x) + jacobi(1, 2, 1/2, y)"] = (x, y) => (((x * x) - (4 * x) + 2) / 2) + 3 + (4.5 * (y - 1) / 2),
        ["if(0 < x < 1 <= y, x, y) + if(x > y or not y >= 1, 1, y^2)"] = (x, y) => x + (y * y),
        ["if(x == y or x = 1, 1, x) + if(x != y and x ≤ y, y, 0)"] = (x, y) => x + y,
        ["(x < y) * y + (x > y)"] = (x, y) => y,
        ["sum(x^k / k for k in 1..5 if k != 3)"] = (x, y) => x + (x * x / 2) + (Pow(x, 4) / 4) + (Pow(x, 5) / 5),
        ["sum(x^m * y^n for m in 0..1 for n in m..2)"] = (x, y) => 1 + y + (y * y) + (x * (y + (y * y))),
        ["product(x - k for k in 0..2) + product(sum(y for m in 1..k) for k in 1..3)"] =
            (x, y) => (x * (x - 1) * (x - 2)) + (6 * y * y * y),
        ["min((y - k)^2 for k in 0..5) + max(k * x for k in -2..3)"] = (x, y) => Pow(y - 2, 2) + (3 * x),
        ["diff(sin(x * y), x) + diff(x^3 * y^2, x, 2, y)"] = (x, y) => (y * Cos(x * y)) + (12 * x * y),
        ["diff(product(x + k for k in 1..3), x, 2) + diff(product(x + k for k in 1..2), x)(1, 0)"] = (x, y) => (6 * x) + 12 + 5,
        ["(x + i * y) * (y - j) / (1 + j * x) / j"] = (x, y) => new Complex(x, y) * (y - J) / (1 + (J * x)) / J,
        ["re(z) * im(z^2) + abs(z) + |j * x| + j^2"] = (x, y) => (2 * x * x * y) + Sqrt((x * x) + (y * y)) + x - 1,
        ["conj(z)^7 + z^-2 + z^0.3"] = (x, y) => Complex.Pow(new(x, -y), 7) + Complex.Pow(new(x, y), -2) + Complex.Pow(new(x, y), 0.3),
        ["z^z + y^z + z^x + e^(j * x)"] =
            (x, y) => Of(x, y, z => Complex.Pow(z, z) + Complex.Pow(y, z) + Complex.Pow(z, x) + Complex.Exp(J * x)),
        ["exp(z) * ln(-z) + sqrt(-z) + lg(z)"] =
            (x, y) => Of(x, y, z => (Complex.Exp(z) * Complex.Log(-z)) + Complex.Sqrt(-z) + (Complex.Log(z) / Log(10))),
        ["sin(z) + cos(z) / tan(z) + cos(j * x)"] = (x, y) => Of(x, y, z => Complex.Sin(z) + (Complex.Cos(z) / Complex.Tan(z)) + Cosh(x)),
        ["sinh(z) + cosh(z) / tanh(z)"] = (x, y) => Of(x, y, z => Complex.Sinh(z) + (Complex.Cosh(z) / Complex.Tanh(z))),
        ["asin(z) + acos(-z) * atan(z) + asin(j * y)"] =
            (x, y) => Of(x, y, z => Complex.Asin(z) + (Complex.Acos(-z) * Complex.Atan(z)) + (J * Asinh(y))),
        ["asinh(sinh(-z / 2)) + acosh(cosh(z)) * atanh(tanh(z / 2))"] = (x, y) => Of(x, y, z => (-z / 2) + (z * z / 2)),
        ["sum(j^k * x for k in 0..2) + product(z + k for k in 0..2)"] = (x, y) => Of(x, y, z => (J * x) + (z * (z + 1) * (z + 2))),
    };

    private static readonly double[] Point = [0.3, 1.7];

    private static readonly string Basis = string.Concat(Cases.Keys.Select(text => $"Basis: {text}\n"));

    private static readonly Formula OnVariables = Formula.Of($"Measure: (x, y) ~ Uniform(0, 2) ; Let: z = x + j * y ; {Basis}");

    private static readonly string[] WithoutDiff = [.. Cases.Keys.Where(text => !text.Contains("diff"))];

    private static readonly Formula OnParameters = Formula.Of(
        $"Measure: t ~ Uniform(0, 1) ; Let: z = x + j * y ; Basis: {string.Join(", ", WithoutDiff)}",
        "double x, double y",
        Point[0],
        Point[1]);

    public static TheoryData<string> Expressions => [.. Cases.Keys];

    // The Bessel functions are good to about 1e-13, and set the tolerance.
    [Theory]
    [MemberData(nameof(Expressions))]
    public void HasItsValueOnVariablesParametersAndSymbols(string text)
    {
        var expected = Cases[text](Point[0], Point[1]);
        Near.Equal(expected, Pick(text, OnVariables.Rows(Point)), 1e-13);
        Near.Equal(expected, Pick(text, [.. OnVariables.Trace().Select(node => Formula.Evaluate(node, Point))]), 1e-13);
        if (WithoutDiff.Contains(text))
        {
            Near.Equal(expected, OnParameters.Functions(OnParameters.Rows(0))[Array.IndexOf(WithoutDiff, text)], 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Expressions))]
    public void HasItsGradient(string text)
    {
        // A central difference of order four, whose error is about 1e-11 at this step.
        const double Step = 1e-4, Dx = 0.6, Dy = -1.1;
        Complex At(double t) => Cases[text](Point[0] + (t * Step * Dx), Point[1] + (t * Step * Dy));
        Near.Equal(((8 * (At(1) - At(-1))) - (At(2) - At(-2))) / (12 * Step), Pick(text, OnVariables.Gradient(Point, Dx, Dy)), 1e-9);
    }

    [Fact]
    public void OnlyWhatHasAnImaginaryPartIsComplex()
    {
        var formula = Formula.Of(
            "Measure: x ~ Uniform(0, 1) ; Let: z = exp(j * x) ; "
            + "Basis: re(z), im(z), |z|, j * j * x, x + 0 * j, sqrt(-x), z, conj(z), j * x");
        Assert.Equal(
            [false, false, false, false, false, false, true, true, true],
            formula.Declaration.Terms.Select(term => term.IsComplex));
    }

    [Fact]
    public void SimplificationKeepsTheDomain()
    {
        var formula = Formula.Of(
            "Measure: x ~ Uniform(0, 1) ; Basis: sqrt(x)^2, 0 * ln(x), exp(ln(x)), ln(x) - ln(x), x^0.5 * x^0.5, (x + 1) / (x + 1), "
            + "cos(n * ln(x)) for n in 0..1, sqrt(x * x), (x^2)^0.5");
        Assert.Equal([.. Enumerable.Repeat(double.NaN, 8), 1, 1], formula.Rows(-1));
    }

    [Fact]
    public void FusedPowersDoNotUnderflow()
    {
        var formula = Formula.Of(
            "Measure: (x, y) ~ Uniform(0, 1) ; Basis: |x|^-0.2 * |x|^-0.2, |x|^-0.2 * |y|^-0.2, |x|^-0.2 * |x - a|^-0.2, "
            + "2 * |x|^-0.4 * |1 - x|^-0.4 / 2",
            "double a",
            0.0);
        Near.Equal([1e80, 1e80, 1e80, 1e80], formula.Rows(1e-200, 1e-200), 1e-13);
    }

    [Fact]
    public void NumbersAreExactUntilTheyAreRoundedOnce()
    {
        var formula = Formula.Of(
            "Measure: x ~ Uniform(0, 1) ; Basis: 0.1 + 0.2, 1/49 * 49, 1e308 / 3, 5e-324, (1/3)^40, 2^1024, 1/0, 0/0, "
            + "123456789012345678901234567890, 1/N, k/m for k in 1..1 for m in 2..2",
            "int N",
            4);
        Assert.Equal(
            [
                0.3, 1, 3.333333333333333333333e307, double.Epsilon, 8.2252633399699590812820584e-20,
                double.PositiveInfinity, double.PositiveInfinity, double.NaN, 123456789012345678901234567890.0, 0.25, 0.5,
            ],
            formula.Rows(0));
    }

    [Fact]
    public void ADeclaredNameHidesAConstantButNotAFunction()
    {
        var formula = Formula.Of(
            "Measure: e ~ Uniform(0, 1) ; Let: pi = 3 ; Basis: e^2, pi, j, gamma(gamma), i for i in 5..5", "int j, int gamma", 7, 4);
        Near.Equal([0.25, 3, 7, 6, 5], formula.Rows(0.5));
    }

    private static Complex Pick(string text, double[] rows) =>
        OnVariables.Functions(rows)[OnVariables.Declaration.Terms.FindIndex(term => term.Text == text)];

    private static Complex Of(double x, double y, Func<Complex, Complex> function) => function(new(x, y));

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
}
