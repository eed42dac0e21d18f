using System.Numerics;

namespace QuadDsl.Tests.Pruning;

public partial class NormalisedPruningTests
{
    /// <summary>
    /// Each run of points is longer than a block, and has the weight 2^exponent. The reference sums are taken relative to
    /// the heaviest run.
    /// </summary>
    [Theory]
    [InlineData(1020, 1023, 1021)]
    [InlineData(-1074, -1070, -1072)]
    [InlineData(-1000, 1000, 999)]
    [InlineData(1000, -1000, 0)]
    public void TheMassMayLieOutsideTheDoubles(int first, int second, int third)
    {
        const int Run = 20_000;
        int[] exponents = [first, second, third];
        double[] points = [.. Enumerable.Range(0, 3 * Run).Select(i => (double)i / Run)];
        double[] weights = [.. exponents.SelectMany(exponent => Enumerable.Repeat(Math.ScaleB(1, exponent), Run))];
        double[] shares = Array.ConvertAll(exponents, exponent => Math.ScaleB(1, exponent - exponents.Max()));
        double mean = ((shares[1] + (2 * shares[2])) / shares.Sum()) + ((Run - 1) / (2.0 * Run));

        var rule = Prune(points, weights, threads: 1, chunk: points.Length);
        Assert.Equal(1, rule.Integrate(_ => 1), 1e-14);
        Assert.Equal(mean, rule.Integrate(x => x), 1e-13);
        Assert.Equal(Math.Log(Run * shares.Sum()) + (exponents.Max() * Math.Log(2)), rule.Evidence.LogMass, 1e-12);
        Assert.Equal(rule.ToJson(), Prune(points, weights, threads: 3, chunk: 777).ToJson());
    }

    [Fact]
    public void AMomentThatRestsOnAnUnderflowingWeightIsRefused()
    {
        var error = Assert.Throws<NoRuleException>(() => Prune([0, 1], [1e160, 1e-160], threads: 1, chunk: 2));
        Assert.Contains("below the range of doubles", error.Message);
    }

    [Fact]
    public void ADefaultWeightCountsInTheMass()
    {
        var pruner = new Pruner(new Cubics());
        pruner.Add([1.0, 2.0, 6.0]);
        var rule = pruner.Finish(defaultWeight: 5).Rule;
        Assert.Equal(3, rule.Integrate(x => x), 1e-14);
        Assert.Equal(Math.Log(15), rule.Evidence.LogMass, 1e-15);
    }

    [Fact]
    public void ComplexWeightsNeedARealSum()
    {
        static QuadratureRule PruneComplex(params Complex[] weights)
        {
            var pruner = new Pruner(new Cubics(), PruningKind.Complex);
            pruner.Add([1.0, 2.0], weights);
            return pruner.Finish().Rule;
        }

        var mean = PruneComplex(new Complex(1, 2), new Complex(3, -2)).IntegrateComplex(x => x[0]);
        Assert.InRange((mean - new Complex(1.75, -0.5)).Magnitude, 0, 1e-14);
        Assert.Throws<InvalidProblemException>(() => PruneComplex(new Complex(1, 2), 3));
    }

    private static QuadratureRule Prune(double[] points, double[] weights, int threads, int chunk)
    {
        var pruner = new Pruner(new Cubics(), options: new QuadratureOptions { Threads = threads });
        foreach (var (somePoints, theirWeights) in points.Chunk(chunk).Zip(weights.Chunk(chunk)))
        {
            pruner.Add(somePoints, theirWeights);
        }

        return pruner.Finish().Rule;
    }

    [Measure("x ~ Uniform(0, 1)"), Basis("polynomials(3)"), Normalize]
    private sealed partial class Cubics;
}
