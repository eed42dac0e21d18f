using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// A reference rule from Gauss products of rising degree, where <see cref="Smoothness"/> shows that nothing can hide
/// from them. From three variables on it is far cheaper than adaptive integration, and far more accurate than quasi-Monte Carlo.
/// </summary>
internal sealed class SmoothGaussMethod : IMomentMethod
{
    /// <summary>In fewer variables adaptive integration is cheap enough.</summary>
    private const int FewestAxes = 3;

    // The nodes in one variable. Each rule has a third more than the one before.
    private const int FewestNodes = 3;
    private const int MostNodes = 80;
    private const int GrowthDivisor = 3;

    private const double Aim = 2e-13;

    // Two rules differ by the error of the coarser. The finer gains about as much again as the last step did; the root of
    // that gain is counted on, and no more than this.
    private const double LargestGain = 1e3;

    /// <summary>Where adaptive or separated integrals can give full accuracy, Gauss products must too, and at less cost.</summary>
    private static readonly (double Nodes, double Error) AgainstAccurateMethods = (3e5, Aim);

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        if (problem.Domain.AxisCount < FewestAxes)
        {
            return null;
        }

        bool hasAccurateRival = AdaptiveMethod.IsAffordable(problem.Domain) || problem.Separable is not null;
        var budget = hasAccurateRival ? AgainstAccurateMethods : AgainstQuasiMonteCarlo(problem.Specification.FunctionCount);
        try
        {
            return TryBuild(problem, budget, cancellation) is var (reference, basis)
                ? IntegrationResult.From(problem, reference, basis, cancellation)
                : null;
        }
        catch (InvalidProblemException error) when (hasAccurateRival && IntegrationException.IsUnbounded(error))
        {
            // A Gauss node may lie where doubles fail, though nothing there matters.
            return null;
        }
    }

    /// <summary>Five digits beat quasi-Monte Carlo, and are worth as many nodes as a few seconds allow.</summary>
    private static (double Nodes, double Error) AgainstQuasiMonteCarlo(int functions) => (Math.Min(2e6, 2e8 / functions), 1e-5);

    /// <summary>Null if the integrands may not be smooth, or do not settle within a number of nodes.</summary>
    private static FittedRule? TryBuild(MomentProblem problem, (double Nodes, double Error) most, CancellationToken cancellation)
    {
        var gauss = new GaussProduct(problem, cancellation);
        if (gauss.Count(_ => 2 * problem.Specification.Degree) > most.Nodes || !gauss.Exists)
        {
            return null;
        }

        var smoothness = new Smoothness(problem, cancellation);
        if (smoothness.FewestNodes() is not { } fewest)
        {
            return null;
        }

        // A factor in whose variables all is polynomial keeps the rule that is exact.
        var nodes = problem.Domain.Factors.Where(factor => double.IsInfinity(gauss.ExactDegrees[factor])).ToDictionary(
            factor => factor,
            factor => Math.Ceiling(fewest[factor.First..(factor.First + factor.Count)].Append((gauss.Degrees.Structural(factor) + 1) / 2).Append(FewestNodes).Max()));
        int Degree(FactorMeasure factor) => (int)(nodes.TryGetValue(factor, out double count) ? (2 * count) - 1 : gauss.ExactDegrees[factor]);

        FittedRule? last = null;
        double difference = double.NaN;
        double error = double.PositiveInfinity;
        while (error > Aim && nodes.Count > 0 && nodes.Values.All(count => count <= MostNodes) && gauss.Count(Degree) <= most.Nodes)
        {
            if (gauss.Build(Degree, isExact: false) is not { } reference)
            {
                return null;
            }

            var fitted = new FittedRule(reference, PolynomialFit.To(reference, problem.IsOnSphere, cancellation));
            if (last is not null && smoothness.IsReachedBy(reference))
            {
                double earlier = difference;
                difference = Difference(problem, fitted, last.Reference);
                error = difference / Math.Clamp(double.MaxNumber(1, Math.Sqrt(earlier / difference)), 1, LargestGain);
                reference.Error += error;
            }

            last = fitted;
            nodes = nodes.ToDictionary(entry => entry.Key, entry => entry.Value + Math.Floor(entry.Value / GrowthDivisor));
        }

        return error <= most.Error ? last : null;
    }

    /// <summary>The largest relative difference between two rules on any integrand.</summary>
    private static double Difference(MomentProblem problem, FittedRule fine, ReferenceRule coarse)
    {
        var domain = problem.Domain;
        var integrand = new BasisIntegrand(problem.Specification, fine.Basis, fine.Reference.Integrability, domain.Names, domain.AxisCount);
        IntegralEstimates a = integrand.Sum(fine.Reference.Patches), b = integrand.Sum(coarse.Patches);
        return Enumerable.Range(0, integrand.Count).Max(k => a[k] == b[k] ? 0 : Math.Abs(a[k] - b[k]) / a.Magnitudes[k] / integrand.Allowance(k));
    }
}
