using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;
using static System.Linq.Enumerable;

namespace QuadDsl.Generators.Tests.Language;

public class BasisTests
{
    private const string Line = "Measure: x ~ Uniform(-1, 1) ; ";

    private static readonly Build Guarded = new(
        Build.Class("Measure: x[1..d] ~ Uniform(0, 1) ; Basis: x[k + s] for k in 1..d, x3", "double d, double s", "Subscripts"),
        Build.Class(Line + "Basis: legendre(n - s, x) for n in 0..p", "double p, double s", "Degrees"),
        Build.Class(Line + "Basis: x^(a + b) for a in 0..p for b in 0..p if a + b < s", "double p, double s", "Filtered"),
        Build.Class(Line + "Basis: sum(sum(x for a in 1..p) for b in 1..s)", "double p, double s", "Sums"),
        Build.Class(
            Line + "Basis: 1, x^n for k in 1..2 for n in 0..sum(sum(s for a in 1..p) for b in 1..p)",
            "double p, double s",
            "Hoisted"),
        Build.Class(Line + "Basis: polynomials(p * s)", "double p, double s", "Spaces"));

    [Fact]
    public void ItemsAreDeclaredInTheOrderOfTheirRows()
    {
        var formula = Formula.Of(
            "Measure: (x, y) ~ Simplex() ; Basis: 7, x^n * y^m for n in 0..p for m in 0..p if n + m <= p if m > 0, ; "
            + "Basis: (n, -n) for n in -2..-1",
            "int p",
            2);
        Assert.Equal([7, 3, 9, 6, -2, 2, -1, 1], formula.Rows(2, 3));
        Assert.Equal(
            [
                "7", "x^n * y^m with n = 0, m = 1", "x^n * y^m with n = 0, m = 2", "x^n * y^m with n = 1, m = 1",
                "n with n = -2", "-n with n = -2", "n with n = -1", "-n with n = -1",
            ],
            formula.Declaration.Terms.Select(term => term.Text));
    }

    [Fact]
    public void PolynomialsLeaveTheirFactor()
    {
        var formula = Formula.Of(
            Line + "Basis: polynomials(p), x * polynomials(1, tensor), polynomials(2, hyperbolic) * x * 2, -3 * (polynomials(0) / x), "
            + "x^n * polynomials(p - n) for n in 2..3, j * polynomials(1, total)",
            "double p",
            4.0);
        Assert.Equal([1, 2, 4, -1.5, 4, 8, Complex.ImaginaryOne], formula.Functions(formula.Rows(2)));
        Assert.Equal([4, 1, 2, 0, 2, 1, 1], formula.Declaration.Terms.Select(term => term.Degree));
        Assert.Equal([IndexSet.Total, IndexSet.Tensor, IndexSet.Hyperbolic], formula.Declaration.Terms.Take(3).Select(term => term.Set));
    }

    /// <summary>Each family against its explicit sum in exact integers, at x = 1/2 and in every order of the degrees.</summary>
    [Theory]
    [InlineData("n")]
    [InlineData("40 - n")]
    [InlineData("|3 * floor(n / 2) - 25|")]
    public void FamiliesAndTheirDerivativesMatchTheirExplicitSums(string degree)
    {
        const string Basis = "Basis: (@, hermite(@, x) / sqrt(gamma(@ + 1)), laguerre(@, x), "
            + "legendre(@, x), jacobi(@, 3, 1, x), chebyshev(@, x)) for n in 0..40";
        var formula = Formula.Of(Line + Basis.Replace("@", degree));
        foreach (var (row, slope) in formula.Rows(0.5).Chunk(6).Zip(formula.Gradient([0.5], 1).Chunk(6)))
        {
            // Near a zero a polynomial is accurate relative to its norm, which for Heₙ is √n!.
            int n = (int)row[0];
            double norm = Math.Sqrt((double)Factorial(n)), angle = Math.PI / 3;
            Near.Equal([n, Hermite(n) / norm, Laguerre(n, 0), Jacobi(n, 0, 0), Jacobi(n, 3, 1), Math.Cos(n * angle)], row, 1e-13);
            Near.Equal(
                [
                    0, n * Hermite(n - 1) / norm, -Laguerre(n - 1, 1), (n + 1) / 2.0 * Jacobi(n - 1, 1, 1),
                    (n + 5) / 2.0 * Jacobi(n - 1, 4, 2), n * Math.Sin(n * angle) / Math.Sin(angle),
                ],
                slope,
                1e-12);
        }
    }

