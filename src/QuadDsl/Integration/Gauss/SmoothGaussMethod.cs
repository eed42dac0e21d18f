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
            return TryBuild(problem, budget, cancellation)?.Result();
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
    private static Convergence? TryBuild(MomentProblem problem, (double Nodes, double Error) most, CancellationToken cancellation)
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
            factor => Math.Ceiling(fewest[factor.First..(factor.First + factor.Count)]
                .Append((gauss.Degrees.Structural(factor) + 1) / 2)
                .Append(FewestNodes)
                .Max()));
        int Degree(FactorMeasure factor) =>
            (int)(nodes.TryGetValue(factor, out double count) ? (2 * count) - 1 : gauss.ExactDegrees[factor]);

        // Most integrands need twice the nodes that it takes to see them.
        int Doubled(FactorMeasure factor) => nodes.ContainsKey(factor) ? 2 * Degree(factor) : Degree(factor);
        if (!nodes.Values.All(count => count <= MostNodes) || (most.Error == Aim && gauss.Count(Doubled) > most.Nodes))
        {
            return null;
        }

        var rules = new Convergence(problem, cancellation);
        while (rules.Error > Aim && nodes.Count > 0 && nodes.Values.All(count => count <= MostNodes) && gauss.Count(Degree) <= most.Nodes)
        {
            if (gauss.Build(Degree, isExact: false) is not { } reference)
            {
                return null;
            }

            if (!smoothness.IsReachedBy(reference))
            {
                rules.Restart();
            }

            rules.Add(reference);
            nodes = nodes.ToDictionary(entry => entry.Key, entry => entry.Value + Math.Floor(entry.Value / GrowthDivisor));
        }

        return rules.Error <= most.Error ? rules : null;
    }
}
