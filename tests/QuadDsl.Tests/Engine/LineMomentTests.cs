using static System.Math;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Peaks, jumps, poles and tails on a line are found with no help from the user.</summary>
public partial class LineMomentTests
{
    [Fact]
    public void FindsANarrowPeakOnABackground() => Positive(new Bump(), 5).Weighs(1 + (Sqrt(PI) / 1e3));

    [Measure("x ~ Lebesgue(0, 1)"), Density("1 + 1e3 * exp(-1e12 * (x - 0.3)^2)"), Basis("polynomials(4)")]
    private sealed partial class Bump;

    [Fact]
    public void FindsAFarPeak() => Positive(new FarPeak(), 7).Weighs(2 * Sqrt(PI)).Gives(1000 * Sqrt(PI), x => x);

    [Measure("x ~ Lebesgue(-inf, inf)"), Density("exp(-x^2) + exp(-(x - 1000)^2)"), Basis("polynomials(6)")]
    private sealed partial class FarPeak;

    [Fact]
    public void FindsAPeakWhoseTailsAreBelowRounding() => Positive(new Lorentz(), 4).Weighs(1 + (PI / 2e6));

    [Measure("x ~ Lebesgue(0, 1)"), Density("1 + 1e-24 / (1e-12 + (x - 0.3)^2)^2"), Basis("polynomials(3)")]
    private sealed partial class Lorentz;

    [Fact]
    public void FindsThinLayers() =>
        Positive(new Layers(), 6).Gives(1.0 / 100001, x => Pow(x, 100000)).Gives(0.2, x => Tanh(1e6 * (x - 0.4)));

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(3), x^100000, tanh(1e6 * (x - 0.4))")]
    private sealed partial class Layers;

    [Fact]
    public void FindsEveryStep() => Positive(new Steps(), 2).Gives(49.5, x => Floor(100 * x));

    [Measure("x ~ Lebesgue(0, 1)"), Basis("1, floor(100 * x)")]
    private sealed partial class Steps;

    [Fact]
    public void FindsEndlessKinks() => Positive(new Kinks(), 3).Weighs(0.5 / Tanh(PI / 2));

    [Measure("x ~ Lebesgue(0, inf)"), Density("exp(-x) * |sin(x)|"), Basis("polynomials(2)")]
    private sealed partial class Kinks;

    [Fact]
    public void ReachesASingularityAtPi() => Positive(new AtPi(), 6).Weighs(MathNet.Numerics.SpecialFunctions.Beta(0.25, 0.5));

    [Measure("x ~ Lebesgue(0, pi)"), Density("1 / sqrt(sin(x))"), Basis("polynomials(5)")]
    private sealed partial class AtPi;

    [Fact]
    public void ReachesASingularityAtAnIrrationalRoot() => Positive(new AtRoot(), 6).Weighs(Pow(2, 0.3) / 0.3);

    [Measure("x ~ Lebesgue(0, 2)"), Density("x * |x^2 - 2|^-0.7"), Basis("polynomials(5)")]
    private sealed partial class AtRoot;

    [Fact]
    public void IntegratesAPoleThatIsBarelyIntegrable() =>
        Positive(new Barely(), 4).Gives(100, x => Pow(x, -0.99)).Gives(10, x => Pow(1 - x, -0.9));

    [Measure("x ~ Lebesgue(0, 1)"), Basis("1, x, x^-0.99, (1 - x)^-0.9")]
    private sealed partial class Barely;

    [Fact]
    public void IntegratesASlowTail() => Positive(new Slow(), 3).Gives(10, x => Pow(x, -1.1)).Gives(0.5, x => Pow(x, -3));

    [Measure("x ~ Lebesgue(1, inf)"), Basis("x^-1.1, x^-2, x^-3")]
    private sealed partial class Slow;

    [Fact]
    public void StepsPastOverflowWhereTheIntegrandHasDied() => Positive(new Logistic(), 7).Gives(PI * PI / 3, x => x * x);

