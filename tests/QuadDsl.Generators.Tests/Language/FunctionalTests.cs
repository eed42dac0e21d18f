using System.Numerics;

namespace QuadDsl.Generators.Tests.Language;

public class FunctionalTests
{
    /// <summary>Each integral is shown with its weight at (x, y) = (2, 3), and each derivative by its variables.</summary>
    [Theory]
    [InlineData(null, "1 ∫f")]
    [InlineData("0", "0 ∫f")]
    [InlineData("-integral(f * x) / N", "-0.5 ∫f")]
    [InlineData("integral(f(x, y) / y * 6)", "2 ∫f")]
    [InlineData("2 * integral(x * f - (f + y * diff(f, x)) * 2) + integral(f)", "1 ∫f, -12 ∫fx")]
    [InlineData("integral(diff(x^2 * f, x))", "4 ∫f, 4 ∫fx")]
    [InlineData("integral(diff(diff(f, y), x) + diff(f, x, y) + diff(f, y, 2))", "2 ∫fxy, 1 ∫fyy")]
    [InlineData("integral(if(x < y, f, 0) + if(x > y, diff(f, x), -f * y))", "-2 ∫f, 0 ∫fx")]
    [InlineData("integral(sum(x^k * f for k in 0..N))", "31 ∫f")]
    [InlineData("j * integral((x + j * y) * f)", "-3+2j ∫f")]
    [InlineData("f(0.1, 1/N) * 3 - diff(f, y)((1, 2)) / j", "3 f(0.1 0.25), 0+1j fy(1 2)")]
    [InlineData("diff(x * y * f, x)(5, 7)", "7 f(5 7), 35 fx(5 7)")]
    [InlineData("sum(k * f(k / N, m) for k in 1..3 for m in 0..0 if k != 2) / N + integral(f)", "1 ∫f, 0.25 f(0.25 0), 0.75 f(0.75 0)")]
    public void IsTakenApartIntoTerms(string? functional, string expected)
    {
        string attribute = functional is null ? "" : "Functional: " + functional;
        var declared = Formula.Of($"Measure: (x, y) ~ Uniform(0, 9) ; Basis: polynomials(N) ; {attribute}", "int N", 4).Declaration;
        var integrals = declared.Integrals.Select(part =>
            Show(new Complex(Formula.Evaluate(part.Real, 2, 3), Formula.Evaluate(part.Imaginary, 2, 3)), "∫f", part.Derivative));
        var points = declared.PointValues.Select(part =>
            $"{Show(part.Coefficient, "f", part.Derivative)}({string.Join(' ', part.Point.Select(Number))})");
        Assert.Equal(expected, string.Join(", ", integrals.Concat(points)));
    }

    [Fact]
    public void ALaplacianTakesAnyNumberOfVariables()
    {
        const string Functional = "integral(sum(diff(x[k]^2 * diff(f, x[k]), x[k]) for k in 1..d))";
        var declared = Formula.Of($"Measure: x[1..d] ~ Normal(0, 1) ; Basis: 1 ; Functional: {Functional}", "int d", 3).Declaration;
        Assert.Equal(
            ["2 ∫fx", "4 ∫fy", "6 ∫fz", "1 ∫fxx", "4 ∫fyy", "9 ∫fzz"],
            declared.Integrals.Select(part => Show(Formula.Evaluate(part.Real, 1, 2, 3), "∫f", part.Derivative)));
    }

    [Theory]
    [InlineData("integral(f^2)")]
    [InlineData("integral(f * diff(f, x))")]
    [InlineData("integral(|f|)")]
    [InlineData("integral(x / f)")]
    [InlineData("integral(f + 1)")]
    [InlineData("integral(f) + 1")]
    [InlineData("integral(f) - 2 * integral(x)")]
    [InlineData("integral(x)")]
    [InlineData("f(0) * f(1)")]
    [InlineData("f(f(0))")]
    [InlineData("re(f(0))")]
    [InlineData("integral(if(f > 0, f, 0))")]
    [InlineData("product(f(k) for k in 0..1)")]
    [InlineData("x * f")]
    public void MustBeLinear(string functional)
    {
        var build = new Build(Build.Class($"Measure: x ~ Uniform(0, 1) ; Basis: 1 ; Functional: {functional}"));
        var diagnostic = Assert.Single(build.Diagnostics);
        Assert.Contains("linear", diagnostic.ToString());
    }

    private static string Show(Complex weight, string what, int[] derivative)
    {
        string imaginary = weight.Imaginary == 0 ? "" : $"+{Number(weight.Imaginary)}j";
        return $"{Number(weight.Real)}{imaginary} {what}{string.Concat(derivative.Select(i => "xyz"[i]))}";
    }

    private static string Number(double value) => FormattableString.Invariant($"{value + 0.0}");
}
