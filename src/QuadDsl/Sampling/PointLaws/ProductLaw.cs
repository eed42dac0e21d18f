using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Sampling;

/// <summary>
/// For orthonormal product polynomials the induced law is an even mixture of the product laws φₙ² μ, so a point takes one
/// function at random and then each coordinate alone (Cohen and Migliorati, 2017). The constant function gives μ.
/// </summary>
internal sealed class ProductLaw : PointLaw
{
    private readonly ProductPolynomials polynomials;

    /// <summary>How many of the functions are in the mixture.</summary>
    private readonly int functions;

    /// <summary>For each variable, the law p[n]² μ for each power n.</summary>
    private readonly IQuantiles[][] laws;

    /// <param name="integration">The marginals, and the polynomials on them.</param>
    /// <param name="induced">Whether this is k μ, or μ itself.</param>
    public ProductLaw(IntegrationResult integration, bool induced)
    {
        polynomials = (ProductPolynomials)integration.Basis.Polynomials[0]!;
        functions = induced ? polynomials.Count : 1;
        Mass = induced ? functions : polynomials.Recurrences.Aggregate(1.0, (mass, recurrence) => mass * recurrence.Mass);

        int degree = integration.Problem.Specification.Degree;
        var marginals = integration.Problem.Product.Marginals;
        laws = new IQuantiles[marginals.Length][];
        for (int i = 0; i < laws.Length; i++)
        {
            // Variables with one marginal share its laws.
            int first = Array.IndexOf(marginals, marginals[i]);
            int powers = induced ? polynomials.Recurrences[i].Degree + 1 : 1;
            laws[i] = first < i ? laws[first] : LawsOfSquares(marginals[i]!, degree, powers);
        }
    }

    public override double Mass { get; }

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        Span<double> point = stackalloc double[laws.Length];
        for (int m = start; m < start + count; m++)
        {
            // An exponent gives its powers from the last variable back.
            var exponent = polynomials.Indices[random.NextBelow(functions)];
            for (int i = laws.Length - 1; i >= 0; i--)
            {
                int power = 0;
                if (!exponent.IsZero && exponent.Variable == i)
                {
                    power = exponent.Power;
                    exponent = polynomials.Indices[exponent.Parent];
                }

                point[i] = laws[i][power].At(random.NextUniform());
            }

            foreach (var normal in polynomials.Normals)
            {
                normal.Place(point);
            }

            points.SetColumn(m, point);
        }
    }

    private static IQuantiles[] LawsOfSquares(Marginal marginal, int degree, int powers) =>
        [.. Enumerable.Range(0, powers).Select(power => Quantiles.OfSquare(marginal, degree, power))];
}
