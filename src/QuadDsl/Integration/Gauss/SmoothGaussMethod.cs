using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// A reference rule from Gauss products of rising degree, where interval arithmetic shows that
/// nothing breaks or peaks on the domain. From three variables on it is far cheaper than adaptive
/// integration, and far more accurate than quasi-Monte Carlo.
/// </summary>
internal sealed class SmoothGaussMethod : IMomentMethod
{
    /// <summary>In fewer variables adaptive integration is cheap enough.</summary>
    private const int FewestAxes = 3;

    /// <summary>Where adaptive or separated integrals can give full accuracy, Gauss products must too, and at less cost.</summary>
    private static readonly (double Nodes, double Error) AgainstAccurateMethods = (3e5, 2e-13);

    public IntegrationResult? TryIntegrate(MomentProblem problem, CancellationToken cancellation)
    {
        if (problem.Domain.AxisCount < FewestAxes)
        {
            return null;
        }

        bool hasAccurateRival = AdaptiveMethod.IsAffordable(problem.Domain) || problem.Separable is not null;
        var budget = hasAccurateRival ? AgainstAccurateMethods : AgainstQuasiMonteCarlo(problem.Specification.FunctionCount);
        var built = TryBuild(problem.Domain, problem.Specification, budget, problem.IsBalanced, problem.IsOnSphere, cancellation);
        return built is var (reference, basis) ? IntegrationResult.From(problem, reference, basis, cancellation) : null;
    }

    /// <summary>Five digits beat quasi-Monte Carlo, and are worth as many nodes as a few seconds allow.</summary>
    private static (double Nodes, double Error) AgainstQuasiMonteCarlo(int functions) => (Math.Min(2e6, 2e8 / functions), 1e-5);

    /// <summary>The rule and its basis; null if the integrands may not be smooth, or do not settle within a number of nodes.</summary>
    private static (ReferenceRule, DeclaredBasis)? TryBuild(
        Domain domain, Specification specification, (double Nodes, double Error) most, bool balanced, bool onSphere, CancellationToken cancellation)
    {
        var gauss = new GaussProduct(domain, specification);
        if (!gauss.Exists || !IsSmooth(domain, specification))
        {
            return null;
        }

        var integrability = balanced ? Integrability.Balanced : Integrability.Square;
        (ReferenceRule Reference, DeclaredBasis Basis)? last = null;
        double error = double.PositiveInfinity;
        for (int nodes = Math.Max(specification.Degree + 1, 3); nodes <= 60 && error > 2e-13 && gauss.Count(_ => (2 * nodes) - 1) <= most.Nodes; nodes += Math.Max(1, nodes / 3))
        {
            if (gauss.Build(_ => (2 * nodes) - 1, cancellation) is not { } patches)
            {
                return null;
            }

            var reference = new ReferenceRule(specification, patches, integrability, domain.Text);
            var basis = PolynomialFit.To(reference, onSphere, cancellation);
            if (last is { } coarse)
            {
                var integrand = new BasisIntegrand(specification, basis, integrability, domain.Names, domain.AxisCount);
                IntegralEstimates fine = Sum(integrand, reference), rough = Sum(integrand, coarse.Reference);
                error = Enumerable.Range(0, integrand.Count).Max(k => fine[k] == rough[k] ? 0 : Math.Abs(fine[k] - rough[k]) / fine.Magnitudes[k] / integrand.Allowance(k));
            }

            (reference.Error, last) = (Math.Max(error, gauss.Error), (reference, basis));
        }

        return error <= most.Error ? last : null;
    }

    private static IntegralEstimates Sum(Integrand integrand, ReferenceRule reference)
    {
        var estimates = new IntegralEstimates(integrand.Count);
        reference.Patches.ForEach(patch => integrand.Add(patch, estimates));
        return estimates;
    }

    /// <summary>Whether, on a box around the domain, no switch has a zero, no pole comes near one, and densities and conditional laws are valid.</summary>
    private static bool IsSmooth(Domain domain, Specification specification)
    {
        var box = domain.Box();
        Interval Range(Node node) => new Tape(node).Run<Interval>(box)[0];
        Axis[] laws = [.. domain.Factors.OfType<LawMeasure>().Select(law => law.Axis)];
        var features = new Features([.. specification.Outputs.Concat(domain.Densities).Select(output => output.Node), domain.Condition, .. laws.SelectMany(law => law.Arguments)]);
        return features.Switches.All(source => (source.IsSoft && source.Slack == 0) || Range(source.Node) is { HasZero: false, IsEmpty: false })
            && features.Poles.All(pole => Interval.Abs(Range(pole)) is var size && size.Low > 0.01 * size.High)
            && domain.Densities.All(density => Range(density.Node).Low >= 0)
            && domain.Factors.OfType<LawMeasure>().Where(law => !law.IsIndependent)
                .All(law => Range(law.LocationScale!.Scale.Node).Low >= 0);
    }
}
