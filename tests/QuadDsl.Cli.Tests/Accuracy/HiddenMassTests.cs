using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Mass that lies between the nodes of a first rule, so that two rules agree and both miss it.</summary>
public sealed class HiddenMassTests
{
    [Fact]
    public void TextbookBivariateNormal() =>
        On("(x,y) ~ Lebesgue(-inf,inf)")
            .Density("exp(-(x^2-2*r*x*y+y^2)/(2*(1-r^2)))/(2*pi*sqrt(1-r^2))")
            .Basis("polynomials(2)")
            .Set("r", 0.95)
            .Gives(Mass(1), new Probe(x => x[0] * x[1], 0.95));

    [Fact]
    public void ThinDiagonalRidge() =>
        On("(x,y) ~ Lebesgue(-inf,inf)")
            .Density("exp(-(x^2-2*r*x*y+y^2))")
            .Basis("polynomials(2)")
            .Set("r", 0.999)
            .Gives(Mass(70.26571593574391), Power(2, 17575.21659223208), Power(1, 0));

    [Fact]
    public void LikelihoodFarFromTheOrigin() =>
        On("m ~ Lebesgue(-inf,inf)", "s ~ Lebesgue(0,inf)")
            .Density("exp(n/2-(n+1)*ln(s)-(n+n*(m-c)^2)/(2*s^2))")
            .Basis("polynomials(2)")
            .Set("n", 100)
            .Set("c", 50)
            .Gives(Mass(0.044840223881370406), new Probe(x => Pow(x[0] - 50, 2), 0.0004622703492924784));

    [Fact]
    public void NarrowLikelihoodBesideABroadDensity() =>
        On("m ~ Lebesgue(-inf,inf)", "s ~ Lebesgue(0,inf)")
            .Density("1000*exp(n/2-(n+1)*ln(s)-(n+n*(m-c)^2)/(2*s^2))+exp(-m^2-s)")
            .Basis("polynomials(2)")
            .Set("n", 1000)
            .Set("c", 50)
            .Gives(Mass(6.219413524004765), Power(1, 222.34798365496246));

    [Fact]
    public void Funnel() =>
        On("(x,y) ~ Lebesgue(-inf,inf)")
            .Density("exp(-x^2/(2*s^2)-x/2-y^2*exp(-x)/2)")
            .Basis("polynomials(2)")
            .Set("s", 4)
            .Gives(Mass(25.132741228718345), new Probe(x => x[1] * x[1], 74919.6457020009));

    [Fact]
    public void BoundaryLayerInACube() =>
        On("(x,y,z) ~ Uniform(0,1)")
            .Basis("polynomials(2), 1-exp(-a*x)")
            .Set("a", 500)
            .Gives(new Probe(x => 1 - Exp(-500 * x[0]), 0.998));

    [Fact]
    public void PeakOnASphereInFourVariables() =>
        On("x[1..4] ~ Sphere(1)")
            .Density("1+1000*exp(300*(x1-1))")
            .Basis("polynomials(2)")
            .GivesOrAdmits(Mass(22.76642992393652));

    [Fact]
    public void PolynomialDensityThatVanishesAtGaussNodes() =>
        On("(x,y,z) ~ Normal(0,1)")
            .Density("1+(hermite(3,x)*hermite(4,y))^2/144")
            .Basis("polynomials(2)")
            .Gives(Mass(2));

    [Fact]
    public void NarrowPeakInACube() =>
        On("(x,y,z) ~ Lebesgue(-1,1)")
            .Density("1+1e6*exp(-((x-0.3)^2+(y-0.2)^2+(z+0.4)^2)/1e-4)")
            .Basis("polynomials(1)")
            .Gives(Mass(13.568327996831707));

    [Fact]
    public void RareEventInFiveVariables() =>
        On("x[1..5] ~ Normal(0,1)")
            .Basis("polynomials(1), x1>a, |x2|")
            .Set("a", 4.5)
            .Gives(new Probe(x => x[0] > 4.5 ? 1 : 0, 3.3976731247300603e-06));
}
