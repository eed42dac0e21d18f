namespace QuadDsl.Tests.Engine;

/// <summary>Checks on rules that use nothing of the engine but the nodes and weights.</summary>
internal static class Expect
{
    /// <summary>A positive rule with at most so many nodes.</summary>
    public static QuadratureRule Positive(ISpace space, int nodes, QuadratureOptions? options = null) =>
        Quadrature.Positive(space, options).IsPositive(nodes);

    public static QuadratureRule IsPositive(this QuadratureRule rule, int nodes)
    {
        Assert.InRange(rule.Count, 1, nodes);
        Assert.All(rule.Weights, weight => Assert.True(weight > 0));
        return rule;
    }

    /// <summary>|Σ w f − expected| ≤ tolerance · max(|expected|, Σ |w f|).</summary>
    public static QuadratureRule GivesAt(this QuadratureRule rule, double expected, Func<double[], double> f, double tolerance = 1e-12)
    {
        double[] terms = [.. Enumerable.Range(0, rule.Count).Select(m => rule.Weights[m] * f([.. rule.Node(m)]))];
        double error = Math.Abs(terms.Sum() - expected) / Math.Max(Math.Abs(expected), terms.Sum(Math.Abs));
        Assert.True(
            error <= tolerance || terms.Sum() == expected,
            $"The rule gives {terms.Sum():R}, not {expected:R}: relative error {error:0.0e0}.");
        return rule;
    }

    public static QuadratureRule Gives(this QuadratureRule rule, double expected, Func<double, double> f, double tolerance = 1e-12) =>
        rule.GivesAt(expected, x => f(x[0]), tolerance);

    public static QuadratureRule Gives(
        this QuadratureRule rule, double expected, Func<double, double, double> f, double tolerance = 1e-12) =>
        rule.GivesAt(expected, x => f(x[0], x[1]), tolerance);

    /// <summary>The sum of the weights.</summary>
    public static QuadratureRule Weighs(this QuadratureRule rule, double expected, double tolerance = 1e-12) =>
        rule.GivesAt(expected, _ => 1, tolerance);

    /// <summary>The moments of x⁰ to x^degree.</summary>
    public static QuadratureRule HasMoments(this QuadratureRule rule, int degree, Func<int, double> moment, double tolerance = 1e-12)
    {
        for (int n = 0; n <= degree; n++)
        {
            rule.Gives(moment(n), x => Math.Pow(x, n), tolerance);
        }

        return rule;
    }

    public static QuadratureRule LiesIn(this QuadratureRule rule, Func<double[], bool> inside)
    {
        for (int m = 0; m < rule.Count; m++)
        {
            double[] node = [.. rule.Node(m)];
            Assert.True(inside(node), $"Node {m} is outside: {string.Join(", ", node)}.");
        }

        return rule;
    }

    /// <summary>The problem is refused with a message that has all these parts.</summary>
    public static void Refused(ISpace space, params string[] parts)
    {
        string message = Assert.Throws<InvalidProblemException>(() => Quadrature.Positive(space)).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    /// <summary>a (a + 1) … (a + n − 1).</summary>
    public static double Rising(double a, int n) => Enumerable.Range(0, n).Aggregate(1.0, (product, k) => product * (a + k));

    public static double Factorial(int n) => Rising(1, n);

    /// <summary>E xⁿ for a standard normal variable.</summary>
    public static double NormalMoment(int n) => n % 2 == 1 ? 0 : Rising(0.5, n / 2) * Math.Pow(2, n / 2);
}