    [Measure("x ~ Lebesgue(-inf, inf)"), Density("exp(x) / (1 + exp(x))^2"), Basis("polynomials(6)")]
    private sealed partial class Logistic;

    [Fact]
    public void KeepsTheDigitsOfRemovableSingularities() => Positive(new Planck(), 7).Weighs(Pow(PI, 4) / 15);

    [Measure("x ~ Lebesgue(0, inf)"), Density("x^3 / (exp(x) - 1)"), Basis("polynomials(6)")]
    private sealed partial class Planck;

    [Fact]
    public void KeepsTheTailsOfSigmoids() => Positive(new Sigmoids(), 7).Gives(31 * Pow(PI, 6) / 672, x => Pow(x, 6));

    [Measure("x ~ Lebesgue(-inf, inf)"), Density("(1 - tanh(x)^2) * (1 + erf(3 * x))"), Basis("polynomials(6)")]
    private sealed partial class Sigmoids;

    [Fact]
    public void FollowsAFunctionIntoTheTail() =>
        Positive(new Growing(), 3).Gives(Exp(112.5), x => Exp(15 * x)).Gives(1 / Sqrt(0.4), x => Exp(0.3 * x * x));

    [Measure("x ~ Normal(0, 1)"), Basis("1, exp(15 * x), exp(0.3 * x^2)")]
    private sealed partial class Growing;

    [Fact]
    public void RestrictsToAFarTail() =>
        Positive(new FarTail(), 7).Weighs(MathNet.Numerics.SpecialFunctions.Erfc(8 / Sqrt(2)) / 2).LiesIn(x => x[0] > 8);

    [Measure("x ~ Normal(0, 1)"), Where("x > 8"), Basis("polynomials(6)")]
    private sealed partial class FarTail;

    [Fact]
    public void NeedsOnlyTheFunctionalToConverge() => Positive(new WeightedOnly(), 6).HasMoments(5, Factorial);

    [Measure("x ~ Lebesgue(0, inf)"), Basis("polynomials(5)"), Functional("integral(exp(-x) * f)")]
    private sealed partial class WeightedOnly;

    [Fact]
    public void KeepsDigitsFarFromZero() => Positive(new Far(), 9).Gives(1.0 / 9, x => Pow(x - 1e9, 8));

    [Measure("x ~ Lebesgue(1e9, 1e9 + 1)"), Basis("polynomials(8)")]
    private sealed partial class Far;

    [Fact]
    public void HandlesMonomialsBeyondTheRankThatDoublesSee() => Positive(new Monomials(), 41).HasMoments(40, n => 1.0 / (n + 1));

    [Measure("x ~ Lebesgue(0, 1)"), Basis("x^n for n in 0..40")]
    private sealed partial class Monomials;

    [Fact]
    public void MonomialsStandForTheSpaceThatTheySpan()
    {
        // At an end of the interval, k = Σ (2n + 1).
        var space = new Monomials();
        Assert.Equal(41, space.Dimension);
        Assert.Equal(41 * 41, space.Christoffel(1), 1e-8);
        Positive(space, 41).Gives(-1.0 / ((40 * 40) - 1), x => Cos(40 * Acos((2 * x) - 1)));
    }

    [Fact]
    public void PlacesTheEndsOfAThinSlabBetweenDoubles() => Positive(new Slab(), 2).Gives(2e-9, x => Abs(x - 0.3) < 1e-9 ? 1 : 0);

    [Measure("x ~ Lebesgue(0, 1)"), Basis("1, if(|x - 0.3| < 1e-9, 1, 0)")]
    private sealed partial class Slab;

    /// <summary>The double nearest each limit lies on either side of the true pole.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    [InlineData(0.3)]
    public void TakesAPoleToLieOnARoundedLimit(double square) => Positive(new Arcsine(square), 4).Weighs(PI / 2);

    [Measure("x ~ Lebesgue(0, sqrt(square))"), Density("1 / sqrt(square - x^2)"), Basis("polynomials(3)")]
    private sealed partial class Arcsine(double square);

