using MathNet.Numerics.Distributions;

namespace QuadDsl.Tests.Analysis;

/// <summary>The constants of a problem against closed forms.</summary>
public sealed partial class QuantityTests
{
    private static readonly QuadratureOptions Standard = new() { Sampler = Sampler.Standard };

    [Fact]
    public void BoundedCase()
    {
        // |ω| = L = 1 + x/2 is uniform on [1/2, 3/2], so its ψ₁ norm c solves c (exp(3/2c) − exp(1/2c)) = 2.
        var analysis = new ProblemAnalysis(new Legendre(7, 0.5), Standard);
        double norm = Math.Sqrt(1 + (0.25 / 3));
        double c = analysis.ReferenceOrliczNorm.Value;
        Assert.Equal(norm, analysis.FunctionalNorm, 1e-13);
        Assert.Equal(64, analysis.ChristoffelSupremum.Value, 1e-9);
        Assert.Equal(64, analysis.SamplingParameter.Value, 1e-7);
        Assert.Equal(0.5 / norm, analysis.RepresenterInfimum.Value, 1e-12);
        Assert.Equal(1, analysis.ReferenceMean.Value, 1e-9);
        Assert.Equal(2, c * (Math.Exp(1.5 / c) - Math.Exp(0.5 / c)), 1e-6);
        Assert.False(analysis.ChristoffelSupremum.IsExact);
    }

    [Fact]
    public void SupremumAtACorner()
    {
        // On the triangle k = 6 (4 Σ λ² − 1), and the measure is 1/2.
        Assert.Equal(18, new ProblemAnalysis(new Triangle(1)).ChristoffelSupremum.Value, 1e-9);
        Assert.Equal(9, new ProblemAnalysis(new Triangle(1), Standard).SamplingParameter.Value, 1e-9);
    }

