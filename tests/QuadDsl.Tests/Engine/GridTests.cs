using MathNet.Numerics;
using static System.Math;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Analytic integrands on stretched grids, and what quasi-Monte Carlo must own up to where no grid serves.</summary>
public sealed partial class GridTests
{
    /// <summary>The quadratic form has the determinant 0.59.</summary>
    [Fact]
    public void IntegratesACorrelatedBellOnAllOfSpace() =>
        Assert.Empty(Positive(new Correlated(), 10).Weighs(Pow(PI, 1.5) / Sqrt(0.59), 1e-11).Evidence.Warnings);

    [Measure("(x, y, z) ~ Lebesgue(-inf, inf)"), Density("exp(-(x^2 + y^2 + z^2 + x * y + 0.8 * y * z))"), Basis("polynomials(2)")]
    private sealed partial class Correlated;

    [Fact]
    public void IntegratesARelativisticMaxwellWeight() =>
        Positive(new Relativistic(), 4).Weighs(4 * PI * SpecialFunctions.BesselK(2, 1), 1e-11);

    [Measure("(x, y, z) ~ Lebesgue(-inf, inf)"), Density("exp(-sqrt(1 + x^2 + y^2 + z^2))"), Basis("polynomials(1)")]
    private sealed partial class Relativistic;

    [Fact]
    public void IntegratesAQuarticWellInFourVariables() => Positive(new Quartic(), 1).Weighs(PI * PI / 2, 1e-10);

    [Measure("x[1..4] ~ Lebesgue(-inf, inf)"), Density("exp(-(x1^2 + x2^2 + x3^2 + x4^2)^2)"), Basis("1")]
    private sealed partial class Quartic;

    [Fact]
    public void RefusesAPeakThatNoPointHasSeen() => Refused(new Ridge(), "quasi-Monte Carlo", "miss a peak");

    [Measure("x[1..4] ~ Uniform(0, 1)"), Basis("1")]
    [Density("1 + 1e9 * exp(-((x1 - 0.3)^2 + (x2 - x1)^2 + (x3 - 0.5)^2 + (x4 - x3)^2) / 1e-5)")]
    private sealed partial class Ridge;

    [Fact]
    public void RefusesASpeckThatNoPointHasSeen() => Refused(new Speck(), "quasi-Monte Carlo", "one side of a jump");

    [Measure("x[1..5] ~ Uniform(0, 1)"), Density("1 + 1e9 * (sum((x[i] - 0.3)^2 for i in 1..5) < 1e-4)"), Basis("1")]
    private sealed partial class Speck;
}
