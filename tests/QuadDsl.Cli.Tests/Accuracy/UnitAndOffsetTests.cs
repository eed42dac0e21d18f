using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Problems far from the origin or from a unit scale, and those that go wrong when split into factors.</summary>
public sealed class UnitAndOffsetTests
{
    [Fact]
    public void PowerOfADifferenceFarFromTheOrigin() =>
        On("x[1..4] ~ Uniform(299,301)")
            .Basis("polynomials(1), (x1-x2)^6, |x3-300|")
            .Gives(new Probe(x => Pow(x[0] - x[1], 6), 2.2857142857142856));

    [Fact]
    public void SquaredDifferenceOfPressures() =>
        On("(x,y) ~ Normal(101325,1)")
            .Basis("polynomials(3)")
            .Functional("integral((x-y)^2*f)")
            .Gives(Mass(2));

    [Fact]
    public void ExponentialOfADifferenceFarFromTheOrigin() =>
        On("(x,y) ~ Uniform(1000,1001)")
            .Basis("polynomials(2)")
            .Functional("integral(exp(x-y)*f)")
            .Gives(Mass(1.0861612696304876));

    [Fact]
    public void BranchThatIsUndefinedWhereItIsNotTaken() =>
        On("(x,y) ~ Uniform(-1,1)")
            .Basis("polynomials(2)")
            .Functional("integral(if(x>0,sqrt(x),y^2)*f)")
            .Gives(Mass(0.5));

    [Fact]
    public void NestedInclusionsInNanometres() =>
        On("(x,y) ~ Lebesgue(0,1e-8)")
            .Let("q=(x-3e-9)^2+(y-4e-9)^2")
            .Density("1+(q<4e-18)+1000*(q<1e-22)")
            .Basis("polynomials(2)")
            .Gives(Mass(1.1288052987971816e-16));

    [Fact]
    public void PeakAtTheMassOfAnElectron() =>
        On("x ~ Lebesgue(0,2e-30)")
            .Density("1+1e4*exp(-((x-9.1e-31)/1e-34)^2)")
            .Basis("polynomials(2)")
            .Gives(Mass(3.772453850905516e-30));
}
