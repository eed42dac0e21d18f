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
    // Products that cancel by more than this factor lose digits that adaptive integration would keep.
    private const double MostCancellation = 100;

    private readonly ProductMeasure product;
    private readonly List<Piece> pieces = [];
    private readonly Dictionary<TableKey, IntegralEstimates> tables = [];

    private SeparableMoments(ProductMeasure product) => this.product = product;

    /// <summary>The products that make up all integrands, apart from the polynomials.</summary>
    public IEnumerable<(string Name, SeparatedProduct Product)> Products =>
        pieces.SelectMany(piece => piece.Integrand.Products.Select(product => (piece.Name, product)));

    /// <summary>The plan; null if an integrand does not separate, or only at a loss that another method avoids.</summary>
    public static SeparableMoments? TryPlan(MomentProblem problem)
    {
        var plan = new SeparableMoments(problem.Product);
        if (!problem.Product.HasAllMarginals
            || !problem.Specification.Integrals.TrueForAll(integral => plan.TryAdd(problem.Specification, integral)))
        {
            return null;
        }

        bool cancels = plan.pieces.Exists(piece => !(piece.Integrand.Cancellation <= MostCancellation));
        return cancels && AdaptiveMethod.IsAffordable(problem.Domain) ? null : plan;
    }

    /// <summary>Adds the integrals. The basis's polynomials must be products in the marginals' variables.</summary>
    public void AddTo(RowMoments moments, DeclaredBasis basis, CancellationToken cancellation)
    {
        foreach (var piece in pieces)
        {
            var polynomials = (ProductPolynomials?)basis.Polynomials[piece.Term];
            var first = Array.Find(basis.Functions, function => function.Term == piece.Term);
            var sums = new Sums(polynomials?.Count ?? 1);
            foreach (var summand in piece.Integrand.Products)
            {
                IntegralEstimates Table(Marginal? marginal, int i) => Integrate(
                    new TableKey(
                        marginal!,
                        polynomials?.Recurrences[i],
                        Order: polynomials is null ? 0 : piece.Integral.Derivative.Count(variable => variable == i),
                        summand.Factors.TryGetValue(i, out var factor) ? Graph.Substitute(factor, _ => Node.Variable(0)) : Node.One),
                    piece.Name,
                    cancellation);
                sums.Add(polynomials, [.. product.Marginals.Select(Table)], summand.Coefficient * (polynomials?.Constant ?? 1));
            }

            sums.AddTo(moments, piece.Part == 0 ? first.Real : first.Imaginary, piece);
        }
    }

    private bool TryAdd(Specification specification, IntegralPart integral)
    {
        // What the marginals did not take, such as a density 1 + x·y, is part of each integrand.
        var density = Graph.Product(product.Densities.Select(part => part.Node)).Symbol;
        bool differentiates = integral.Derivative.Length > 0;
        var derivatives = Derivative.Of(specification.Rows, integral.Derivative);
        (Node Weight, Complex Unit)[] halves = [(integral.Real, Complex.One), (integral.Imaginary, Complex.ImaginaryOne)];
        foreach (var (t, term) in specification.Terms.Index())
        {
            for (int part = 0; part < term.Parts; part++)
            {
                var factor = (term.Degree is null ? derivatives : specification.Rows)[term.Row + part];
                bool isMixed = product.Normals.Length > 0 && (differentiates || term.Set != IndexSet.Total);
                if (term.Degree is not null && (isMixed || (differentiates && !factor.IsConstant)))
                {
                    return false;
                }

                foreach (var (weight, unit) in halves.Where(half => !half.Weight.Is(0)))
                {
                    var whole = Symbol.Select(product.Condition.Symbol, density * weight.Symbol * factor.Symbol, 0);
                    if (SeparatedIntegrand.Of(product, whole.Node) is not { } integrand)
                    {
                        return false;
                    }

                    string name = term.Text + (weight.IsConstant ? "" : $", in {integral.Text},");
                    pieces.Add(new Piece(name, t, part, integral, unit, integrand));
                }
            }
        }

        return true;
    }

    /// <summary>∫ factor · D^order p[n], for each n.</summary>
    private IntegralEstimates Integrate(TableKey key, string name, CancellationToken cancellation)
    {
        if (tables.TryGetValue(key, out var known))
        {
            return known;
        }

        var integrand = new PolynomialMultiples(name, key.Recurrence ?? Recurrence.Hermite(0), key.Order);
        if (key.Factor.Is(1) && key.Order == 0 && key.Marginal.RuleBehind(key.Recurrence) is { ErrorCause: null } rule)
        {
            var sums = integrand.Sum(rule.Patches);
            Vectors.AddScaled(sums.Errors, rule.Error, sums.Magnitudes);
            return tables[key] = sums;
        }

        var integrator = new Integrator(key.Marginal.Chart, [new Named(name, key.Factor)], integrand.Shapes, cancellation);
        return tables[key] = integrator.Checked(integrator.Run(integrand, integrator.Aim));
    }

    /// <summary>For one row of a term, one part of the functional and one half of g: the integrand.</summary>
    private sealed record Piece(string Name, int Term, int Part, IntegralPart Integral, Complex Unit, SeparatedIntegrand Integrand);

    private sealed record TableKey(Marginal Marginal, Recurrence? Recurrence, int Order, Node Factor);

    /// <summary>The integrals of one piece, times each polynomial, as its products are added up.</summary>
    private sealed class Sums(int count)
    {
        private readonly double[] values = new double[count];
        private readonly double[] magnitudes = new double[count];
        private readonly double[] errors = new double[count];
        private Shortfall? shortfall;

        public void Add(ProductPolynomials? polynomials, IntegralEstimates[] tables, double coefficient)
        {
            const double RoundingOfFactor = 1e-16;
            shortfall = tables.Select(table => table.Shortfall).Append(shortfall).MaxBy(found => found?.Share ?? 0);
            var powers = new int[tables.Length];
            for (int k = 0; k < count; k++)
            {
                Array.Clear(powers);
                foreach (var index in polynomials?.Indices.Powers(k) ?? [])
                {
                    powers[index.Variable] = index.Power;
                }

                Wide value = coefficient, magnitude = Math.Abs(coefficient);
                double error = 0;
                for (int i = 0; i < tables.Length; i++)
                {
                    value *= tables[i][powers[i]];
                    magnitude *= tables[i].Magnitudes[powers[i]];
                    error += tables[i].RelativeError(powers[i]) + RoundingOfFactor;
                }

                // A product that has underflowed must not pass for zero.
                double size = magnitude.IsZero ? 0 : Math.Max(magnitude.Value, double.Epsilon);
                values[k] += value.Value;
                magnitudes[k] += size;
                errors[k] += error * size;
            }
        }

        public void AddTo(RowMoments moments, int firstRow, Piece piece)
        {
            string name = piece.Name;
            double cancellation = piece.Integrand.Cancellation;
            for (int k = 0; k < count; k++)
            {
                if (magnitudes[k] != 0 && !double.IsNormal(magnitudes[k]))
                {
                    throw IntegrationException.OutOfRange(name, magnitudes[k] < 1 ? "it underflows" : "it overflows");
                }

                double error = magnitudes[k] == 0 ? 0 : cancellation * errors[k] / magnitudes[k];
                if (!(error < Shortfall.WorstShare))
                {
                    throw IntegrationException.OverBudget(name, "its terms cancel to no correct digit");
                }

                moments.Values[firstRow + k] += piece.Unit * values[k];
                moments.Magnitudes[firstRow + k] += magnitudes[k] / cancellation;
                moments.Raise(error, cancellation > MostCancellation ? $"the terms of {name} cancel" : shortfall?.CauseOf(error));
            }
        }
    }
}
