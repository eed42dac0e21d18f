using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

public partial class NestedTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EachLevelKeepsTheNodesOfTheLast(int seed)
    {
        var options = new QuadratureOptions { Seed = seed };
        var rule = Quadrature.Positive(new Triangle(2), options);
        foreach (int p in new[] { 4, 7, 8 })
        {
            var next = Quadrature.Nested(new Triangle(p), rule, options).IsPositive(rule.Count + ((p + 1) * (p + 2) / 2) - 1);
            Assert.Subset(Points(next), Points(rule));
            Assert.All(
                Enumerable.Range(0, p + 1),
                a => next.Gives(Factorial(a) * Factorial(p - a) / Factorial(p + 2), (x, y) => Math.Pow(x, a) * Math.Pow(y, p - a)));
            rule = next;
        }
    }

    [Fact]
    public void AGaussRuleIsRaisedUnderAnUnboundedLaw()
    {
        var gauss = Quadrature.Minimal(new Normal(7));
        var rule = Quadrature.Nested(new Normal(24), gauss).IsPositive(gauss.Count + 25).HasMoments(24, NormalMoment);
        Assert.Subset(rule.Nodes.ToHashSet(), gauss.Nodes.ToHashSet());
    }

    [Fact]
    public void ARuleThatIsExactAlreadyGainsNoNodes()
    {
        var rule = Quadrature.Minimal(new Triangle(5));
        Assert.Equal(rule.Count, Quadrature.Nested(new Triangle(5), rule).Count);
        Assert.Equal(rule.Count, Quadrature.Nested(new Triangle(3), rule).Count);
    }

    [Fact]
    public void ForeignNodesAreRefused()
    {
        var line = Quadrature.Positive(new Normal(9));
        string Refusal(ISpace space) => Assert.Throws<InvalidProblemException>(() => Quadrature.Nested(space, line)).Message;
        Assert.Contains("variables", Refusal(new Triangle(3)), StringComparison.Ordinal);
        Assert.Contains("outside the domain", Refusal(new Unit()), StringComparison.Ordinal);
    }

    private static HashSet<(double, double)> Points(QuadratureRule rule) => [.. rule.Nodes.Chunk(2).Select(node => (node[0], node[1]))];

    [Measure("(x, y) ~ Simplex()"), Basis("polynomials(p)")]
    private sealed partial class Triangle(int p);

    [Measure("x ~ Normal(0, 1)"), Basis("polynomials(p)")]
    private sealed partial class Normal(int p);

    [Measure("x ~ Uniform(0, 1)"), Basis("polynomials(12)")]
    private sealed partial class Unit;
}
