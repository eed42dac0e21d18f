using System.Numerics;
using MathNet.Numerics.Distributions;
using QuadDsl.Tests.Kernels;

namespace QuadDsl.Tests.Pruning;

public sealed partial class PrunerTests
{
    private static readonly QuadratureOptions OneThread = new() { Threads = 1 };

    public static TheoryData<string> Clouds => [.. PointClouds.Kinds];

    [Theory]
    [MemberData(nameof(Clouds))]
    public void KeepsEveryMonomialMoment(string cloud)
    {
        foreach (var (count, degree) in new[] { (1, 3), (7, 1), (50, 10), (900, 0), (3000, 10), (70_000, 4) })
        {
            var points = PointClouds.Of(cloud, count, new Random(count));
            var result = Quadrature.Prune(new Plane(degree), points);
            int rank = cloud switch
            {
                "one point" => 1,
                "duplicates" => 9,
                "line" => degree + 1,
                "circle" => (2 * degree) + 1,
                _ => int.MaxValue,
            };
            Assert.InRange(result.Rule.Count, 1, Math.Min(rank, (degree + 1) * (degree + 2) / 2));
            Assert.All(result.Rule.Weights, weight => Assert.True(weight > 0));
            Assert.Equal(result.Indices.Distinct().Order(), result.Indices);
            Assert.InRange(PointClouds.MonomialError(points, result, degree), 0, 1e-12);
            Assert.Equal((RuleRoute.Pruning, count), (result.Rule.Evidence.Route, result.Rule.Evidence.Samples));
        }
    }

    [Theory]
    [InlineData("uniform", 20, 0, 1, 0, 1)]
    [InlineData("map", 10, 500_000, 30, 5_400_000, 20)]
    public void LanesKeepChebyshevMomentsThatMonomialsWouldLose(string cloud, int degree, double x0, double width, double y0, double height)
    {
        var points = PointClouds.Of(cloud, 4000, new Random(1));
        var result = Quadrature.Prune(new Plane(degree), points);
        double InX(int k, double x) => Math.Cos(k * Math.Acos((x - x0) / width));
        double InY(int k, double y) => Math.Cos(k * Math.Acos((y - y0) / height));
        Assert.InRange(PointClouds.Error(points, result, degree, InX, InY), 0, 1e-12);
    }

