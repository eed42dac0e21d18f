using System.Numerics;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Point values, derivatives, given moments, complex values and witnesses.</summary>
public partial class FunctionalTests
{
    [Fact]
    public void NamedPointsAreTheRule()
    {
        var rule = Positive(new Points(0.3, 2), 2);
        Assert.Equal([0.3, 1], rule.Nodes.ToArray());
        rule.HasMoments(6, n => Math.Pow(0.3, n) + 2);
    }

    [Theory]
    [InlineData(0.3, -0.5)]
    [InlineData(1.5, 1)]
    public void AWitnessIsNonnegativeWhereTheFunctionalIsNot(double at, double atEnd)
    {
        var space = new Points(at, atEnd);
        var error = Assert.Throws<NoRuleException>(() => Quadrature.Positive(space));
        double Witness(double x)
        {
            var values = new double[space.FunctionCount];
            space.Basis(x, values);
            return values.Zip(error.Witness!, (value, coefficient) => value * coefficient).Sum();
        }

        Assert.All(Enumerable.Range(0, 1001), k => Assert.True(Witness(k / 1000.0) >= 0));
        Assert.True(Witness(at) + (atEnd * Witness(1)) < 0);
        Assert.Contains("signed", error.Message, StringComparison.Ordinal);
        Quadrature.Signed(space).HasMoments(6, n => Math.Pow(at, n) + atEnd).LiesIn(x => x[0] is >= 0 and <= 1);
    }

    /// <summary>The representer of ∫ g f is g wherever g lies in the space.</summary>
    [Fact]
    public void TheRepresenterIsRightWhereMonomialsAreReplacedByTheirSpan()
    {
        var space = new TiltedMonomials();
        Assert.All([0.1, 0.4, 0.9], x => Assert.Equal(x - 0.4, space.Representer(x), 1e-12));
    }

    [Fact]
    public void AWitnessIsOnThePublicBasisWhenTheInnerProductIsBalanced()
    {
        var space = new Backwards();
        var witness = Assert.Throws<NoRuleException>(() => Quadrature.Positive(space)).Witness!;
        var values = new double[space.FunctionCount];
        double Witness(double x)
        {
            space.Basis(x, values);
            return values.Zip(witness, (value, coefficient) => value * coefficient).Sum();
        }

        Assert.All(Enumerable.Range(0, 400), k => Assert.True(Witness(k / 10.0) >= 0));
        Assert.True(Witness(-1) < 0);
    }

    [Fact]
    public void AConcentratedWeightKeepsTheDigitsOfHighPowers()
    {
        Positive(new Corner(), 13).HasMoments(12, n => Math.Pow(0.01, n + 1) / (n + 1));
        Positive(new Shifted(), 9).Gives(105 * Math.Exp(50), x => Math.Pow(x - 10, 8));
        Positive(new Spot(), 45).Gives(105 * Math.PI / 800 / Math.Pow(400, 4), (x, _) => Math.Pow(x, 8));
        Quadrature.Signed(new Dipole()).Gives(945 * Math.Sqrt(Math.PI) / 100 / Math.Pow(2e4, 5), x => Math.Pow(x, 9));
    }

    [Fact]
    public void TheIntermediateRuleWarnsOfThem() =>
        Assert.Contains("highest powers", Assert.Single(Quadrature.Intermediate(new Corner()).Evidence.Warnings), StringComparison.Ordinal);

    [Fact]
    public void TheIntegralOfADerivative() => Quadrature.Signed(new Increase()).HasMoments(5, n => n == 0 ? 0 : 1).Gives(1, Math.Sqrt);

    [Fact]
    public void ALaplacian() => Quadrature.Signed(new Laplacian())
        .Gives(2, (x, _) => x * x)
        .Gives((12 * 0.01) + (6 * 0.2), (x, y) => Math.Pow(x, 4) + Math.Pow(y, 3))
        .Weighs(0);

    [Fact]
    public void DerivativesSeparateInManyVariables() =>
        Quadrature.Signed(new Slope()).GivesAt(0.25, x => x[0] * x[1]).GivesAt(0.5, x => x[0] * x[0]).GivesAt(0, x => x[5]);

    [Fact]
    public void AZeroFunctionalHasAnEmptyRule() => Assert.Equal(0, Quadrature.Positive(new Odd()).Count);

    [Fact]
    public void GivenMomentsReplaceTheFunctional()
    {
        double[] beta = [.. Enumerable.Range(0, 5).Select(n => Rising(2, n) / Rising(7, n))];
        Positive(new Monomials(), 5, new() { Moments = [.. beta, 2 - beta[1]] }).HasMoments(4, n => beta[n]);
    }

    [Fact]
    public void GivenMomentsAreChecked()
    {
        string Message(params double[] moments) =>
            Assert.Throws<InvalidProblemException>(() => Quadrature.Positive(new Monomials(), new() { Moments = moments })).Message;
        Assert.Contains("2 moments for 6", Message(1, 2), StringComparison.Ordinal);
        Assert.Contains("not finite", Message(1, double.NaN, 1, 1, 1, 1), StringComparison.Ordinal);
        Assert.Contains("combination", Message(1, 0.5, 0.3, 0.2, 0.15, 7), StringComparison.Ordinal);
    }