    [Fact]
    public void SecondDerivativesSatisfyEachFamilysDifferentialEquation()
    {
        (string Call, string Equation)[] families =
        [
            ("hermite(n, x)", "D2 - x * D1 + n * D0"),
            ("laguerre(n, x)", "x * D2 + (1 - x) * D1 + n * D0"),
            ("legendre(n, x)", "(1 - x^2) * D2 - 2 * x * D1 + n * (n + 1) * D0"),
            ("chebyshev(n, x)", "(1 - x^2) * D2 - x * D1 + n^2 * D0"),
            ("jacobi(n, -1/4, -3/4, x)", "(1 - x^2) * D2 - (1/2 + x) * D1 + n^2 * D0"),
        ];
        var formula = Formula.Of(Line + string.Concat(families.Select(family => Item(family.Call, family.Equation))));
        Near.Equal(new double[35], formula.Rows(0.3), 1e-12);

        static string Item(string call, string equation) =>
            $"Basis: {Range(0, 3).Aggregate(equation, (text, k) => text.Replace($"D{k}", $"diff({call}, x, {k})"))} for n in 0..6\n";
    }

    [Fact]
    public void LegendreIsExactlyOneAtOne() =>
        Assert.All(Formula.Of(Line + "Basis: legendre(n, x) for n in 0..500").Rows(1), value => Assert.Equal(1, value));

    [Fact]
    public void LongRunsOfPowersAndHarmonicsStayAccurate()
    {
        var formula = Formula.Of(
            Line + "Basis: x^n for n in -5..500, exp(j * n * x) for n in -500..500, "
            + "sin(2 * (n + 1/2) * x / 4) for n in 0..99, sin((n - 7) * x) for n in 0..9");
        const double X = 1.125;
        var values = formula.Functions(formula.Rows(X));
        Complex[] expected =
        [
            .. Range(-5, 506).Select(n => Math.Pow(X, n)), .. Range(-500, 1001).Select(n => Complex.FromPolarCoordinates(1, n * X)),
            .. Range(0, 100).Select(n => Math.Sin((n + 0.5) * X / 2)), .. Range(-7, 10).Select(n => Math.Sin(n * X)),
        ];
        Assert.All(expected.Zip(values, (a, b) => (a, b)), pair => Near.Equal(pair.a, pair.b, 4e-15));
        Assert.Equal(0, values[^3]);
    }

    [Fact]
    public void PowersHaveTheirDerivativesAtZero() => Assert.Equal(
        [0, 1, 0, 0, 0, 1, 0, 0, 0],
        Formula.Of(Line + "Basis: x^n for n in 0..2, (x + j * x^2)^n for n in 0..2").Gradient([0], 1));

    [Fact]
    public void AnInfiniteSlopeDoesNotSpoilADirectionInWhichTheArgumentIsFlat()
    {
        var formula = Formula.Of(
            "Measure: (x, y) ~ Simplex() ; Basis: sqrt(x) + y, x^0.3 * y + y, acos(1 - x) + y, "
            + "sqrt(2 * max(0, y - 1)) + y, if(y > 1, y, 0)^0.5 + y, (x^3)^(1/3) + y");
        Assert.Equal([1, 1, 1, 1, 1, 1], formula.Gradient([0, 0.5], 0, 1));
        Assert.Equal([false, false, false, true, true, false], formula.Gradient([0, 0.5], 1, 0).Select(double.IsFinite));
    }

    [Fact]
    public void TheEngineSeesPrimitivesAndNotRecurrences()
    {
        var traced = Formula.Of(Line + "Basis: x^n for n in 0..3, cos(n * x) for n in 1..3").Trace();
        Assert.Equal((Operation.Power, 3), (traced[3].Operation, traced[3].Value));
        Assert.Equal(Operation.Cos, traced[6].Operation);
    }

