using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Domains and densities with more breaks, or smaller ones, than a search for them expects.</summary>
public sealed class ExhaustedSearchTests
{
    [Fact]
    public void TinyHolesThatCoincide() =>
        On("(x,y) ~ Lebesgue(-1,1)")
            .Where("(x-0.7)^2+(y-0.3)^2>1e-6")
            .Where("(|x|-0.7)^2+(y-0.3)^2>1e-6")
            .Basis("polynomials(2)")
            .Gives(Mass(3.999993716814693));

    [Fact]
    public void ThousandsOfIntervals() =>
        On("x ~ Lebesgue(0,L)")
            .Where("x-floor(x)<0.01")
            .Basis("polynomials(2)")
            .Set("L", 1900)
            .Gives(Mass(19));

    [Fact]
    public void ThousandsOfPulsesInADensity() =>
        On("x ~ Lebesgue(0,1)")
            .Density("1+100*(sin(2*pi*n*x)>0.9999)")
            .Basis("polynomials(2)")
            .Set("n", 3000)
            .GivesOrAdmits(Mass(1.4501619094809441));

    [Fact]
    public void ThousandsOfIntervalsAtTheCrestsOfASine() =>
        On("x ~ Lebesgue(0,L*2*pi)")
            .Where("sin(x)>0.9999")
            .Basis("polynomials(2)")
            .Set("L", 3000)
            .GivesOrAdmits(Mass(84.85352086507727));
}
