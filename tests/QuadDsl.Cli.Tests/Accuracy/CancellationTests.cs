using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Expressions that lose their digits in doubles, and the functions that avoid it.</summary>
public sealed class CancellationTests
{
    [Fact]
    public void DifferenceOfFermiFunctions() =>
        On("x ~ Lebesgue(-inf, inf)")
            .Density("1/(1+exp(x-1)) - 1/(1+exp(x+1))")
            .Basis("polynomials(20)")
            .Gives(Mass(2), Power(20, 1.143658055531618e+19));

    [Fact]
    public void LogarithmOfOnePlusAnInverseSquare() =>
        On("x ~ Lebesgue(0,inf)")
            .Basis("log(1+1/x^2)")
            .Gives(new Probe(x => LogOfOnePlus(Pow(x[0], -2)), 3.141592653589793));

    [Fact]
    public void LogarithmOfOnePlusASlowPower() =>
        On("x ~ Lebesgue(0,inf)")
            .Basis("ln(1+x^-a)")
            .Set("a", 1.2)
            .Gives(new Probe(x => LogOfOnePlus(Pow(x[0], -1.2)), 6.283185307179586));

    [Fact]
    public void DivergentTailThatRoundsToZero() =>
        On("x ~ Lebesgue(0,inf)")
            .Basis("ln(1+1/x)")
            .IsRefused("finite|diverge");

    [Fact]
    public void LogarithmOfOnePlusAnExponential() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("log(1+exp(2-x))")
            .Basis("polynomials(20)")
            .Gives(Mass(3.513921582133803), Power(1, 4.756334196415437), Power(20, 1.7976817782898407e+19));

    [Fact]
    public void LatticeGreenFunction() =>
        On("(x, y) ~ Uniform(-pi, pi)")
            .Basis("1, (1-cos(x))/(2-cos(x)-cos(y)), (1-cos(x+y))/(2-cos(x)-cos(y))")
            .Gives(
                new Probe(x => Haversine(x[0]) / (Haversine(x[0]) + Haversine(x[1])), 0.5),
                new Probe(x => Haversine(x[0] + x[1]) / (Haversine(x[0]) + Haversine(x[1])), 0.6366197723675814));

    [Fact]
    public void ExpandedSquareFarFromTheOrigin() =>
        On("x ~ Lebesgue(-inf,inf)")
            .Density("exp(-(1000*x^2-2000*c*x+1000*c^2)/2)")
            .Basis("polynomials(4)")
            .Set("c", 1000)
            .Gives(Mass(0.07926654595212022), new Probe(x => Pow(x[0] - 1000, 2), 7.926654595212022e-05));

    [Fact]
    public void BoseWeightWithExpm1() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("x^2/expm1(x)")
            .Basis("polynomials(6)")
            .Gives(Mass(2.4041138063191885));

    [Fact]
    public void TailWithErfc() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("erfc(x)")
            .Basis("polynomials(10)")
            .Gives(Mass(0.5641895835477563));

    /// <summary>ln(1 + t), also where 1 + t rounds to 1.</summary>
    private static double LogOfOnePlus(double t) => t < 1 ? 2 * Atanh(t / (2 + t)) : Log(1 + t);

    private static double Haversine(double angle) => Pow(Sin(angle / 2), 2);
}
