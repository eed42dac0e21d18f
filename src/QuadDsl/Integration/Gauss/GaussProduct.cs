using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Products of a Gauss rule for each declared measure, or of its atoms.</summary>
internal sealed class GaussProduct(Domain domain, Specification specification)
{
    private readonly ProductMeasure product = new(domain, balanced: false);

    /// <summary>The densities and conditions that no factor's own rule takes in.</summary>
    public ProductMeasure Product => product;

    /// <summary>The error of the one-variable integrals behind the last rule.</summary>
    public double Error { get; private set; }

    /// <summary>Whether each factor has Gauss rules. Their nodes could fall in a gap of a restricted support.</summary>
    public bool Exists => domain.Factors.OfType<LawMeasure>().All(law => law.IsIndependent
        ? !law.IsDiscrete && product.Marginals[law.First]!.Chart is { Densities: [], Condition.IsConstant: true }
        : law.LocationScale is not null);

    /// <summary>The number of nodes for a degree in each factor.</summary>
    public double Count(Func<FactorMeasure, int> degree) => domain.Factors.Aggregate(1.0, (count, factor) => count * factor.ExactCount(degree(factor)));

    /// <summary>The rule, with the specification's outputs at its nodes; null if a law lacks the moments for it.</summary>
    public List<Patch>? Build(Func<FactorMeasure, int> degree, CancellationToken cancellation)
    {
        Error = 1e-15;
        var rules = Array.ConvertAll(domain.Factors, factor => factor is LawMeasure { IsIndependent: true } ? OfLaw(factor, (degree(factor) / 2) + 1, cancellation) : factor.Exact(degree(factor)));
        return Array.TrueForAll(rules, rule => rule is not null) ? Evaluate(rules!, cancellation) : null;
    }

    private FactorRule? OfLaw(FactorMeasure law, int nodes, CancellationToken cancellation)
    {
        var marginal = product.Marginals[law.First]!;
        if (marginal.Polynomials(nodes, undamped: true, cancellation) is not { } recurrence)
        {
            return null;
        }

        var (offsets, weights) = recurrence.Gauss(Math.Min(nodes, recurrence.Degree));
        Error += marginal.Fit(nodes, cancellation).Reference.Error;
        return new([recurrence.Centre], [offsets], weights);
    }

    private List<Patch> Evaluate(FactorRule[] rules, CancellationToken cancellation)
    {
        var evaluator = new PatchEvaluator(domain.Pointwise(product.Densities, product.Condition), specification.Outputs);
        double[] origin = [.. rules.SelectMany(rule => rule.Origin)], point = new double[origin.Length];
        double[][] rows = [.. rules.SelectMany(rule => rule.Offsets)];
        LawMeasure[] conditional = [.. domain.Factors.OfType<LawMeasure>().Where(law => !law.IsIndependent)];
        bool precise = Enumerable.Range(0, origin.Length).Any(i => origin[i] != 0 && Math.Abs(origin[i]) > 4 * rows[i].Max(Math.Abs));
        int count = rules.Aggregate(1, (total, rule) => total * rule.Weights.Length);
        List<Patch> patches = [];
        for (int start = 0; start < count; start += ReferenceRule.PatchSize)
        {
            cancellation.ThrowIfCancellationRequested();
            var offsets = new Matrix(origin.Length, Math.Min(ReferenceRule.PatchSize, count - start));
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
                        (offsets[row, m], point[row]) = (coordinate[k], origin[row] + coordinate[k]);
                        row++;
                    }
                }

                foreach (var law in conditional)
                {
                    weights[m] *= law.Place(point);
                    offsets[law.First, m] = point[law.First];
                }
            }

            patches.Add(evaluator.EvaluateOrThrow(origin, offsets, weights, precise));
        }

        return patches;
    }
}
