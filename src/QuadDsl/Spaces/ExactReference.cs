using QuadDsl.CodeModel;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Symbolic;

namespace QuadDsl.Spaces;

/// <summary>A reference rule with no error but rounding: a product of Gauss rules where all is polynomial, and of atoms where it is discrete.</summary>
internal static class ExactReference
{
    private const double MostWork = 2e11;

    /// <summary>The rule; null if something is not polynomial, or the rule would be too large.</summary>
    /// <param name="domain">The measure.</param>
    /// <param name="product">Its independent variables.</param>
    /// <param name="specification">What to integrate.</param>
    /// <param name="functions">The size of the basis.</param>
    /// <param name="balanced">Whether the inner product is to be balanced.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="leastDegree">A degree to be exact for in any case, which makes the rule finer.</param>
    public static Reference? TryBuild(
        Domain domain, ProductMeasure product, Specification specification, int functions, bool balanced, CancellationToken cancellation, int leastDegree = 0)
    {
        List<Func<FactorRule>> makers = [];
        double count = 1, error = 1e-15;
        foreach (var factor in domain.Factors)
        {
            double needed = factor is SamplesMeasure ? 0 : Degree(factor, product, specification);

            // Gauss nodes could fall in a gap of a restricted support, and only a rule with nodes to spare can be balanced.
            if (needed > 2000 || (balanced && factor is (LawMeasure or MultiNormalMeasure))
                || (factor is LawMeasure && (factor.IsDiscrete || product.Marginals[factor.First]?.Chart is not { Densities: [], Condition.IsConstant: true })))
            {
                return null;
            }

            int degree = Math.Max((int)needed, leastDegree), nodes = (degree / 2) + 1;
            count *= factor.ExactCount(degree);
            if (count > Limits.Samples || (factor is not SamplesMeasure && count > 1e5 && count * functions * functions > MostWork))
            {
                return null;
            }

            if (factor is not LawMeasure)
            {
                makers.Add(() => factor.Exact(degree)!);
            }
            else if (product.Marginals[factor.First] is { } marginal && marginal.Polynomials(nodes, undamped: true, cancellation) is { } recurrence)
            {
                var (offsets, weights) = recurrence.Gauss(Math.Min(nodes, recurrence.Degree));
                makers.Add(() => new([recurrence.Centre], [offsets], weights));
                error += marginal.Fit(nodes, cancellation).Reference.Error;
            }
            else
            {
                return null;
            }
        }

        var patches = Evaluate(new(domain.Pointwise(product.Densities, product.Condition), specification.Outputs), makers.ConvertAll(make => make()), cancellation);
        return new(specification, patches, balanced ? Integrability.Balanced : Integrability.Square, domain.Text) { Error = error };
    }

    /// <summary>The degree, in one factor's variables, of the integrands; infinite if they are no polynomials.</summary>
    private static double Degree(FactorMeasure factor, ProductMeasure product, Specification specification)
    {
        var degrees = Graph.Degrees([.. specification.Outputs.Select(output => output.Node), product.Condition], factor.First, factor.Count);
        double basis = specification.Terms.Max(term => Math.Max(degrees[term.Row], degrees[term.Row + (term.IsComplex ? 1 : 0)])
            + ((term.Degree ?? 0) * (term.Set == IndexSet.Tensor ? factor.Count : 1)));

        // A density that changes sign between Gauss nodes would go unseen, so one that varies is left to adaptive integration.
        double density = Graph.Degrees([.. product.Densities.Select(part => part.Node)], factor.First, factor.Count).Sum();
        return degrees[^1] + density > 0 ? double.PositiveInfinity : basis + Math.Max(basis, Math.Max(degrees[^2], degrees[^3]));
    }

    private static List<Patch> Evaluate(PatchEvaluator evaluator, List<FactorRule> rules, CancellationToken cancellation)
    {
        double[] origin = [.. rules.SelectMany(rule => rule.Origin)];
        double[][] rows = [.. rules.SelectMany(rule => rule.Offsets)];
        bool precise = Enumerable.Range(0, origin.Length).Any(i => origin[i] != 0 && Math.Abs(origin[i]) > 4 * rows[i].Max(Math.Abs));
        int count = rules.Aggregate(1, (product, rule) => product * rule.Weights.Length);
        List<Patch> patches = [];
        for (int start = 0; start < count; start += Reference.PatchSize)
        {
            cancellation.ThrowIfCancellationRequested();
            var offsets = new Matrix(origin.Length, Math.Min(Reference.PatchSize, count - start));
            var weights = new double[offsets.Columns];
            for (int m = 0; m < weights.Length; m++)
            {
                int rest = start + m, row = 0;
                weights[m] = 1;
                foreach (var rule in rules)
                {
                    (rest, int k) = Math.DivRem(rest, rule.Weights.Length);
                    weights[m] *= rule.Weights[k];
                    foreach (var coordinate in rule.Offsets)
                    {
                        offsets[row++, m] = coordinate[k];
                    }
                }
            }

            patches.Add(evaluator.EvaluateOrThrow(origin, offsets, weights, precise));
        }

        return patches;
    }
}
