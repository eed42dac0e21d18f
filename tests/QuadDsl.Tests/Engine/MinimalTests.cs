using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

public partial class MinimalTests
{
    private static readonly QuadratureOptions Quick = new() { Effort = 1 };

    [Fact]
    public void FindsGaussLegendre()
    {
        var rule = Quadrature.Minimal(new Interval(5)).IsPositive(3);
        Assert.Equal([-Math.Sqrt(0.6), 0, Math.Sqrt(0.6)], rule.Nodes, (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal((RuleRoute.NodeElimination, 6, 3), (rule.Evidence.Route, rule.Evidence.Dimension, rule.EstimatedLeastCount));
        Quadrature.Minimal(new Interval(59)).IsPositive(30).HasMoments(59, n => n % 2 == 0 ? 2.0 / (n + 1) : 0);
    }

    [Fact]
    public void FindsGaussHermite() => Quadrature.Minimal(new Hermite()).IsPositive(15).HasMoments(29, NormalMoment);

    [Fact]
    public void FindsAGeneralisedGaussRule()
    {
        var rule = Quadrature.Minimal(new Logarithmic()).IsPositive(6).HasMoments(5, n => 1.0 / (n + 1));
        Assert.All(Enumerable.Range(0, 6), n => rule.Gives(-1.0 / ((n + 1) * (n + 1)), x => Math.Log(x) * Math.Pow(x, n)));
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e20)]
    public void IgnoresTheFunctionalsScale(double scale) =>
        Quadrature.Minimal(new Scaled(scale)).IsPositive(4).HasMoments(7, n => scale / (n + 1));

    [Fact]
    public void WorksAcrossAJump() =>
        Quadrature.Minimal(new Jump()).IsPositive(6).Gives((1 - Math.Pow(3, -6)) / 6, x => x > 1.0 / 3 ? Math.Pow(x, 5) : 0);

    [Fact]
    public void WorksOnAComplexBasis() =>
        Quadrature.Minimal(new Fourier(), Quick).IsPositive(9).Weighs(1).Gives(0, x => Math.Cos((8 * x) + 1));

    [Fact]
    public void MatchesTheTablesOnATriangle()
    {
        var rule = Quadrature.Minimal(new Triangle(10)).IsPositive(25).LiesIn(x => x[0] >= 0 && x[1] >= 0 && x[0] + x[1] <= 1);
        Assert.All(
            Enumerable.Range(0, 11),
            a => rule.Gives(Factorial(a) * Factorial(10 - a) / Factorial(12), (x, y) => Math.Pow(x, a) * Math.Pow(y, 10 - a)));
    }

    [Fact]
    public void StaysOnASphere() => Quadrature.Minimal(new Sphere(), Quick).IsPositive(14)
        .LiesIn(x => Math.Abs(x.Sum(c => c * c) - 1) < 1e-14).GivesAt(4 * Math.PI / 5, x => Math.Pow(x[2], 4));

    [Fact]
    public void StaysOutOfAHole() => Quadrature.Minimal(new Holed(), Quick).IsPositive(13)
        .LiesIn(x => double.Hypot(x[0], x[1]) >= 0.5 && x.All(c => Math.Abs(c) <= 1)).Weighs(4 - (Math.PI / 4));

    [Fact]
    public void MovesOnlyTheContinuousVariables() => Quadrature.Minimal(new HalfDiscrete(), Quick).IsPositive(9)
        .LiesIn(x => double.IsInteger(x[0])).Gives(2.0 / 4, (n, y) => n * y * y * y);

    [Fact]
    public void SaysThatAtomsCannotMove()
    {
        var rule = Quadrature.Minimal(new Dice()).IsPositive(4).LiesIn(x => double.IsInteger(x[0]));
        Assert.Contains("discrete", Assert.Single(rule.Evidence.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void DoesNotDependOnTheThreadCount()
    {
        static double[] Nodes(int threads) => [.. Quadrature.Minimal(new Triangle(6), new() { Threads = threads }).Nodes];
        Assert.Equal(Nodes(1), Nodes(4));
    }

    [Fact]
    public void ACancelledSearchReturnsItsBestRule()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Watcher(report =>
        {
            if (report.Stage.StartsWith("Down to 4", StringComparison.Ordinal))
            {
                stop.Cancel();
            }
        });
        var options = new QuadratureOptions { Threads = 1, Cancellation = stop.Token, Progress = progress };
        var rule = Quadrature.Minimal(new Triangle(10), options).IsPositive(49).Weighs(0.5);
        Assert.InRange(rule.Count, 40, 49);
        Assert.Contains("cancelled", Assert.Single(rule.Evidence.Warnings), StringComparison.Ordinal);
    }

    private sealed class Watcher(Action<QuadratureProgress> see) : IProgress<QuadratureProgress>
    {
        public void Report(QuadratureProgress value) => see(value);
    }

    [Measure("x ~ Lebesgue(-1, 1)"), Basis("polynomials(p)")]
    private sealed partial class Interval(int p);

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(7)"), Functional("scale * integral(f)")]
    private sealed partial class Scaled(double scale);

    [Measure("x ~ Normal(0, 1)"), Basis("polynomials(29)")]
    private sealed partial class Hermite;

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(5), ln(x) * polynomials(5)")]
    private sealed partial class Logarithmic;

    [Measure("x ~ Lebesgue(0, 1)"), Basis("polynomials(5), if(x > 1/3, 1, 0) * polynomials(5)")]
    private sealed partial class Jump;

    [Measure("x ~ Uniform(0, 2 * pi)"), Basis("exp(j * n * x) for n in 0..8")]
    private sealed partial class Fourier;

    [Measure("(x, y) ~ Simplex()"), Basis("polynomials(p)")]
    private sealed partial class Triangle(int p);

    [Measure("(x, y, z) ~ Sphere(1)"), Basis("polynomials(5)")]
    private sealed partial class Sphere;

    [Measure("x ~ Lebesgue(-1, 1)"), Measure("y ~ Lebesgue(-1, 1)"), Where("x^2 + y^2 >= 1/4"), Basis("polynomials(6)")]
    private sealed partial class Holed;

    [Measure("n ~ DiscreteUniform(1, 3)"), Measure("y ~ Uniform(0, 1)"), Basis("polynomials(4)")]
    private sealed partial class HalfDiscrete;

    [Measure("x ~ DiscreteUniform(1, 6)"), Basis("polynomials(3)")]
    private sealed partial class Dice;
}
