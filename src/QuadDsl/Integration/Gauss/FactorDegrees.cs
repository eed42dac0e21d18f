using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// The degrees of a problem's integrands in the variables of each declared measure, as a product of Gauss rules sees them:
/// a conditional variable counts as the expression in earlier ones that it moves with.
/// </summary>
internal sealed class FactorDegrees
{
    private readonly Specification specification;
    private readonly int dimension;

    /// <summary>The outputs, the condition, the density that no rule takes in, and the variables.</summary>
    private readonly Node[] expressions;

    public FactorDegrees(MomentProblem problem)
    {
        specification = problem.Specification;
        dimension = problem.Domain.Dimension;
        Node[] variables = [.. Enumerable.Range(0, dimension).Select(Node.Variable)];
        var density = Graph.Product(problem.Product.Densities.Select(part => part.Node)).Symbol;
        foreach (var law in problem.Domain.Factors.OfType<LawMeasure>().Where(law => !law.IsIndependent))
        {
            density *= law.LocationScale?.Mass ?? 1;
            variables[law.First] = Graph.Substitute(StandIn(law).Node, i => variables[i]);
        }

        Node[] own = [.. specification.Outputs.Select(output => output.Node), problem.Product.Condition, density.Node];
        expressions = [.. Graph.Substitute(own, i => variables[i]), .. variables];
    }

    /// <summary>The degrees of the moments and of all integrands, squares included; infinite if they are no polynomials.</summary>
    public (double Moments, double All) Of(FactorMeasure factor) =>
        Combine(factor, Graph.Degrees(expressions, factor.First, factor.Count));

    /// <summary>
    /// The degree of all integrands if each function were its argument.
    /// A rule below it may see only the zeros of a polynomial.
    /// </summary>
    public double Structural(FactorMeasure factor) => Combine(factor, Graph.Fold<double>(expressions, (node, of) =>
    {
        double degree = Graph.Degree(node, of, factor.First, factor.Count);
        return double.IsFinite(degree) ? degree : Math.Max(of(node.A), Math.Max(of(node.B), of(node.C)));
    })).All;

    /// <summary>The moments of a discrete law are polynomials in its arguments, of no higher degree in each than their own.</summary>
    private static Symbol StandIn(LawMeasure law)
    {
        var own = Node.Variable(law.First).Symbol;
        return law.LocationScale is { } moving
            ? moving.Location + (moving.Scale * own)
            : own + Graph.Product(law.Axis.Arguments).Symbol;
    }

    private (double Moments, double All) Combine(FactorMeasure factor, double[] degrees)
    {
        int weight = specification.Rows.Length;
        double ofCondition = degrees[weight + 2], ofDensity = degrees[weight + 3];
        var ofVariables = degrees[^dimension..];
        double OfPolynomials(Term term) => term.Degree > 0
            ? term.Degree.Value * (term.Set == IndexSet.Tensor ? ofVariables.Sum() : ofVariables.Max())
            : 0;

        double basis = specification.Terms.Max(term =>
            Math.Max(degrees[term.Row], degrees[term.Row + term.Parts - 1]) + OfPolynomials(term));
        double measure = ofCondition > 0 ? double.PositiveInfinity : ofDensity;
        double moments = measure + basis + Math.Max(degrees[weight], degrees[weight + 1]);
        return factor is SamplesMeasure ? (0, 0) : (moments, Math.Max(moments, measure + (2 * basis)));
    }
}
