using MathNet.Numerics.Distributions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Tests.Analysis;

/// <summary>Draws against distribution functions that are integrated by hand, or are MathNet's.</summary>
public sealed partial class SamplerFitTests
{
    private const int Draws = 200_000;

    [Theory]
    [InlineData(Sampler.Standard, 0.45, 0)]
    [InlineData(Sampler.Induced, 0.45, 0)]
    [InlineData(Sampler.Mixture, 0.45, 0)]
    [InlineData(Sampler.Induced, 0.24, 1)]
    public void NearAPole(Sampler sampler, double a, double at)
    {
        // k = 1 + (x^−a − mean)² / variance, and L = W = 1.
        double mean = 1 / (1 - a);
        double variance = (1 / (1 - (2 * a))) - (mean * mean);
        double theta = sampler switch { Sampler.Standard => 0, Sampler.Induced => 1, _ => 0.3 };
        double Induced(double x)
        {
            double ofSquare = (Math.Pow(x, 1 - (2 * a)) / (1 - (2 * a))) - (2 * mean * mean * Math.Pow(x, 1 - a)) + (mean * mean * x);
            return (x + (ofSquare / variance)) / 2;
        }

        var x = DrawOnLine(new Pole(a, at), sampler);
        Fits([.. x.Select(value => value - at)], d => (theta * Induced(d)) + ((1 - theta) * d), 1e-30, 1e-12, 1e-8, 1e-4);
    }

    [Theory]
    [InlineData(Sampler.Induced, 1)]
    [InlineData(Sampler.Mixture, 0.3)]
    public void InGaussianTails(Sampler sampler, double theta) =>
        Fits(DrawOnLine(new Hermite(2), sampler), x => (theta * Quadratics(x)) + ((1 - theta) * Normal.CDF(0, 1, x)), -5, -4, 4, 5);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    public void QuantilesBeyondTheReachOfDraws(double probability)
    {
        var quantiles = ((LineLaw)((ISpace)new Hermite(2)).Space.SquareIntegrable.Laws.Induced).Quantiles;
        Assert.Equal(probability, Quadratics(quantiles.At(probability)), 1e-3 * probability);
        Assert.Equal(probability, Quadratics(-quantiles.At(1 - probability)), 1e-3 * probability);
    }

    [Fact]
    public void HeavyTail() => Fits(DrawOnLine(new Student(), Sampler.Standard), x => StudentT.CDF(0, 1, 3, x), -30, 30);

    [Fact]
    public void SingularDensity() => Fits(DrawOnLine(new Skewed(), Sampler.Standard), x => Gamma.CDF(0.3, 2, x), 1e-12, 1e-6, 4);

    [Fact]
    public void DensityOfTheUser()
    {
        var arcsine = new SamplingDensity(x => 1 / Math.Sqrt(1 - (x[0] * x[0])));
        Fits(DrawOnLine(new Legendre(3), density: arcsine), x => 0.5 + (Math.Asin(x) / Math.PI), -1 + 1e-7, 1 - 1e-7);
    }

    [Theory]
    [InlineData(Sampler.Standard, 0)]
    [InlineData(Sampler.Induced, 1)]
    [InlineData(Sampler.Mixture, 0.3)]
    public void ProductLaw(Sampler sampler, double theta)
    {
        // k = 1 + x² + 3y². The mixture's second part is drawn from 65,536 weighted points, so it is tested with fewer draws.
        var points = Draw(new Strip(1), sampler, sampler == Sampler.Mixture ? 10_000 : Draws).Points;
        foreach (var (x, y) in from x in new[] { -3.5, -1, 0.5, 2, 40 } from y in new[] { -0.99, -0.3, 0.6, 1 } select (x, y))
        {
            double normal = Normal.CDF(0, 1, x);
            double uniform = (y + 1) / 2;
            double ofSquareOfX = (normal - (x * Normal.PDF(0, 1, x))) * uniform;
            double ofSquareOfY = normal * ((y * y * y) + 1) / 2;
            double induced = ((normal * uniform) + ofSquareOfX + ofSquareOfY) / 3;
            int below = Enumerable.Range(0, points.Columns).Count(m => points[0, m] <= x && points[1, m] <= y);
            Counted(below, points.Columns, (theta * induced) + ((1 - theta) * normal * uniform));
        }
    }

    [Theory]
    [InlineData(Sampler.Standard, 0)]
    [InlineData(Sampler.Induced, 1)]
    [InlineData(Sampler.Mixture, 0.3)]
    public void DiscreteLaw(Sampler sampler, double theta)
    {
        double[] x = DrawOnLine(new Counts(1), sampler);
        for (int n = 0; n <= 15; n++)
        {
            double probability = Poisson.PMF(3, n) * ((theta * (1 + ((n - 3) * (n - 3) / 3.0)) / 2) + 1 - theta);
            Counted(x.Count(value => value == n), Draws, probability);
        }
    }

    [Fact]
    public void NodesOfAFineRule()
    {
        // k = 6 (4 Σ λ² − 1) in barycentric coordinates; over y, k/3 leaves 2u (4x² + 8u²/3 − 1) with u = 1 − x.
        static double Below(double x) =>
            (32 * Math.Pow(x, 3) / 12) - (2 * Math.Pow(x, 4)) + (4 * (1 - Math.Pow(1 - x, 4)) / 3) - (1 - Math.Pow(1 - x, 2));
        Fits(Draw(new Triangle(1), count: 10_000).Points.Row(0).ToArray(), Below, 0.02, 0.95);
    }

    /// <summary>The induced law of the quadratics under the standard normal: k = (3 + x⁴)/2.</summary>
    private static double Quadratics(double x) => Normal.CDF(0, 1, x) - (Normal.PDF(0, 1, x) * ((x * x * x) + (3 * x)) / 6);

    private static double[] DrawOnLine(ISpace space, Sampler sampler = Sampler.Induced, SamplingDensity? density = null) =>
        Draw(space, sampler, density: density).Points.Row(0).ToArray();

    private static Samples Draw(ISpace space, Sampler sampler = Sampler.Induced, int count = Draws, SamplingDensity? density = null)
    {
        var analysis = new ProblemAnalysis(space, new() { Sampler = sampler, Theta = 0.3 }, density);
        var samples = new Samples(analysis.Basis);
        var random = new RandomStream(7);
        analysis.Source.Draw(count, ref random, samples);
        return samples;
    }

    /// <summary>Kolmogorov's test at the 0.1% level; and, since that is blind to small probabilities, a count below each probe.</summary>
    private static void Fits(double[] x, Func<double, double> distribution, params double[] probes)
    {
        Array.Sort(x);
        double distance = x.Select((value, m) => Math.Abs(distribution(value) - ((m + 0.5) / x.Length))).Max();
        Assert.InRange(distance * Math.Sqrt(x.Length), 0, 1.95);
        Assert.All(probes, probe => Counted(x.Count(value => value <= probe), x.Length, distribution(probe)));
    }

    private static void Counted(int count, int draws, double probability) =>
        Assert.Equal(draws * probability, count, 1 + (4 * Math.Sqrt(draws * probability * Math.Abs(1 - probability))));

    [Measure("x ~ StudentT(0, 1, 3)")]
    [Basis("1, x")]
    private sealed partial class Student;

    [Measure("x ~ Gamma(0.3, 2)")]
    [Basis("1, x")]
    private sealed partial class Skewed;
}
