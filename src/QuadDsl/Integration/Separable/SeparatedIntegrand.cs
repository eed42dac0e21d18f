using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Integration;

/// <summary>An integrand as a sum of products of functions of one variable.</summary>
/// <param name="Products">The products, in the marginals' variables.</param>
/// <param name="Cancellation">About how many times larger the products are than their sum.</param>
internal sealed record SeparatedIntegrand(SeparatedProduct[] Products, double Cancellation)
{
    // Cancellation is measured at so many points, to a digit.
    private const int Probes = 48;
    private const double OneDigit = 0.1;

    // A marginal is centred between these quantiles, and reaches to those that leave out the second share.
    private const double Quartile = 0.25;
    private const double OuterShare = 1e-15;

    /// <summary>Null if it does not separate.</summary>
    /// <param name="product">The measure.</param>
    /// <param name="integrand">An expression in the user's variables.</param>
    public static SeparatedIntegrand? Of(ProductMeasure product, Node integrand)
    {
        var whole = product.Pull([integrand])[0];
        static bool IsMixedSum(Node node) => node.First < node.Last && node.Operation is Operation.Add or Operation.Subtract;
        if (!Graph.Order([whole]).Exists(IsMixedSum))
        {
            return Separation.Of([whole])[0] is { } single ? new SeparatedIntegrand(single, Cancellation: 1) : null;
        }

        // Whether it separates does not depend on the constants, and that is known sooner than where the marginals lie.
        if (!Separation.IsSeparable(whole))
        {
            return null;
        }

        var laws = Graph.Variables(whole).ToDictionary(i => i, i => product.Marginals[i]!.RoughQuantiles);
        var centred = Recentring.Of([whole], i => Centred(i, laws[i]), mayRewrite: node => node.First < node.Last)[0];
        return Separation.Of([centred])[0] is { } products ? new SeparatedIntegrand(products, Measure(whole, products, laws)) : null;
    }

    private static CentredVariable Centred(int index, IQuantiles? law)
    {
        var x = Node.Variable(index);
        if (law is null)
        {
            return new CentredVariable(x, Centre: 0, x, double.PositiveInfinity);
        }

        double centre = new Interval(law.At(Quartile), law.At(1 - Quartile)).Simplest();
        double radius = Math.Max(centre - law.At(OuterShare), law.At(1 - OuterShare) - centre);
        return new CentredVariable(x, centre, (x.Symbol - centre).Node, radius);
    }

    /// <summary>Compares the sizes at some points of the measure. One of infinite mass has no typical points, and is given none.</summary>
    private static double Measure(Node whole, SeparatedProduct[] products, Dictionary<int, IQuantiles?> laws)
    {
        if (products.Length < 2 || laws.ContainsValue(null))
        {
            return 1;
        }

        var sizes = products.Select(product => Symbol.Abs(product.Coefficient * Graph.Product(product.Factors.Values).Symbol));
        var bound = new Tape(sizes.Aggregate((a, b) => a + b).Node);
        var value = new AccurateTape(whole);
        var random = new RandomStream(seed: 0, stream: 0);
        var point = new double[whole.Last + 1];
        double ofProducts = 0, ofSum = 0;
        for (int m = 0; m < Probes; m++)
        {
            foreach (var (i, law) in laws)
            {
                point[i] = law!.At(random.NextUniform());
            }

            ofProducts += bound.At(point)[0].Value;
            ofSum += Math.Abs(value.Values(point, OneDigit)[0].Value);
        }

        // A sum that is zero throughout, as sin² + cos² − 1 is, is measured against its terms.
        return ofSum > 0 ? Math.Max(1, ofProducts / ofSum) : 1;
    }
}