    [Fact]
    public void ARecurrenceTakesOneStepForEachFunction()
    {
        const string Basis = "legendre(n + 1, x) - legendre(n - 1, x) for n in 1..p, "
            + "hermite(n, x) * hermite(m, y) for n in 0..3 for m in 0..p";
        var build = new Build(Build.Class($"Measure: (x, y) ~ Simplex() ; Basis: {Basis}", "int p"));
        Assert.InRange(StepCounter.Steps(build.New("S", 200)), 200, (2 * 201) + 3 + (4 * 200));
    }

    [Fact]
    public void CodeDoesNotGrowWithTheRanges()
    {
        Assert.Equal(Length(100), Length(999));

        static int Length(int size)
        {
            string attributes = $"Measure: x[1..{size}] ~ Normal(0, 1) ; Basis: hermite(n, x[k]) for k in 1..{size} for n in 1..{size}";
            return new Build(Build.Class(attributes)).Files.Single().Value.Length;
        }
    }

    [Fact]
    public void AGuardKeepsASubscriptOrDegreeFromBeingAMistake()
    {
        var formula = Formula.Of(
            "Measure: x[1..d] ~ Uniform(0, 9) ; Basis: if(k > 1, x[k - 1], 0) + sum(x[k + 1] * x[m] for m in k + 1..d) for k in 1..d ; "
            + "Basis: if(n > 0 and x[n] > 0, legendre(n - 1, x1), -1) for n in 0..2",
            "int d",
            3);
        Assert.Equal([24, 2 + 25, 3, -1, 1, 2], formula.Rows(2, 3, 5));
    }

    [Theory]
    [InlineData("Subscripts", 3, 1, "The subscript of x[k + s] is 4, outside the declared range 1..3.")]
    [InlineData("Subscripts", 2, 0, "The subscript of x3 is 3, outside the declared range 1..2.")]
    [InlineData("Subscripts", 3, 0.5, "x[k + s] must be a whole number")]
    [InlineData("Subscripts", 0, 0, "the range 1..0 is empty")]
    [InlineData("Subscripts", 1e9, 0, "limit of 1000 variables")]
    [InlineData("Degrees", 2.5, 0, "p must be a whole number")]
    [InlineData("Degrees", double.NaN, 0, "The parameter p is NaN")]
    [InlineData("Degrees", double.PositiveInfinity, 0, "limit")]
    [InlineData("Degrees", 3, 1, "The degree of legendre(n - s, x) must be from 0")]
    [InlineData("Degrees", 3, -1e8, "limit")]
    [InlineData("Degrees", 1e9, 0, "for n in 0..p: the range 0..1000000000 passes the limit")]
    [InlineData("Filtered", 1e6, 0, "limit")]
    [InlineData("Filtered", 1000, 1000, "limit of 10000 functions")]
    [InlineData("Sums", 1e6, 1e6, "limit")]
    [InlineData("Hoisted", 1e9, 0, "limit")]
    [InlineData("Spaces", 2, -1, "must not be negative")]
    public void ABadParameterIsNamedWhenTheSpaceIsFirstUsed(string name, double first, double second, string message)
    {
        var space = Guarded.New(name, first, second);
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => new Formula(space)).Message);
    }

    private static BigInteger Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    private static BigInteger Choose(int n, int k) => Factorial(n) / (Factorial(k) * Factorial(n - k));

    private static double Sum(int n, BigInteger denominator, Func<int, BigInteger> term) =>
        (double)Range(0, n + 1).Aggregate(BigInteger.Zero, (sum, k) => sum + (k % 2 == 0 ? term(k) : -term(k))) / (double)denominator;

    private static double Hermite(int n) =>
        n < 0 ? 0 : Sum(n / 2, BigInteger.One << n, k => (Factorial(n) / (Factorial(k) * Factorial(n - (2 * k)))) << k);

    private static double Laguerre(int n, int a) =>
        n < 0 ? 0 : Sum(n, Factorial(n) << n, k => (Choose(n + a, n - k) * Factorial(n) / Factorial(k)) << (n - k));

    private static double Jacobi(int n, int a, int b) =>
        n < 0 ? 0 : Sum(n, BigInteger.Pow(4, n), k => Choose(n + a, n - k) * Choose(n + b, k) * BigInteger.Pow(3, n - k));
}
