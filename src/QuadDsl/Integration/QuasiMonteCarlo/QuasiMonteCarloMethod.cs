using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>A reference rule of scrambled Halton points, for more variables than iterated integration can take.</summary>
internal sealed class QuasiMonteCarloMethod : IMomentMethod
{
    /// <summary>Independent scramblings, whose spread gives the error.</summary>
    private const int Replicates = 16;

    /// <summary>Moments with a larger relative error have not one correct digit.</summary>
    private const double WorstError = 0.2;

    public IntegrationResult TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        var (reference, basis) = Build(problem.Domain, problem.Product, problem.Specification, problem.Specification.FunctionCount, cancellation);
        return ProductMethod.TrySeparate(problem, reference, cancellation) ?? IntegrationResult.From(problem, reference, basis, cancellation);
    }

    public static void RequireUsable(MomentProblem problem, double error)
    {
        if (!(error < WorstError))
        {
            throw new InvalidProblemException(
                $"In {problem.Domain.Dimension} variables the moments of {problem.Specification.Real.Text} come from quasi-Monte Carlo, "
                + $"and their estimated relative error is {Text.Of(error, 2)}. "
                + "An integral may diverge, or the domain may fill too little of the declared measure.");
        }
    }

    private static (ReferenceRule Reference, DeclaredBasis Basis) Build(Domain domain, ProductMeasure product, Specification specification, int functions, CancellationToken cancellation)
    {
        // A marginal of finite mass is drawn through its own quantiles, with its densities and conditions.
        var quantiles = new IQuantiles?[domain.Dimension];
        Dictionary<Marginal, IQuantiles?> known = [];
        foreach (var law in domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent))
        {
            var marginal = product.Marginals[law.First]!;
            quantiles[law.First] = known.TryGetValue(marginal, out var shared) ? shared
                : known[marginal] = marginal.Polynomials(0, undamped: true, cancellation) is null ? null : Quantiles.OfSquare(marginal, 0, 0);
        }

        bool all = known.Values.All(found => found is not null);
        var evaluator = new PatchEvaluator(domain.Pointwise(all ? product.Densities : domain.Densities, all ? product.Condition : domain.Condition), specification.Outputs);
        int each = ReferenceRule.PatchSize * Math.Max(1 + (functions / 400), Math.Min(32, 4000 / (functions + (2 * domain.Dimension))));
        var replicates = new List<Patch>[Replicates];
        for (int r = 0; r < Replicates; r++)
        {
            replicates[r] = Draw(domain, all ? quantiles : new IQuantiles?[domain.Dimension], new Halton(domain.Dimension + domain.Factors.Length, r), each, evaluator, cancellation);
        }

        var reference = new ReferenceRule(specification, [.. replicates.SelectMany(patches => patches)], Integrability.Square, domain.Text) { IsQuasiRandom = true };
        var basis = PolynomialFit.To(reference, domain.Factors.Any(factor => factor is SphereMeasure), cancellation);
        reference.Error = Error(replicates, basis, specification.Rows.Length);
        return (reference, basis);
    }

    private static List<Patch> Draw(Domain domain, IQuantiles?[] quantiles, Halton sequence, int count, PatchEvaluator evaluator, CancellationToken cancellation)
    {
        List<Patch> patches = [];
        double[] point = new double[domain.Dimension], weights = new double[ReferenceRule.PatchSize], uniform = new double[domain.Dimension + 1];
        var points = new Matrix(domain.Dimension, weights.Length);
        for (int start = 0; start < count; start += weights.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int m = 0; m < weights.Length; m++)
            {
                weights[m] = 1.0 / Replicates / count;
                int coordinate = 0;
                foreach (var factor in domain.Factors)
                {
                    for (int i = 0; i < factor.UniformCount; i++)
                    {
                        uniform[i] = sequence.At(start + m, coordinate++);
                    }

                    if (quantiles[factor.First] is { } law)
                    {
                        (point[factor.First], weights[m]) = (law.At(uniform[0]), weights[m] * law.Mass);
                    }
                    else
                    {
                        weights[m] *= factor.Draw(uniform, point);
                    }
                }

                points.SetColumn(m, point);
            }

            patches.Add(evaluator.EvaluateOrThrow(new double[domain.Dimension], points, weights, precise: false));
        }

        return patches;
    }

    /// <summary>Three standard errors of the worst moment, relative to its magnitude.</summary>
    private static double Error(List<Patch>[] replicates, DeclaredBasis basis, int weightRow)
    {
        var values = new Matrix(0, 0);
        var byReplicate = Array.ConvertAll(replicates, patches =>
        {
            var estimates = new IntegralEstimates(2 * basis.Rows);
            foreach (var patch in patches)
            {
                patch.Evaluate(basis, values);
                values.ScaleColumns(patch.Weights);
                for (int k = 0; k < 2 * basis.Rows; k++)
                {
                    estimates.Add(k, values.Row(k / 2), patch.Output(weightRow + (k % 2)));
                }
            }

            return estimates;
        });
        return Enumerable.Range(0, 2 * basis.Rows).Max(k =>
        {
            double mean = byReplicate.Average(estimates => estimates[k]), magnitude = byReplicate.Average(estimates => estimates.Magnitudes[k]);
            return magnitude == 0 ? 0 : 3 * Math.Sqrt(byReplicate.Sum(estimates => Math.Pow((estimates[k] - mean) / magnitude, 2)) / Replicates / (Replicates - 1));
        });
    }
}
