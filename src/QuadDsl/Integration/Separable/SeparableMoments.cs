using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>Moments under a product measure as products of one-variable integrals, in any dimension and with no grid.</summary>
internal sealed class SeparableMoments
{
    private readonly ProductMeasure product;

    /// <summary>For each term's row, each part of the functional and each half of g: the products that make up the integrand.</summary>
    private readonly List<(int Term, int Part, IntegralPart Integral, Complex Unit, SeparatedProduct[] Products)> pieces = [];

    private SeparableMoments(ProductMeasure product) => this.product = product;

    /// <summary>The plan; null if an integrand does not separate.</summary>
    public static SeparableMoments? TryPlan(ProductMeasure product, Specification specification, IEnumerable<IntegralPart> integrals)
    {
        if (!product.HasAllMarginals)
        {
            return null;
        }

        // What the marginals did not take, such as a density 1 + x·y, is part of each integrand.
        var rest = Symbol.Select(product.Condition.Symbol, Graph.Product(product.Densities.Select(density => density.Node)).Symbol, 0);
        var plan = new SeparableMoments(product);
        foreach (var integral in integrals)
        {
            bool differentiates = integral.Derivative.Length > 0;
            List<(int Term, int Part, Complex Unit, Node Integrand)> wanted = [];
            var derivatives = Derivative.Of(specification.Rows, integral.Derivative);
            foreach (var (t, term) in specification.Terms.Index())
            {
                for (int part = 0; part < (term.IsComplex ? 2 : 1); part++)
                {
                    var factor = (term.Degree is null ? derivatives : specification.Rows)[term.Row + part];
                    if (term.Degree is not null && ((differentiates && !factor.IsConstant) || (product.Normals.Length > 0 && (differentiates || term.Set != IndexSet.Total))))
                    {
                        return null;
                    }

                    wanted.AddRange(new[] { (Weight: integral.Real, Unit: Complex.One), (Weight: integral.Imaginary, Unit: Complex.ImaginaryOne) }
                        .Where(half => !half.Weight.Is(0)).Select(half => (t, part, half.Unit, (rest * half.Weight.Symbol * factor.Symbol).Node)));
                }
            }

            foreach (var (entry, products) in wanted.Zip(Separation.Of(product.Pull(wanted.ConvertAll(entry => entry.Integrand)))))
            {
                if (products is null)
                {
                    return null;
                }

                plan.pieces.Add((entry.Term, entry.Part, integral, entry.Unit, products));
            }
        }

        return plan;
    }

    /// <summary>Adds the integrals. The basis's polynomials must be products in the marginals' variables.</summary>
    public void AddTo(RowMoments moments, DeclaredBasis basis, CancellationToken cancellation)
    {
        int dimension = product.Marginals.Length;
        Dictionary<(Marginal, Measures.Recurrence?, int, Node), IntegralEstimates> known = [];
        foreach (var (t, part, integral, unit, products) in pieces)
        {
            var polynomials = (ProductPolynomials?)basis.Polynomials[t];
            var first = Array.Find(basis.Functions, function => function.Term == t);
            foreach (var summand in products)
            {
                // ∫ factor · D^order p[n] for each n, for each variable.
                var tables = new IntegralEstimates[dimension];
                for (int i = 0; i < dimension; i++)
                {
                    var key = (
                        Marginal: product.Marginals[i]!,
                        Recurrence: polynomials?.Recurrences[i],
                        Order: polynomials is null ? 0 : integral.Derivative.Count(variable => variable == i),
                        Factor: summand.Factors.TryGetValue(i, out var factor) ? Graph.Substitute(factor, _ => Node.Variable(0)) : Node.One);
                    if (!known.TryGetValue(key, out tables[i]!))
                    {
                        known[key] = tables[i] = Integrate(key.Marginal, key.Recurrence, key.Order, new($"{basis.Terms[t].Text}, in {integral.Text},", key.Factor), cancellation);
                    }
                }

                Accumulate(moments, part == 0 ? first.Real : first.Imaginary, polynomials, tables, unit * summand.Coefficient * (polynomials?.Constant ?? 1));
            }
        }
    }

    private static IntegralEstimates Integrate(Marginal marginal, Measures.Recurrence? recurrence, int order, Named factor, CancellationToken cancellation)
    {
        int degree = recurrence?.Degree ?? 0;
        Symbol[] table = [1, .. new Symbol[degree]];
        recurrence?.Evaluate<Symbol>([Node.Variable(0).Symbol - recurrence.Centre], new Rows<Symbol>(table, 1, 1), degree, 1);
        var derivatives = Derivative.Of(Array.ConvertAll(table, entry => entry.Node), new int[order]);
        return Integrator.Integrate(marginal.Chart, Array.ConvertAll(derivatives, p => factor with { Node = (factor.Node.Symbol * p.Symbol).Node }), degree, cancellation);
    }

    private static void Accumulate(RowMoments moments, int firstRow, ProductPolynomials? polynomials, IntegralEstimates[] tables, Complex coefficient)
    {
        var powers = new int[tables.Length];
        for (int k = 0; k < (polynomials?.Count ?? 1); k++)
        {
            Array.Clear(powers);
            foreach (var index in polynomials?.Indices.Powers(k) ?? [])
            {
                powers[index.Variable] = index.Power;
            }

            double value = 1, magnitude = 1, error = 0;
            for (int i = 0; i < tables.Length; i++)
            {
                (value, magnitude, error) = (value * tables[i][powers[i]], magnitude * tables[i].Magnitudes[powers[i]], error + tables[i].RelativeError(powers[i]));
            }

            moments.Values[firstRow + k] += coefficient * value;
            moments.Magnitudes[firstRow + k] += coefficient.Magnitude * magnitude;
            moments.Error = Math.Max(moments.Error, error);
        }
    }
}
