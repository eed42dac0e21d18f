using System.Numerics;

namespace QuadDsl.Generators.Tests;

/// <summary>The public members, on classes that the compiler itself ran the generator for.</summary>
public partial class MemberTests
{
    private const int LongestBatch = 256;

    private delegate void Batch<T>(ReadOnlySpan<double> points, Span<T> results);

    [Fact]
    public void LanesAgreeWithScalarCodeForThePapersBasis()
    {
        var space = new SingularHermite(12);
        var scalar = new Formula(space);
        AssertEveryLength<double>(1, space.Basis, point => scalar.Functions(scalar.Rows(point)), value => value);
    }

    [Fact]
    public void LanesAgreeWithScalarCodeForEveryKindOfItem()
    {
        var space = new Medley(2, 3);
        var scalar = new Formula(space);
        AssertEveryLength<Complex>(3, space.Basis, point => scalar.Functions(scalar.Rows(point)), value => value);
    }

    [Fact]
    public void LanesAgreeWithOnePointForThePapersQuantities()
    {
        var space = new SingularHermite(12);
        AssertEveryLength<double>(1, space.Christoffel, point => [space.Christoffel(point[0])], value => value, 1e-12);
        AssertEveryLength<double>(1, space.Representer, point => [space.Representer(point[0])], value => value, 1e-12);
        AssertEveryLength<double>(1, space.InducedDensity, point => [space.InducedDensity(point[0])], value => value, 1e-12);
    }

    [Fact]
    public void NamedArgumentsFollowTheMeasures()
    {
        // The orthonormal basis is 1, x and y − 1, and the functional is the value at (2, 3).
        var space = new Plane();
        Assert.Equal((3, 4), (space.Dimension, space.FunctionCount));
        Near.Equal(
            [10.25, 10.25 / 3, 8],
            [space.Christoffel(y: 4, x: 0.5), space.InducedDensity(0.5, 4), space.Representer(0.5, 4)],
            1e-12);
        double[] values = new double[4];
        space.Basis(0.5, 4, values);
        Assert.Equal([1, 0.5, 4, 4.5], values);
    }

    [Fact]
    public void AComplexSpaceHasAComplexRepresenter()
    {
        // The harmonics are orthonormal, so the representer of f(1) is Σ exp(j n (x − 1)).
        var space = new Fourier(1);
        Near.Equal(1 + Complex.FromPolarCoordinates(1, 2), space.Representer(3), 1e-12);
        Near.Equal(2, space.Christoffel(3), 1e-12);
        Assert.Equal(4, (space with { Degree = 3 }).Dimension);
    }

    [Fact]
    public void ThePapersExampleGivesAPositiveRule()
    {
        // ∫ ψ dμ, by 30-digit integration.
        var rule = Quadrature.Positive(new SingularHermite(10));
        Assert.InRange(rule.Count, 1, 10);
        Assert.All(rule.Weights, weight => Assert.True(weight > 0));
        Near.Equal(0.7617634011537661, rule.Integrate(_ => 1), 1e-12);
    }

    /// <summary>A batch of each length must match single points, and leave the entry after its results alone.</summary>
    private static void AssertEveryLength<T>(
        int variables, Batch<T> batch, Func<double[], Complex[]> single, Func<T, Complex> read, double tolerance = 1e-13)
        where T : struct
    {
        var random = new Random(1);
        double[] points = [.. Enumerable.Range(0, LongestBatch * variables).Select(_ => (4 * random.NextDouble()) - 2)];
        Complex[][] expected = [.. points.Chunk(variables).Select(single)];
        for (int count = 0; count <= LongestBatch; count++)
        {
            var results = new T[(count * expected[0].Length) + 1];
            batch(points.AsSpan(0, count * variables), results.AsSpan(..^1));
            Assert.Equal(default, results[^1]);
            for (int i = 0; i < results.Length - 1; i++)
            {
                Near.Equal(expected[i % count][i / count], read(results[i]), tolerance);
            }
        }
    }

    [Measure("x ~ Normal(0, 1)")]
    [Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
    [Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
    [Basis("hermite(n, x) for n in 1..N-3")]
    [Functional("integral(psi * f)")]
    private sealed partial class SingularHermite(int N);

    [Measure("x[1..d] ~ Uniform(-2, 2)"), Measure("t ~ Uniform(-2, 2)")]
    [Let("r = sqrt(sum(x[k]^2 for k in 1..d))")]
    [Basis("ln(r), r^t, sqrt(t), if(r < 1 and p > 0, erf(t), floor(t)), atan2(x2, x1), min(x1, t) * sign(x2)")]
    [Basis("(exp(j * n * t), t^n, (x1 + j * x2)^n, chebyshev(n, t) * laguerre(p - n, r)) for n in 0..p")]
    [Basis("jacobi(n, k, 1/2, x[k]) * product(legendre(n, x[m]) for m in 1..k) for k in 1..d for n in 1..p if n + k < 5")]
    private sealed partial class Medley(int d, int p);

    [Measure("x ~ Normal(0, 1)"), Measure("y ~ Exponential(1)"), Basis("1, x, y, x + y"), Functional("f(2, 3)")]
    private sealed partial class Plane;

    [Measure("x ~ Uniform(0, 2*pi)"), Basis("exp(j * n * x) for n in 0..Degree"), Functional("f(1)")]
    private sealed partial record Fourier(int Degree);
}