    /// <summary>One power underflows to zero on part of the peak, and its product with the other everywhere.</summary>
    [Fact]
    public void KeepsAProductOfPowersThatUnderflow() => Positive(new SharpBeta(), 6).Weighs(1).Gives(0.4, x => x);

    [Measure("x ~ Lebesgue(0, 1)"), Density("x^799 * (1 - x)^1199 / beta(800, 1200)"), Basis("polynomials(5)")]
    private sealed partial class SharpBeta;

    [Fact]
    public void KeepsADifferenceOfTermsThatUnderflow() => Positive(new FaintDifference(), 2).Weighs(0.5);

    [Measure("x ~ Lebesgue(0, inf)"), Density("(exp(-900 - x) - exp(-900 - 2 * x)) / exp(-900)"), Basis("polynomials(1)")]
    private sealed partial class FaintDifference;

    /// <summary>Something else ends the axis far out, so no panel goes to infinity. The variance is 12/10.</summary>
    [Fact]
    public void FollowsAPowerTailAlongALongPanel()
    {
        Positive(new BellInPowerTail(), 3).Weighs(1).Gives(1.2, x => x * x);
        Positive(new CutPowerTail(), 2).Weighs(1).Gives(1.2, x => x * x);
    }

    [Measure("x ~ StudentT(0, 1, 12)"), Basis("1, x^2, x^2 * (0.03 + exp(-(x - 0.8)^2))")]
    private sealed partial class BellInPowerTail;

    [Measure("x ~ StudentT(0, 1, 12)"), Where("|x| < 1e12"), Basis("1, x^2")]
    private sealed partial class CutPowerTail;

    [Fact]
    public void RefusesAPrincipalValue() => Refused(new Principal(), "1 / x", "diverges at x = 0");

    [Measure("x ~ Lebesgue(-1, 2)"), Basis("1, 1 / x")]
    private sealed partial class Principal;

    [Fact]
    public void RefusesAPoleWithATinyResidue() => Refused(new Hidden(), "1e-30", "no finite integral");

    [Measure("x ~ Lebesgue(0, 1)"), Basis("1, x + 1e-30 / x^2")]
    private sealed partial class Hidden;

    [Fact]
    public void RefusesAPoleOfTheTangent() => Refused(new Tangent(), "tan(x)", "1.5708");

    [Measure("x ~ Lebesgue(0, 2)"), Basis("1, tan(x)")]
    private sealed partial class Tangent;

    [Fact]
    public void RefusesALogarithmicDivergence() => Refused(new LogLog(), "ln(x)", "diverge");

    [Measure("x ~ Lebesgue(0, 1/2)"), Basis("1, 1 / (x * ln(x))")]
    private sealed partial class LogLog;

    [Fact]
    public void RefusesGrowthThatUnderflowWouldHide() => Refused(new Cancelling(), "exp(x^2 / 2)", "no finite integral");

    [Measure("x ~ Normal(0, 1)"), Basis("1, exp(x^2 / 2)")]
    private sealed partial class Cancelling;

    [Fact]
    public void RefusesAFunctionUndefinedOnAThinSet() => Refused(new Undefined(), "sqrt(", "undefined at x = 0.3");

    [Measure("x ~ Lebesgue(0, 1)"), Basis("1, sqrt((x - 0.3)^2 - 1e-14)")]
    private sealed partial class Undefined;

    [Fact]
    public void RefusesADensityNegativeOnAThinSet() => Refused(new Dip(), "(x - 0.3)^2 - 1e-10", "negative");

    [Measure("x ~ Lebesgue(0, 1)"), Density("(x - 0.3)^2 - 1e-10"), Basis("polynomials(2)")]
    private sealed partial class Dip;

    [Fact]
    public void RefusesABasisOfZeros() => Refused(new Zeros(), "zero");

    [Measure("x ~ Lebesgue(0, 1)"), Basis("if(x > 2, 1, 0)")]
    private sealed partial class Zeros;
}
