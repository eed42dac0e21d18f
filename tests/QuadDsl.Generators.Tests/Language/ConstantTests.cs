extern alias generator;

using System.Globalization;
using QuadDsl.Expressions;
using Rational = generator::QuadDsl.Generators.Algebra.Rational;

namespace QuadDsl.Generators.Tests.Language;

/// <summary>The constant parts of densities, conditions and functionals, which the engine computes.</summary>
public class ConstantTests
{
    /// <summary>In doubles, each of these overflows or cancels.</summary>
    [Theory]
    [InlineData("gamma(200) / gamma(199)", 199)]
    [InlineData("exp(n / 2) / exp(n / 2 - 1)", Math.E)]
    [InlineData("10^400 / 10^398", 100)]
    [InlineData("(c + 1)^2 - c^2 - 2 * c", 1)]
    [InlineData("big / (big / 7)", 7)]
    [InlineData("(n * 0.1 - 300) * 1e20 + 5", 5)]
    [InlineData("(n * 1e-30 - 3e-27) * 1e44 + 5", 5)]
    [InlineData("product(k for k in 1..200) / gamma(200)", 200)]
    [InlineData("sum(if(k > 1, big, 0) for k in 1..3) / big", 2)]
    [InlineData("re((c + j)^20) / c^20 + hermite(2, c) - c^2", 0)]
    [InlineData("besselj(n - 3000, c - c) * big / big", 1)]
    public void KeepTheirDigitsAndTheirRange(string constant, double expected)
    {
        var declared = Formula.Of(
            $"""
            Measure: x ~ Uniform(0, 1)
            Let: big = gamma(n)
            Density: {constant}
            Where: x < {constant}
            Basis: big * c
            Functional: integral(f * ({constant})) + ({constant}) * f(0)
            """,
            "int n, double c",
            3000,
            1e30).Declaration;
        Node[] nodes = [declared.Densities[0].Node, declared.Conditions[0].Node.B!, declared.Integrals[0].Real];
        Assert.All(nodes, node => Near.Equal(expected, node.Value));
        Near.Equal(expected, declared.PointValues[0].Coefficient);
    }

    /// <summary>The second mass is √(π / 1000).</summary>
    [Theory]
    [InlineData("x ~ Lebesgue(0, inf) ; Density: x^199 * exp(-x) / gamma(200)", 1)]
    [InlineData(
        "x ~ Lebesgue(-inf, inf) ; Let: c = 1234.567 ; Density: exp(-(1000 * x^2 - 2000 * x * c + 1000 * c^2))", 0.05604991216397929)]
    public void GiveTheRightMass(string measure, double mass)
    {
        var space = new Build(Build.Class($"Measure: {measure} ; Basis: 1")).New();
        Near.Equal(1, Quadrature.Positive(space).Integrate(_ => 1) / mass, 1e-12);
    }

    [Fact]
    public void OnlyDescribeUsesSymbols()
    {
        var build = new Build(Build.Class("Measure: x ~ Uniform(0, 1) ; Let: a = exp(c) ; Density: a * x ; Basis: a * x", "double c"));
        string[] halves = build.Files.Values.Single().Split("public void Describe");
        Assert.Contains("double a = double.Exp(c);", halves[0]);
        Assert.Contains("CodeModel::Symbol a = CodeModel::Symbol.Exp((CodeModel::Symbol)c);", halves[1]);
    }

    [Fact]
    public void APlaceIsTheSameDoubleAsInTheBasis()
    {
        var formula = Formula.Of("Measure: x ~ Uniform(0, 1) ; Density: |x - 0.1|^(-1/3) ; Basis: |x - 0.1|^(-1/3)");
        Assert.Equal(formula.Trace()[0], formula.Declaration.Densities[0].Node);
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("-1234.567")]
    [InlineData("1e23")]
    [InlineData("9007199254740993")]
    [InlineData("9007199254740995")]
    [InlineData("1.7e308")]
    [InlineData("3e-300")]
    public void AFractionRoundsToItsDouble(string text)
    {
        double nearest = double.Parse(text, CultureInfo.InvariantCulture);
        int lastBit = Math.ILogB(nearest) - 52;
        var expected = new Rational((long)Math.ScaleB(nearest, -lastBit), 1) * new Rational(2, 1).Power(lastBit);
        Assert.Equal(expected, Rational.Parse(text)!.Value.Rounded());
    }
}
