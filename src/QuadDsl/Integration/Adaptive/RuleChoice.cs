using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>The rules that one run of the integrator applies on its panels, and what their difference says of the error.</summary>
internal sealed class RuleChoice
{
    // Gauss nodes of the Kronrod rule: for a rough pass; where each axis multiplies the cost; otherwise; and at most.
    // Each is one less than a multiple of four, so that the Kronrod nodes nearly fill whole vectors.
    private const int Rough = 7;
    private const int Economical = 11;
    private const int Usual = 15;
    private const int Highest = 39;

    // A run with a larger tolerance only looks for the shape of the measure.
    private const double RoughTolerance = 1e-10;

    // With an exponent that varies by this times the square of the number of nodes, they lie within four deviations
    // of one another on a Gaussian, and the first lies within one decay length of a layer.
    public const double VariationPerSquaredNode = 0.4;

    // Where the integrand is analytic, the Kronrod rule's error is about the 3/2 power of the Gauss rule's. The factor is QUADPACK's.
    private const double SharpeningFactor = 200;

    /// <summary>The least share of the difference between the rules that the error is taken to be.</summary>
    private readonly double leastShare;

    public RuleChoice(ChartExpressions expressions, Integrand integrand, double tolerance, int leastOrder, bool hasExponentials)
    {
        var chart = expressions.Chart;
        int continuous = chart.Axes.Count(axis => !axis.IsDiscrete);
        int usual = continuous <= 1 ? Usual : tolerance > RoughTolerance ? Rough : continuous > 2 && !hasExponentials ? Economical : Usual;
        int gaussNodes = Math.Max(leastOrder / 2, Math.Clamp((integrand.Degree / 2) + 2, usual, Highest));
        Kronrod = KronrodRule.Extending(gaussNodes | 3);
        MostVariation = VariationPerSquaredNode * Math.Pow(Kronrod.Rule.Nodes.Length, 2);

        // On a line the plain difference costs little. Each further axis makes it dearer, and is trusted a digit further.
        leastShare = continuous <= 1 ? 1 : continuous == 2 ? 1e-2 : 1e-3;
        double degree = continuous > 1 ? InnermostDegree(expressions, integrand) : double.PositiveInfinity;
        if (degree < 2 * Kronrod.Rule.Nodes.Length)
        {
            ExactOnInnermost = Gauss.Legendre(Math.Max(leastOrder, Gauss.NodesFor((int)degree) + 1));
        }
    }

    public KronrodRule Kronrod { get; }

    /// <summary>A rule with no error on the innermost axis, if the integrand is a polynomial along it between its breaks.</summary>
    public Gauss? ExactOnInnermost { get; }

    /// <summary>How much an exponent may vary along one panel.</summary>
    public double MostVariation { get; }

    /// <summary>The error of the Kronrod rule on a panel, from its difference with the Gauss rule.</summary>
    public double ErrorOf(double difference, double magnitude, Panel panel) => panel.IsEnd || difference == 0
        ? difference
        : difference * Math.Clamp(Math.Sqrt(SharpeningFactor * difference / magnitude), leastShare, 1);

    private static double InnermostDegree(ChartExpressions expressions, Integrand integrand)
    {
        int variable = expressions.Chart.VariableCount - 1;
        double ofCoordinates = Graph.Degrees(expressions.Chart.Coordinates, variable, 1).Sum();
        var degrees = Graph.Degrees([expressions.Density, .. expressions.Outputs], variable, 1);
        double OfOutput(int? output) => output is int place ? degrees[1 + place] : 0;
        return degrees[0] + integrand.Shapes.Max(shape =>
            OfOutput(shape.First) + OfOutput(shape.Second) + (shape.Degree > 0 ? shape.Degree * ofCoordinates : 0));
    }
}