    [Fact]
    public void AComplexSpaceHasItsOwnDimensionAndKernel()
    {
        // The Bergman kernel of the disk: zⁿ has the squared norm π / (n + 1).
        var space = new Bergman();
        var a = new Complex(0.3, 0.1);
        var z = new Complex(-0.2, 0.5);
        Assert.Equal(7, space.Dimension);
        double christoffel = Enumerable.Range(0, 7).Sum(n => (n + 1) / Math.PI * Math.Pow(z.Magnitude, 2 * n));
        Assert.Equal(christoffel, space.Christoffel(z.Real, z.Imaginary), 1e-12);
        var kernel = Enumerable.Range(0, 7)
            .Aggregate(Complex.Zero, (sum, n) => sum + ((n + 1) / Math.PI * Complex.Pow(z * Complex.Conjugate(a), n)));
        Assert.True((kernel - space.Representer(z.Real, z.Imaginary)).Magnitude < 1e-12);
        foreach (var rule in new[] { Quadrature.Signed(space), Quadrature.Intermediate(space), Positive(space, 13) })
        {
            Complex Moment(int n) => rule.IntegrateComplex(x => Complex.Pow(new Complex(x[0], x[1]), n));
            Assert.All(Enumerable.Range(0, 7), n => Assert.True((Moment(n) - Complex.Pow(a, n)).Magnitude < 1e-12));
        }

        Assert.InRange(Quadrature.Signed(space).Count, 1, 7);
    }

    [Fact]
    public void ARealPreservingFunctionalHasRealWeights()
    {
        Assert.False(Quadrature.Signed(new Fourier(1, 0)).IsComplex);
        Assert.False(Quadrature.Intermediate(new Fourier(1, 0)).IsComplex);
        var rule = Quadrature.Signed(new Fourier(0, 1));
        Assert.True(rule.IsComplex);
        Assert.True((rule.IntegrateComplex(x => Complex.Exp(new(0, -x[0]))) - 0.5).Magnitude < 1e-12);
        Assert.True((rule.IntegrateComplex(x => Complex.Exp(new(0, x[0]))) + 0.5).Magnitude < 1e-12);
        Assert.Throws<InvalidOperationException>(() => rule.Integrate(x => x));
        var error = Assert.Throws<NoRuleException>(() => Quadrature.Positive(new Fourier(0, 1)));
        Assert.Contains("complex", error.Message, StringComparison.Ordinal);
    }

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(6)"), Functional("f(at) + atEnd * f(1)")]
    private sealed partial class Points(double at, double atEnd);

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(12)"), Functional("integral(if(x < 0.01, 1, 0) * f)")]
    private sealed partial class Corner;

    [Measure("x ~ Normal(0, 1)"), Basis("polynomials(8)"), Functional("integral(exp(10 * x) * f)")]
    private sealed partial class Shifted;

    [Measure("(x, y) ~ Uniform(0, 1)"), Basis("polynomials(8)"), Functional("integral(exp(-200 * (x^2 + y^2)) * f)")]
    private sealed partial class Spot;

    [Measure("x ~ Lebesgue(-1, 1)"), Basis("polynomials(10)"), Functional("integral(x * exp(-1e4 * x^2) * f)")]
    private sealed partial class Dipole;

    [Measure("x ~ Exponential(1)"), Basis("polynomials(10)"), Functional("f(-1)")]
    private sealed partial class Backwards;

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(5), sqrt(x)"), Functional("integral(diff(f, x))")]
    private sealed partial class Increase;

    [Measure("(x, y) ~ Ball(1)"), Basis("polynomials(4)"), Functional("diff(f, x, 2)(0.1, 0.2) + diff(f, y, 2)(0.1, 0.2)")]
    private sealed partial class Laplacian;

    [Measure("x[1..6] ~ Uniform(0, 1)"), Basis("polynomials(2)"), Functional("integral(x[3] * diff(f, x[1]))")]
    private sealed partial class Slope;

    [Measure("x ~ Lebesgue(-1, 1)"), Basis("x, x^3")]
    private sealed partial class Odd;

    [Measure("x ~ Lebesgue(0, 1)"), Basis("x^n for n in 0..4"), Basis("2 - x")]
    private sealed partial class Monomials;

    [Measure("x ~ Uniform(0, 1)"), Basis("x^n for n in 0..12"), Functional("integral((x - 0.4) * f)")]
    private sealed partial class TiltedMonomials;

    [Measure("(x, y) ~ Ball(1)"), Basis("(x + j * y)^n for n in 0..6"), Functional("f(0.3, 0.1)")]
    private sealed partial class Bergman;

    [Measure("x ~ Uniform(0, 2 * pi)"), Basis("exp(j * n * x) for n in -3..3"), Functional("integral((a + j * b) * sin(x) * f)")]
    private sealed partial class Fourier(double a, double b);
}
