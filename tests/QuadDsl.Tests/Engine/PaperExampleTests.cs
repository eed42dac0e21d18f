using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>The numerical example of Bělík, Narayan and Turnage.</summary>
public partial class PaperExampleTests
{
    [Fact]
    public void EverySeedGivesAPositiveRuleAtSixty()
    {
        var space = new SingularHermite(60);
        var moments = IndependentMoments(60);
        for (int seed = 1; seed <= 100; seed++)
        {
            var rule = Positive(space, 60, new() { Seed = seed });
            Assert.Equal(RuleRoute.NonnegativeSolve, rule.Evidence.Route);
            Assert.All(Enumerable.Range(0, 60), n => rule.Gives(moments[n], x => Function(n, x)));
        }
    }

    [Fact]
    public void ThePapersRouteIsTriedFirst()
    {
        var space = new SingularHermite(4);
        var routes = Enumerable.Range(1, 40).Select(seed => Positive(space, 4, new() { Seed = seed }).Evidence.Route).ToHashSet();
        Assert.Equal([RuleRoute.LeastSquares, RuleRoute.NonnegativeSolve], routes.Order());
    }

    [Theory]
    [InlineData(Sampler.Standard)]
    [InlineData(Sampler.Induced)]
    [InlineData(Sampler.Mixture)]
    public void EverySamplerGivesExactRules(Sampler sampler)
    {
        var space = new SingularHermite(10);
        var moments = IndependentMoments(10);
        var options = new QuadratureOptions { Sampler = sampler, Samples = 500 };
        var intermediate = Quadrature.Intermediate(space, options);
        Assert.Equal(500, intermediate.Count);
        foreach (var rule in new[] { intermediate, Positive(space, 10, options), Quadrature.Signed(space, options) })
        {
            Assert.All(Enumerable.Range(0, 10), n => rule.Gives(moments[n], x => Function(n, x)));
        }
    }

    [Fact]
    public void ASeedFixesTheRule()
    {
        double[] Weights(long seed, int threads) =>
            [.. Quadrature.Positive(new SingularHermite(20), new() { Seed = seed, Threads = threads }).Weights];
        Assert.Equal(Weights(7, 1), Weights(7, 4));
        Assert.NotEqual(Weights(7, 1), Weights(8, 1));
    }

    [Fact]
    public void TheRepresenterIsTheFunctionalsWeight()
    {
        var space = new SingularHermite(60);
        Assert.All(new[] { -2.2, 0.3, 1.001, 3.0 }, x => Assert.Equal(Function(1, x), space.Representer(x), 1e-10));
        Assert.Equal(space.Christoffel(2.5) / 60, space.InducedDensity(2.5), 1e-14);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        QuadratureOptions[] options =
        [
            new() { Theta = 0 },
            new() { Samples = 0 },
            new() { Samples = int.MaxValue },
            new() { Tolerance = -1 },
            new() { Threads = 0 },
            new() { Samples = 9 },
        ];
        Assert.All(options, each => Assert.Throws<InvalidProblemException>(() => Quadrature.Intermediate(new SingularHermite(10), each)));
        Assert.Throws<NoRuleException>(() => Quadrature.Positive(new SingularHermite(10), new() { Tolerance = 1e-30 }));
    }

    [Fact]
    public void ACancelledSetUpCanBeTriedAgain()
    {
        var space = new SingularHermite(10);
        Assert.ThrowsAny<OperationCanceledException>(() => Quadrature.Positive(space, new() { Cancellation = new(canceled: true) }));
        Positive(space, 10);
    }

    /// <summary>The basis, with the Hermite polynomials orthonormal.</summary>
    private static double Function(int n, double x) => n < 3 ? Singular(n, x, 0) : Hermite(n - 2, x);

    private static double Hermite(int degree, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            double next = ((x * current) - (Math.Sqrt(k) * previous)) / Math.Sqrt(k + 1);
            previous = current;
            current = next;
        }

        return current;
    }

    private static double Singular(int n, double anchor, double offset)
    {
        double Distance(double to) => Math.Abs(anchor - to + offset);
        return n switch
        {
            0 => 1,
            1 => Math.Pow(Distance(-0.5) * Distance(0.5), 0.49),
            _ => Math.Pow(Distance(-1) * Distance(0) * Distance(1), -0.24),
        };
    }

    /// <summary>The moments by the tanh–sinh rule on each half-unit of [−16, 16].</summary>
    private static double[] IndependentMoments(int size)
    {
        const double Step = 1.0 / 16;
        var moments = new double[size];
        for (double left = -16; left < 16; left += 0.5)
        {
            for (double t = -4; t <= 4; t += Step)
            {
                double gap = 0.5 / (1 + Math.Exp(Math.PI * Math.Sinh(Math.Abs(t))));
                var (anchor, offset) = t < 0 ? (left, gap) : (left + 0.5, -gap);
                double x = anchor + offset;
                double weight = Step * Math.PI * Math.Cosh(t) * gap * (1 - (2 * gap)) * Math.Exp(-x * x / 2) / Math.Sqrt(Math.Tau);
                for (int n = 0; n < size; n++)
                {
                    moments[n] += weight * Singular(1, anchor, offset) * (n < 3 ? Singular(n, anchor, offset) : Function(n, x));
                }
            }
        }

        return moments;
    }

    [Measure("x ~ Normal(0, 1)")]
    [Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
    [Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
    [Basis("hermite(n, x) for n in 1..N-3")]
    [Functional("integral(psi * f)")]
    private sealed partial class SingularHermite(int N);
}
