using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A reference rule of scrambled Halton points, for more variables than iterated integration can take.</summary>
internal sealed class QuasiMonteCarloMethod : IMomentMethod
{
    /// <summary>Independent scramblings, whose spread gives the error.</summary>
    private const int Replicates = 16;

    // The error is so many standard errors.
    private const double Deviations = 3;

    // Values need only a few more digits than the integrals get.
    private const double Tolerance = 1e-9;

    // A replicate has up to so many patches, fewer as a node holds more values than the second number allows, and yet
    // one more for so many functions, which need more nodes than there are of them.
    private const int MostPatches = 32;
    private const int ValuesOverPatches = 4000;
    private const int FunctionsForPatch = 400;

    public IntegrationResult TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        var domain = problem.Domain;
        var specification = problem.Specification;
        var quantiles = MarginalQuantiles(problem, cancellation);
        var chart = quantiles is null
            ? domain.Pointwise(domain.Densities, domain.Condition)
            : domain.Pointwise(problem.Product.Densities, problem.Product.Condition);
        var expressions = new ChartExpressions(chart, specification.Outputs);
        var writer = new PatchWriter(expressions, new double[domain.Dimension], cancellation) { Tolerance = Tolerance };

        int functions = specification.FunctionCount;
        int patches = Math.Max(
            1 + (functions / FunctionsForPatch),
            Math.Min(MostPatches, ValuesOverPatches / (functions + (2 * domain.Dimension))));
        var replicates = new List<Patch>[Replicates];
        for (int r = 0; r < Replicates; r++)
        {
            Draw(domain, quantiles, new Halton(domain.Dimension + domain.Factors.Length, r), patches * ReferenceRule.PatchSize, writer);
            replicates[r] = writer.Finish();
        }

        if (problem.Separable is { } separable && quantiles is not null)
        {
            RareProducts.Draw(problem.Product, separable, writer, cancellation);
        }

        List<Patch> all = [.. replicates.SelectMany(replicate => replicate), .. writer.Finish()];
        var shapes = BasisIntegrand.ShapesOf(specification, Integrability.Weighted);
        Shortfall.Of(chart, shapes, [.. all.SelectMany(patch => patch.Unseen)], all)?.RequireUsable();
        var reference = Join(problem, all);
        var basis = PolynomialFit.To(reference, problem.IsOnSphere, cancellation);
        if (ProductMethod.TrySeparate(problem, reference, cancellation) is { } separated)
        {
            return separated;
        }

        reference.Error = Spread(replicates, new MomentIntegrand(specification, basis));
        BlindSpots.AddTo(reference, problem, all, cancellation);
        return IntegrationResult.From(problem, reference, basis, cancellation);
    }

    public static void RequireUsable(MomentProblem problem, ReferenceRule reference)
    {
        if (!(reference.Error < Shortfall.WorstShare))
        {
            string cause = reference.ErrorCause is { } known
                ? $": {known}."
                : ". An integral may diverge, or the domain may fill too little of the declared measure.";
            throw new InvalidProblemException(
                $"In {problem.Domain.Dimension} variables the moments of {problem.Specification.Real.Text} come from quasi-Monte Carlo, "
                + $"and their estimated relative error is {Text.Of(reference.Error, 2)}{cause}");
        }
    }

    /// <summary>The quantiles of each independent law with its own densities and conditions; null if one has no finite mass.</summary>
    private static Dictionary<int, IQuantiles>? MarginalQuantiles(MomentProblem problem, CancellationToken cancellation)
    {
        var marginals = problem.Domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent)
            .ToDictionary(law => law.First, law => problem.Product.Marginals[law.First]!);
        if (marginals.Values.Any(marginal => marginal.Polynomials(0, undamped: true, cancellation) is null))
        {
            return null;
        }

        var shared = marginals.Values.Distinct().ToDictionary(marginal => marginal, marginal => Quantiles.OfSquare(marginal, 0, 0));
        return marginals.ToDictionary(entry => entry.Key, entry => shared[entry.Value]);
    }

    private static void Draw(Domain domain, Dictionary<int, IQuantiles>? quantiles, Halton sequence, int count, PatchWriter writer)
    {
        var laws = Array.ConvertAll(domain.Factors, factor => quantiles?.GetValueOrDefault(factor.First));
        var point = new double[domain.Dimension];
        var uniform = new double[domain.Dimension + 1];
        for (int m = 0; m < count; m++)
        {
            double weight = 1.0 / Replicates / count;
            int coordinate = 0;
            for (int k = 0; k < laws.Length; k++)
            {
                var factor = domain.Factors[k];
                for (int i = 0; i < factor.UniformCount; i++)
                {
                    uniform[i] = sequence.At(m, coordinate++);
                }

                if (laws[k] is { } law)
                {
                    point[factor.First] = law.At(uniform[0]);
                    weight *= law.Mass;
                }
                else
                {
                    weight *= factor.Draw(uniform, point);
                }
            }

            writer.Add(point, weight);
        }
    }

    private static ReferenceRule Join(MomentProblem problem, List<Patch> patches)
    {
        double mass = patches.Sum(patch => patch.Weights.Sum());
        if (mass == 0)
        {
            throw new InvalidProblemException(
                $"None of {patches.Sum(patch => patch.Count)} quasi-random points has positive measure under {problem.Domain.Text}. "
                + "The domain is empty, or fills too little of the declared measure.");
        }

        if (problem.Domain.HasUnitMass)
        {
            patches.ForEach(patch => Vectors.Scale(patch.Weights, 1 / mass));
        }

        return new ReferenceRule(problem.Specification, patches, Integrability.Square, problem.Domain.Text) { IsQuasiRandom = true };
    }

    /// <summary>The error of the worst moment, relative to its magnitude.</summary>
    private static double Spread(List<Patch>[] replicates, Integrand integrand)
    {
        var estimates = Array.ConvertAll(replicates, integrand.Sum);
        return Enumerable.Range(0, integrand.Count).Max(k =>
        {
            double mean = estimates.Average(estimate => estimate[k]);
            double magnitude = estimates.Average(estimate => estimate.Magnitudes[k]);
            double squares = magnitude == 0 ? 0 : estimates.Sum(estimate => Math.Pow((estimate[k] - mean) / magnitude, 2));
            return Deviations * Math.Sqrt(squares / Replicates / (Replicates - 1));
        });
    }
}