    [Fact]
    public void WindowsOfTheBoundedCase()
    {
        // L = 1 and 1/cos² γ = k ≤ 9, so p_J is zero from J = 9 on, and too large just below.
        var analysis = new ProblemAnalysis(new Legendre(2));
        Assert.Equal(Math.Ceiling(3 * 3 / 0.25 * Math.Log(60)), analysis.Window(Guarantee.Gramian, 0.5, 0.1)!.Least);
        foreach (var (guarantee, logarithm) in new[] { (Guarantee.RelativeError, Math.Log(120)), (Guarantee.Stability, Math.Log(180)) })
        {
            var window = analysis.Window(guarantee, 0.5, 0.1)!;
            Assert.InRange(window.Threshold, 8.99, 9.1);
            Assert.Equal(6 * 3 * window.Threshold / 0.25 * logarithm, window.Least, 1.0);
            Assert.Equal(7 * 3 * window.Threshold / 0.25 * logarithm, window.Most, 1.0);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(40)]
    public void GaussianTail(double threshold)
    {
        // 1/cos² γ = k = 1 + x², under the density (1 + x²)/2; and A = 2/√k.
        var analysis = new ProblemAnalysis(new Hermite(1));
        static double Beyond(double x) => (2 * Normal.CDF(0, 1, -x)) + (x * Normal.PDF(0, 1, x));
        Assert.Equal(1, analysis.RelativeTail(threshold) / Beyond(Math.Sqrt(threshold - 1)), 0.02);
        Assert.Equal(threshold < 4 ? 1 - Beyond(Math.Sqrt((4 / threshold) - 1)) : 0, analysis.AbsoluteTail(threshold), 0.005);
        Assert.Equal((1 + 3 + (3 * 3) + 15) / 2.0, analysis.AlignmentMoment(4).Value, 1e-6);
    }

    [Theory]
    [InlineData(1e2)]
    [InlineData(1e8)]
    [InlineData(1e60)]
    public void PowerTailAtAZero(double threshold)
    {
        // V is spanned by 1 and L = x^0.4 on (0, 1). Near 0, 1/cos² γ tends to ‖L‖² k(0) x^−0.8, with k(0) = (1 + 0.4)² / 0.4².
        var analysis = new ProblemAnalysis(new Root(), Standard);
        double expected = Math.Pow(12.25 / 1.8 / threshold, 1 / 0.8);
        Assert.InRange(analysis.RelativeTail(threshold) / expected, threshold < 1e3 ? 0.4 : 0.97, 1.03);
        Assert.True(double.IsFinite(analysis.AlignmentMoment(2.4).Value));
        Assert.Equal(new(double.PositiveInfinity, true), analysis.AlignmentMoment(2.5));
        Assert.Equal(new(0, true), analysis.RepresenterInfimum);
    }

    [Fact]
    public void InfiniteQuantitiesAreExact()
    {
        var analysis = new ProblemAnalysis(new Paper(6), Standard);
        Assert.Equal(new(double.PositiveInfinity, true), analysis.ChristoffelSupremum);
        Assert.Equal(new(double.PositiveInfinity, true), analysis.SamplingParameter);
        Assert.Equal(new(double.PositiveInfinity, true), analysis.ReferenceOrliczNorm);
        Assert.Null(analysis.Window(Guarantee.RelativeError, 0.5, 0.1));
        Assert.Equal(new(12, true), new ProblemAnalysis(new Paper(6), new() { Sampler = Sampler.Mixture }).SamplingParameter);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(1 + 1e-14)]
    public void RepresenterKeepsItsDigitsWhereKIsHuge(double x)
    {
        var space = new Paper(60);
        double psi = Math.Pow((x * x) - 0.25, 0.49);
        Assert.Equal(psi, space.Representer(x), 1e-12 * psi);
        Assert.Equal(psi, new ProblemAnalysis(space).At(x).Representer.Real, 1e-12 * psi);
    }

    [Fact]
    public void GivenMomentsReplaceTheFunctional()
    {
        // These are the moments of (1 − x) dx/2 on 1 and x, so L = 1 − x has a simple zero.
        var analysis = new ProblemAnalysis(new Line(), new() { Moments = [1, -1.0 / 3] });
        Assert.Equal(0.75, analysis.At(0.25).Representer.Real, 1e-13);
        Assert.Equal((Verdict.Holds, Verdict.Fails), (analysis.NonnegativePair.Verdict, analysis.RelativeAdmissibility.Verdict));
    }

    [Fact]
    public void DensityGivenAsCodeIsNeverGuessedAt()
    {
        var covering = new ProblemAnalysis(new Legendre(3), density: new(x => 2 + x[0]));
        Assert.Equal(1.25, covering.At(0.5).SamplingDensity, 1e-9);
        Assert.All(
            [covering.Coverage, covering.RelativeAdmissibility, covering.ReferenceWeightConcentration],
            finding => Assert.Equal(Verdict.Undecided, finding.Verdict));
        Assert.Equal(1.0 / 3, covering.Trial(100).Rule.Integrate(x => x * x), 1e-13);

        var missing = new ProblemAnalysis(new Legendre(3), density: new(x => Math.Max(0, x[0])));
        Assert.Equal((Verdict.Fails, Verdict.Fails), (missing.Coverage.Verdict, missing.AbsoluteAdmissibility.Verdict));
        var error = Assert.Throws<InvalidProblemException>(() => new ProblemAnalysis(new Legendre(3), density: new(x => x[0])).Trial(50));
        Assert.Contains("negative", error.Message);
    }

    [Fact]
    public void TrialsAreRepeatable()
    {
        var one = new ProblemAnalysis(new Paper(8), new() { Threads = 1 });
        var three = new ProblemAnalysis(new Paper(8), new() { Threads = 3 });
        Assert.Equal(one.RunTrials(92, 500), three.RunTrials(92, 500));
        Assert.Equal(one.FirstSuccess(Guarantee.Positivity, 42).Index, three.FirstSuccess(Guarantee.Positivity, 42).Index);
        Assert.Equal(Quadrature.Intermediate(new Paper(8), new() { Samples = 92 }).Weights.ToArray(), one.Trial(92).Rule.Weights.ToArray());
        Assert.Equal(10, one.RunTrials(7, 10).Singular);
        Assert.Throws<NoRuleException>(() => new ProblemAnalysis(new Paper(30)).FirstSuccess(Guarantee.Positivity, 300, mostTrials: 20));
    }

    [Measure("x ~ Uniform(0, 1)")]
    [Basis("1, x^0.4")]
    [Functional("integral(x^0.4 * f)")]
    private sealed partial class Root;

    [Measure("x ~ Uniform(-1, 1)")]
    [Basis("1, x")]
    private sealed partial class Line;
}
