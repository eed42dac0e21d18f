using static System.Math;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Implicit regions, curved limits and point singularities in two and three variables.</summary>
public partial class RegionTests
{
    [Fact]
    public void FindsATinyHole() => Positive(new Hole(), 15).Weighs(1 - (PI * 1e-8));

    [Measure("x ~ Lebesgue(0, 1)"), Measure("y ~ Lebesgue(0, 1)"), Where("(x - 0.3)^2 + (y - 0.6)^2 > 1e-8"), Basis("polynomials(4)")]
    private sealed partial class Hole;

    [Fact]
    public void FindsATinyRegion() =>
        Positive(new Speck(), 15).Weighs(PI * 1e-8, 1e-10).LiesIn(x => double.Hypot(x[0] - 0.3, x[1] - 0.6) < 1e-4);

    [Measure("x ~ Lebesgue(0, 1)"), Measure("y ~ Lebesgue(0, 1)"), Where("(x - 0.3)^2 + (y - 0.6)^2 < 1e-8"), Basis("polynomials(4)")]
    private sealed partial class Speck;

    [Fact]
    public void FindsWhereCurvesCross() => Positive(new Lens(), 45).Weighs((2 * PI / 3) - (Sqrt(3) / 2));

    [Measure("x ~ Lebesgue(-2, 2)")]
    [Measure("y ~ Lebesgue(-2, 2)")]
    [Where("x^2 + y^2 < 1 and (x - 0.6)^2 + (y - 0.8)^2 < 1")]
    [Basis("polynomials(8)")]
    private sealed partial class Lens;

    [Fact]
    public void FollowsAThinRing() => Positive(new Ring(), 45)
        .Gives(PI * (1 - Pow(0.99, 4)) / 4, (x, _) => x * x)
        .LiesIn(x => double.Hypot(x[0], x[1]) is > 0.99 and < 1);

    [Measure("x ~ Lebesgue(-2, 2)"), Measure("y ~ Lebesgue(-2, 2)"), Where("0.99 < sqrt(x^2 + y^2) < 1"), Basis("polynomials(8)")]
    private sealed partial class Ring;

    [Fact]
    public void FollowsCorners() => Positive(new Corners(), 21).Weighs(1.02);

    [Measure("x ~ Lebesgue(-2, 2)")]
    [Measure("y ~ Lebesgue(-2, 2)")]
    [Where("|x| + |y| < 0.7 or max(|x - 0.5|, |y - 0.8|) < 0.1")]
    [Basis("polynomials(5)")]
    private sealed partial class Corners;

    [Fact]
    public void FollowsACurveThatCrossesItself() => Positive(new Lemniscate(), 15).Weighs(1);

    [Measure("x ~ Lebesgue(-2, 2)"), Measure("y ~ Lebesgue(-2, 2)"), Where("(x^2 + y^2)^2 < x^2 - y^2"), Basis("polynomials(4)")]
    private sealed partial class Lemniscate;

    [Fact]
    public void FindsANarrowPeak() => Positive(new Peak(), 10).Weighs(1 + (PI * 1e-4));

    [Measure("x ~ Lebesgue(0, 1)")]
    [Measure("y ~ Lebesgue(0, 1)")]
    [Density("1 + 1e4 * exp(-1e8 * ((x - 0.3)^2 + (y - 0.7)^2))")]
    [Basis("polynomials(3)")]
    private sealed partial class Peak;

    [Fact]
    public void IntegratesACrackTipOffTheOrigin() =>
        Positive(new Tip(), 8).Gives(8 * Asinh(1), (x, y) => 1 / double.Hypot(x - 0.3, y - 0.2));

    [Measure("x ~ Lebesgue(-0.7, 1.3)")]
    [Measure("y ~ Lebesgue(-0.8, 1.2)")]
    [Let("r = sqrt((x - 0.3)^2 + (y - 0.2)^2)")]
    [Basis("polynomials(2), 1 / r, cos(atan2(y - 0.2, x - 0.3) / 2) / sqrt(r)")]
    private sealed partial class Tip;

    [Fact]
    public void IntegratesAPoleAtAVertex() => Positive(new Vertex(), 11).Gives(Sqrt(2) * Asinh(1), (x, y) => 1 / double.Hypot(x, y));

    [Measure("(x, y) ~ Simplex()"), Basis("polynomials(3), 1 / sqrt(x^2 + y^2)")]
    private sealed partial class Vertex;

    [Fact]
    public void IntegratesAStrongPole() => Positive(new Strong(), 7).Gives(4 * PI, (x, y) => Pow((x * x) + (y * y), -0.75));

    [Measure("(x, y) ~ Ball(1)"), Basis("polynomials(2), (x^2 + y^2)^-0.75")]
    private sealed partial class Strong;

