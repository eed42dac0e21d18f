using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Tests.Kernels;

public sealed class SpecialValuesTests
{
    [Theory]
    [InlineData(Special.Gamma, 0, 1e-09, 999999999.4227842)]
    [InlineData(Special.Gamma, 0, 0.3, 2.991568987687591)]
    [InlineData(Special.Gamma, 0, 5.5, 52.34277778455352)]
    [InlineData(Special.Gamma, 0, 14, 6227020800.0)]
    [InlineData(Special.Gamma, 0, 25.3, 1.622777117670877e+24)]
    [InlineData(Special.Gamma, 0, 170.2, 1.1918411166366698e+305)]
    [InlineData(Special.Gamma, 0, -0.3, -4.326851108825195)]
    [InlineData(Special.Gamma, 0, -3.0000001, 1666666.4600413912)]
    [InlineData(Special.Gamma, 0, -30.3, -5.243216030115434e-33)]
    [InlineData(Special.LogGamma, 0, 0.01, 4.599479878042022)]
    [InlineData(Special.LogGamma, 0, 3.7, 1.428072326665388)]
    [InlineData(Special.LogGamma, 0, 10000.0, 82099.71749644238)]
    [InlineData(Special.Polygamma, 0, 0.3, -3.502524222200133)]
    [InlineData(Special.Polygamma, 0, 40.5, 3.6889054929332334)]
    [InlineData(Special.Polygamma, 0, -2.3, 3.3173231575618236)]
    [InlineData(Special.Polygamma, 1, 1, 1.6449340668482266)]
    [InlineData(Special.Polygamma, 2, 0.01, -2000002.3403986772)]
    [InlineData(Special.Polygamma, 5, 30.5, 9.862850617952514e-07)]
    [InlineData(Special.Polygamma, 30, 2.5, -1.2232990235199244e+20)]
    [InlineData(Special.Polygamma, 3, 100000.0, 2.0000300002e-15)]
    [InlineData(Special.BesselJ, 0, 2.5, -0.04838377646819789)]
    [InlineData(Special.BesselJ, -2.3, 9, 0.242183419873076)]
    [InlineData(Special.BesselJ, -1, -1, 0.44005058574493355)]
    [InlineData(Special.BesselY, 0, 2.5, 0.4980703596152321)]
    [InlineData(Special.BesselY, -2.3, 9, -0.11976959125624392)]
    [InlineData(Special.BesselI, 0, 2.5, 3.2898391440501262)]
    [InlineData(Special.BesselI, -2.3, 9, 801.823772441736)]
    [InlineData(Special.BesselI, -1, -1, -0.565159103992485)]
    [InlineData(Special.BesselK, 0, 2.5, 0.062347553200366196)]
    [InlineData(Special.BesselK, -2.3, 9, 6.719224396024918e-05)]
    [InlineData(Special.Erf, 0, 0.6, 0.6038560908479258)]
    public void ValuesMatchSciPy(Special kind, double order, double x, double expected) =>
        Assert.Equal(1, SpecialValues.Of(kind, x, order) / expected, kind >= Special.BesselJ ? 1e-13 : 3e-15);

    [Theory]
    [InlineData(-0.3)]
    [InlineData(-7.9)]
    [InlineData(-1000.25)]
    public void PolygammaObeysTheReflectionFormula(double x)
    {
        double sin = double.SinPi(x), cos = double.CosPi(x);
        double Of(int order, double at) => SpecialValues.Of(Special.Polygamma, at, order);
        Assert.Equal(1, (Of(1, 1 - x) + Of(1, x)) / Math.Pow(Math.PI / sin, 2), 1e-14);
        Assert.Equal(1, (Of(2, 1 - x) - Of(2, x)) / (2 * cos * Math.Pow(Math.PI / sin, 3)), 1e-14);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(3)]
    [InlineData(1e12)]
    public void HalfOrdersAreElementary(double x)
    {
        double size = Math.Sqrt(2 / Math.PI / x);
        Assert.Equal(Math.Cos(x), SpecialValues.Of(Special.BesselJ, x, -0.5) / size, 1e-13);
        Assert.Equal(-Math.Cos(x), SpecialValues.Of(Special.BesselY, x, 0.5) / size, 1e-13);
    }

    [Theory]
    [InlineData(Special.Gamma, 0, -1)]
    [InlineData(Special.Polygamma, 1, -2)]
    [InlineData(Special.Polygamma, 0.5, 2)]
    [InlineData(Special.BesselJ, 0.5, -1)]
    [InlineData(Special.BesselI, 0.5, -1)]
    [InlineData(Special.BesselY, 1, -1)]
    [InlineData(Special.BesselK, 1, -1)]
    [InlineData(Special.BesselJ, double.NaN, 1)]
    public void OutsideTheRealDomainIsNaN(Special kind, double order, double x) =>
        Assert.Equal(double.NaN, SpecialValues.Of(kind, x, order));

    [Fact]
    public void LogGammaIsThatOfTheAbsoluteValue() =>
        Assert.Equal(Math.Log(2 * Math.Sqrt(Math.PI)), SpecialValues.Of(Special.LogGamma, -0.5, 0), 1e-15);

    [Fact]
    public void BesselFunctionsNeverThrow()
    {
        double[] sizes = [0, 1e-310, 1e-5, 0.5, 1, 85.5, 1e3, 1e5, 1e10, 1e300, double.PositiveInfinity];
        double[] values = [.. sizes, .. sizes.Select(x => -x)];
        double[] AtEveryPair(Special kind) => [.. values.SelectMany(x => values.Select(order => SpecialValues.Of(kind, x, order)))];
        Assert.All(
            [Special.BesselJ, Special.BesselY, Special.BesselI, Special.BesselK],
            kind => Assert.Null(Record.Exception(() => AtEveryPair(kind))));
    }
}
