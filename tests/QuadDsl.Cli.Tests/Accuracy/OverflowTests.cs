using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Expressions whose parts overflow or underflow where the whole does not.</summary>
public sealed class OverflowTests
{
    [Fact]
    public void GammaDensityBesideADistantBell() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("0.5*x^99*exp(-x)/gamma(100) + 0.5*exp(-(x-2000)^2/(2*50^2))/(50*sqrt(2*pi))")
            .Basis("polynomials(4)")
            .Gives(Mass(1), Power(1, 1050));

    [Fact]
    public void DistantLogisticDensities() =>
        On("x ~ Lebesgue(-inf, inf)")
            .Density("0.5*exp(-(x-0)/1)/(1*(1+exp(-(x-0)/1))^2) + 0.5*exp(-(x-400)/1)/(1*(1+exp(-(x-400)/1))^2)")
            .Basis("polynomials(4)")
            .Gives(Mass(1), Power(1, 200));

    [Fact]
    public void RiceDensity() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("x*exp(-(x^2+25^2)/2)*besseli(0, 25*x)")
            .Basis("polynomials(4)")
            .Gives(Mass(1), Power(2, 627));

    [Fact]
    public void GammaDensityOfLargeShape() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("x^139*exp(-x)/gamma(140)")
            .Basis("polynomials(4)")
            .Gives(Mass(1), Power(1, 140));

    [Fact]
    public void SigmoidAsAQuotientOfExponentials() =>
        On("x ~ Normal(0, 1)")
            .Basis("polynomials(4), exp(100*x)/(1+exp(100*x))")
            .Gives(new Probe(x => (1 + Tanh(50 * x[0])) / 2, 0.5));

    [Fact]
    public void PlanckLawInFrequency() =>
        On("x ~ Lebesgue(0.001, 1000)")
            .Density("x^3/(exp(x)-1)")
            .Basis("polynomials(6)")
            .Gives(Mass(6.493939401933621), Power(1, 24.886266123440627), Power(4, 5060.54987523764));

    [Fact]
    public void PlanckLawInWavelength() =>
        On("x ~ Lebesgue(0, inf)")
            .Density("1/(x^5*(exp(1/x)-1))")
            .Basis("polynomials(2)")
            .Gives(Mass(6.493939402266829), Power(1, 2.4041138063191885), Power(2, 1.6449340668482264));

    [Fact]
    public void ClaytonCopula() =>
        On("(u, v) ~ Uniform(0, 1)")
            .Density("3*(u*v)^(-3)*(u^(-2)+v^(-2)-1)^(-2.5)")
            .Basis("polynomials(4)")
            .Gives(Mass(1), Power(4, 0.2));

    [Fact]
    public void LogarithmUnderAGammaLawOfTinyShape() =>
        On("x ~ Gamma(a,1)")
            .Basis("polynomials(3), ln(x)")
            .Set("a", 0.01)
            .Gives(Power(1, 0.01), new Probe(x => Log(x[0]), -100.56088545786868));
}