    [Theory]
    [InlineData(3400)]
    [InlineData(40_000)]
    public void SparseTailsAndGapsKeepABoundedPolynomial(int count)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            double LongTail() => LogNormal.Sample(random, 0, 1);
            double SparseGap() => random.Next(1000) == 0 ? 100 * random.NextDouble() : (100 * random.Next(2)) + random.NextDouble();
            double[] points = [.. Enumerable.Range(0, count).Select(_ => seed % 2 == 0 ? LongTail() : SparseGap())];
            double end = points.Max();
            double Chebyshev(double x) => Math.Cos(50 * Math.Acos((2 * x / end) - 1));
            Assert.Equal(points.Average(Chebyshev), Quadrature.Prune(new Line(50), points).Rule.Integrate(Chebyshev), 1e-12);
        }
    }

    [Fact]
    public void TheResultIgnoresThreadsAndChunks()
    {
        // Enough blocks for a merge below the last.
        var random = new Random(1);
        double[] points = [.. Enumerable.Range(0, 8_400_000).Select(_ => random.NextDouble())];
        var whole = Quadrature.Prune(new Plane(6), new PointSet(2, points), options: OneThread);
        var pruner = new Pruner(new Plane(6), options: new QuadratureOptions { Threads = 3 });
        int done = 0;
        while (done < points.Length)
        {
            int length = Math.Min(points.Length - done, 2 * random.Next(50_000));
            pruner.Add(points.AsSpan(done, length));
            done += length;
        }

        var chunked = pruner.Finish();
        Assert.Equal(whole.Indices.ToArray(), chunked.Indices);
        Assert.Equal(whole.Rule.Weights.ToArray(), chunked.Rule.Weights);
        double mean = points.Chunk(2).Average(point => Math.Pow(point[0] * point[1], 3));
        Assert.Equal(mean, whole.Rule.Integrate((x, y) => Math.Pow(x * y, 3)), 1e-13);
    }

    [Fact]
    public void ShardsOfUnequalSizeMerge()
    {
        var points = PointClouds.Of("normal", 9000, new Random(1));
        var union = new Pruner(new Plane(8));
        List<long> places = [];
        foreach (var (first, count) in new[] { (0, 10), (10, 2000), (2010, 6990) })
        {
            var shard = new Pruner(new Plane(8));
            shard.Add(points.Coordinates.Span.Slice(2 * first, 2 * count));
            var part = shard.Finish(defaultWeight: 1.0 / points.Count);
            union.Add(part.Rule.Nodes.AsSpan(), part.Rule.Weights.AsSpan());
            places.AddRange(part.Indices.Select(index => first + index));
        }

        var merged = union.Finish();
        Assert.InRange(merged.Rule.Count, 1, 45);
        var inWholeInput = new PrunedRule([.. merged.Indices.Select(index => places[(int)index])], merged.Rule);
        Assert.InRange(PointClouds.MonomialError(points, inWholeInput, 8), 0, 1e-12);
    }

    [Theory]
    [MemberData(nameof(CaratheodoryLanesTests.Kinds), MemberType = typeof(CaratheodoryLanesTests))]
    public void PlainRowsKeepTheirSum(string kind)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var (values, sizes, rank) = CaratheodoryLanesTests.Case(kind, random);
            double[] original = [.. sizes.Select(size => seed % 2 == 1 && random.Next(3) == 0 ? -size : size)];
            double[] weights = new double[sizes.Length];
            var result = Quadrature.Prune(values.Dense().Transpose(), original, seed % 2 == 1 ? PruningKind.Signed : PruningKind.Positive);
            foreach (var (index, weight) in result.Indices.Zip(result.Rule.Weights))
            {
                Assert.Equal(Math.Sign(original[index]), Math.Sign(weight));
                weights[index] = weight;
            }

            Assert.InRange(result.Rule.Count, 0, rank);
            Assert.InRange(values.MomentError(original, weights), 0, 1e-12);
        }
    }

    [Theory]
    [InlineData(PruningKind.Positive, 52)]
    [InlineData(PruningKind.Signed, 52)]
    [InlineData(PruningKind.Complex, 46)]
    public void LanesKeepAMixedBasis(PruningKind kind, int nodes)
    {
        var random = new Random(1);
        double[] Draw() => [random.NextDouble(), random.NextDouble(), random.NextDouble()];
        double[][] points = [.. Enumerable.Range(0, 5000).Select(_ => Draw())];
        Complex[] weights = [.. points.Select(point => kind switch
        {
            PruningKind.Positive => point[0],
            PruningKind.Signed => point[0] - 0.3,
            _ => Complex.FromPolarCoordinates(point[1], 9 * point[0]),
        })];
        var pruner = new Pruner(new Mixed(), kind);
        if (kind == PruningKind.Complex)
        {
            pruner.Add([.. points.SelectMany(point => point)], weights);
        }
        else
        {
            pruner.Add([.. points.SelectMany(point => point)], [.. weights.Select(weight => weight.Real)]);
        }

        var rule = pruner.Finish().Rule;
        Assert.Equal(nodes, rule.Count);
        Func<double[], Complex>[] functions =
        [
            p => Math.Pow(p[0] * p[1] * p[2], 2),
            p => Math.Exp(p[0]) * p[1] * p[2],
            p => Math.Exp(p[0]) * Math.Pow(p[2], 3),
            p => Complex.FromPolarCoordinates(p[0], 5 * p[1]),
            p => Complex.FromPolarCoordinates(1, 7 * p[2]),
            p => Complex.FromPolarCoordinates(1, 7 * p[0]),
        ];
        Complex Sum(Func<double[], Complex> f) => points.Zip(weights, (p, w) => w * f(p)).Aggregate(Complex.Add);
        Assert.All(functions, f => Assert.InRange((Sum(f) - rule.IntegrateComplex(p => f([.. p]))).Magnitude, 0, 1e-13 * points.Length));
    }

    [Fact]
    public void ComplexRowsKeepTheirSum()
    {
        var random = new Random(1);
        Complex[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Complex.FromPolarCoordinates(random.NextDouble(), 7 * random.NextDouble()))];
        Complex[] rows = Draw(5 * 70_000);
        Complex[] weights = Draw(70_000);
        var pruner = new Pruner(5, PruningKind.Complex);
        pruner.Add(rows, weights);
        var result = pruner.Finish();
        Assert.Equal(5, result.Rule.Count);
        for (int k = 0; k < 5; k++)
        {
            Complex KeptWeight(int i) => new(result.Rule.Weights[i], result.Rule.ImaginaryWeights[i]);
            var kept = result.Indices.Select((index, i) => KeptWeight(i) * rows[(5 * index) + k]).Aggregate(Complex.Add);
            var whole = weights.Select((weight, m) => weight * rows[(5 * m) + k]).Aggregate(Complex.Add);
            Assert.InRange((whole - kept).Magnitude, 0, 1e-14 * weights.Length);
        }
    }

    [Theory]
    [InlineData(double.NaN, 1, "Row 40001 (counting from 0): y is NaN")]
    [InlineData(1, double.PositiveInfinity, "Row 40001 (counting from 0): the weight is Infinity")]
    [InlineData(1, -0.5, "Row 40001 (counting from 0): the weight is negative, -0.5")]
    [InlineData(-2, 1, "Row 40001 (counting from 0): ln(y) has no finite value at x = 1, y = -2")]
    public void TheFirstBadRowIsNamed(double y, double weight, string message)
    {
        double[] points = [.. Enumerable.Repeat(1.0, 400_000)], weights = [.. Enumerable.Repeat(1.0, 200_000)];
        points[80_003] = y;
        weights[40_001] = weight;

        // Neither a later bad row is named, nor an earlier one that is undefined but has no weight.
        points[300_000] = double.NaN;
        points[80_001] = -1;
        weights[40_000] = 0;
        var pruner = new Pruner(new Logarithm());
        var error = Assert.Throws<InvalidProblemException>(() =>
        {
            pruner.Add(points, weights);
            pruner.Finish();
        });
        Assert.StartsWith(message, error.Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => pruner.Finish());
    }

    [Fact]
    public void MisuseIsRefusedAndLosesNothing()
    {
        static void Refused(string cause, Action action) =>
            Assert.Contains(cause, Assert.Throws<InvalidProblemException>(action).Message, StringComparison.Ordinal);
        var pruner = new Pruner(2);
        Refused("no points", () => pruner.Finish());
        pruner.Add([1.0, 2]);
        Refused("whole rows", () => pruner.Add([1.0, 2, 3]));
        Refused("2 weights", () => pruner.Add([1.0, 2], [1.0, 2]));
        Refused("for all or for none", () => pruner.Add([1.0, 2], [1.0]));
        Refused("kind Complex", () => pruner.Add([1.0, 2], [Complex.One]));
        Refused("default weight", () => pruner.Finish(0));
        Assert.Equal([1.0], pruner.Finish().Rule.Weights.ToArray());

        Refused("limit of 10000", () => _ = new Pruner(new Plane(1_000_000_000)));
        Refused("from 1 to", () => _ = new Pruner(0));
        Refused("one thread", () => _ = new Pruner(1, options: new QuadratureOptions { Threads = 0 }));
        Refused("2 variables", () => Quadrature.Prune(new Plane(1), new PointSet(1, new double[2])));
        Refused("overflows", () => Quadrature.Prune(new Plane(0), new PointSet(2, new double[20], Enumerable.Repeat(1e308, 10).ToArray())));
    }

    [Fact]
    public void NoWeightGivesNoNodesAndAWarning()
    {
        var rule = Quadrature.Prune(new Line(3), new PointSet(1, new double[5], new double[5])).Rule;
        Assert.Equal((0, 1), (rule.Count, rule.Evidence.Warnings.Length));
    }

    [Fact]
    public void ARuleThatMissesTheToleranceIsNotReturned()
    {
        var points = PointClouds.Of("normal", 2000, new Random(1));
        var options = new QuadratureOptions { Tolerance = 1e-19 };
        Assert.Throws<NoRuleException>(() => Quadrature.Prune(new Plane(8), points, options: options));
    }

    [Fact]
    public void CancellationStopsTheWork()
    {
        var points = PointClouds.Of("normal", 10, new Random(1));
        var options = new QuadratureOptions { Cancellation = new CancellationToken(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => Quadrature.Prune(new Plane(2), points, options: options));
    }

    [Measure("x ~ Uniform(0, 1)")]
    [Basis("polynomials(Degree)")]
    internal sealed partial class Line(int Degree);

    [Measure("x ~ Uniform(0, 1)")]
    [Measure("y ~ Uniform(0, 1)")]
    [Basis("polynomials(Degree)")]
    internal sealed partial class Plane(int Degree);

    [Measure("x ~ Uniform(0, 1)")]
    [Measure("y ~ Uniform(0, 1)")]
    [Basis("1, ln(y)")]
    internal sealed partial class Logarithm;

    /// <summary>27 + 13 real functions and 4 + 2 complex ones.</summary>
    [Measure("(x, y, z) ~ Simplex()")]
    [Basis("polynomials(2, tensor), exp(x) * polynomials(3, hyperbolic), exp(5*j*y) * polynomials(1), exp(7*j*z), exp(7*j*x)")]
    internal sealed partial class Mixed;
}
