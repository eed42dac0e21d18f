using QuadDsl.Campaign;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Chains of four variables. The moments follow from the laws of total expectation and variance.</summary>
public sealed class ConditionalLawTests
{
    /// <summary>Each step adds a variance of 10 / 8.</summary>
    [Fact]
    public void StudentSteps() =>
        On("x ~ Normal(0, 1)", "y ~ StudentT(x, 1, 10)", "z ~ StudentT(y, 1, 10)", "w ~ StudentT(z, 1, 10)")
            .Basis("polynomials(2)")
            .Gives(Mass(1), new Probe(x => x[0] * x[3], 1), new Probe(x => x[3] * x[3], 4.75));

    /// <summary>The means are 3, 3, 4 and 5, and each step adds its mean to the variance.</summary>
    [Fact]
    public void PoissonSteps() =>
        On("x ~ Gamma(3, 1)", "y ~ Poisson(x)", "z ~ Poisson(y + 1)", "w ~ Poisson(z + 1)")
            .Basis("polynomials(2)")
            .Gives(Mass(1), new Probe(x => x[3], 5), new Probe(x => x[0] * x[3], 18), new Probe(x => x[3] * x[3], 40));
}
