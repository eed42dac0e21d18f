using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Smooth problems in three variables, bounded or not.</summary>
public sealed class SmoothVolumeTests
{
    [Fact]
    public void MaxwellWeightInAWideBox() =>
        On("(x, y, z) ~ Lebesgue(-10, 10)")
            .Density("(x^2+y^2+z^2)*exp(-(x^2+y^2+z^2))/pi^1.5")
            .Basis("polynomials(4)")
            .Gives(Mass(1.5), Power(2, 1.25));

    [Fact]
    public void MaxwellWeightOnAllOfSpace() =>
        On("(x, y, z) ~ Lebesgue(-inf, inf)")
            .Density("(x^2+y^2+z^2)*exp(-(x^2+y^2+z^2))/pi^1.5")
            .Basis("polynomials(4)")
            .Gives(Mass(1.5), Power(2, 1.25));

    [Fact]
    public void BallFromNestedLimits() =>
        On(
                "x ~ Lebesgue(-1, 1)",
                "y ~ Lebesgue(-sqrt(1-x^2), sqrt(1-x^2))",
                "z ~ Lebesgue(-sqrt(1-x^2-y^2), sqrt(1-x^2-y^2))")
            .Basis("polynomials(4)")
            .Gives(Mass(4.188790204786391), new Probe(x => Pow(x[2], 4), 0.35903916041026207));
}