    [Fact]
    public void IntegratesASingularBoundary() => Positive(new Rim(), 15).Weighs(2 * PI).Gives(2 * PI / 3, (x, _) => x * x);

    [Measure("(x, y) ~ Ball(1)"), Density("1 / sqrt(1 - x^2 - y^2)"), Basis("polynomials(4)")]
    private sealed partial class Rim;

    [Fact]
    public void IntegratesASingularDiagonal() =>
        Positive(new Diagonal(), 8).Gives(-1.5, (x, y) => Log(Abs(x - y))).Gives(32.0 / 21, (x, y) => Pow(Abs(x - y), -0.25));

    [Measure("x ~ Lebesgue(0, 1)"), Measure("y ~ Lebesgue(0, 1)"), Basis("polynomials(2), ln(|x - y|), |x - y|^-0.25")]
    private sealed partial class Diagonal;

    [Fact]
    public void RestrictsAnUnboundedLaw() =>
        Positive(new HalfPlane(), 15).Weighs(MathNet.Numerics.SpecialFunctions.Erfc(1.5) / 2).LiesIn(x => x[0] + x[1] > 3);

    [Measure("x[1..2] ~ Normal(0, 1)"), Where("x[1] + x[2] > 3"), Basis("polynomials(4)")]
    private sealed partial class HalfPlane;

    [Fact]
    public void CutsACubeByABall() =>
        Positive(new Octant(), 35).Weighs(PI / 6 * 0.729, 1e-9).GivesAt(PI / 30 * Pow(0.9, 5), x => x[2] * x[2], 1e-9);

    [Measure("x[1..3] ~ Lebesgue(0, 1)"), Where("x[1]^2 + x[2]^2 + x[3]^2 < 0.81"), Basis("polynomials(4)")]
    private sealed partial class Octant;

    [Fact]
    public void CutsASphere() =>
        Positive(new Cap(), 25).Weighs(PI).GivesAt(0.75 * PI, x => x[0]).LiesIn(x => x[0] > 0.5 && Abs(x.Sum(c => c * c) - 1) < 1e-14);

    [Measure("(x, y, z) ~ Sphere(1)"), Where("x > 1/2"), Basis("polynomials(4)")]
    private sealed partial class Cap;

    [Fact]
    public void MixesSumsAndIntegrals() => Positive(new Mixed(), 12).Weighs(11.0 / 18);

    [Measure("y ~ Uniform(0, 1)"), Measure("n ~ DiscreteUniform(1, 3)"), Where("n * y < 1"), Basis("polynomials(4)")]
    private sealed partial class Mixed;

    [Fact]
    public void SumsAConditionalDiscreteLaw() =>
        Positive(new GammaPoisson(), 6).Gives(15, (_, y) => y * y).LiesIn(x => double.IsInteger(x[1]));

    [Measure("x ~ Gamma(3, 1)"), Measure("y ~ Poisson(x)"), Basis("polynomials(2)")]
    private sealed partial class GammaPoisson;

    [Fact]
    public void KeepsAThinSimplexOrthonormal() => Positive(new Sliver(), 45).Gives(Pow(2, -20) / 10, (x, _) => Pow(x, 8));

    [Measure("(x, y) ~ Simplex((0, 0), (1, 1), (1, 1 + 2^-20))"), Basis("polynomials(8)")]
    private sealed partial class Sliver;

    [Fact]
    public void RefusesAPoleThatIsNotIntegrable() => Refused(new Divergent(), "1 / (x^2 + y^2)", "no finite integral");

    [Measure("(x, y) ~ Ball(1)"), Basis("1, 1 / (x^2 + y^2)")]
    private sealed partial class Divergent;

    [Fact]
    public void RefusesAConditionalParameterThatTurnsInvalid() => Refused(new NegativeDeviation(), "Normal(0, x)", "standard deviation");

    [Measure("x ~ Normal(0, 1)"), Measure("y ~ Normal(0, x)"), Basis("polynomials(2)")]
    private sealed partial class NegativeDeviation;

    [Fact]
    public void RefusesLimitsThatCross() => Refused(new Crossed(), "Lebesgue(x, 1/2)", "lower limit");

    [Measure("x ~ Lebesgue(0, 1)"), Measure("y ~ Lebesgue(x, 1/2)"), Basis("polynomials(2)")]
    private sealed partial class Crossed;

    [Fact]
    public void RefusesAFlatSimplex() => Refused(new Flat(), "Simplex", "zero volume");

    [Measure("(x, y) ~ Simplex((0, 0), (1, 1), (2, 2))"), Basis("polynomials(2)")]
    private sealed partial class Flat;

    [Fact]
    public void RefusesAPolygonThatCrossesItself() => Refused(new BowTie(), "invalid", "self-intersection", "(0.5, 0.5)");

    [Measure("(x, y) ~ Polygon('POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))')"), Basis("polynomials(2)")]
    private sealed partial class BowTie;
}
