using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>Follows ever finer rules for an analytic integrand, each with a third or a quarter more nodes on an axis.</summary>
internal sealed class Convergence(MomentProblem problem, CancellationToken cancellation)
{
    // Two rules differ by the error of the coarser. As the steps grow, the finer gains more than the last step did.
    // That last gain is counted on, up to this.
    private const double LargestGain = 300;

    private double difference = double.NaN;

    /// <summary>The last rule, with its error.</summary>
    public ReferenceRule? Last { get; private set; }

    /// <summary>The estimated relative error of the last rule; infinite until there are two.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    /// <summary>What is compared: the moments and squares of the basis that suits the first rule.</summary>
    public Integrand Integrand { get; private set; } = null!;

    /// <summary>The last rule's integrals.</summary>
    public IntegralEstimates Integrals { get; private set; } = null!;

    /// <summary>Forgets the rules so far, which may have missed something.</summary>
    public void Restart()
    {
        Last = null;
        difference = double.NaN;
        Error = double.PositiveInfinity;
    }

    public void Add(ReferenceRule reference)
    {
        bool isFirst = Last is null;
        Last = reference;
        if (isFirst)
        {
            var domain = problem.Domain;
            Integrand = new BasisIntegrand(problem.Specification, Fit(), reference.Integrability, domain.Names, domain.AxisCount);
        }

        var coarse = Integrals;
        var fine = Integrals = Integrand.Sum(reference.Patches);
        if (!isFirst)
        {
            double earlier = difference;
            difference = Enumerable.Range(0, Integrand.Count)
                .Max(k => fine[k] == coarse[k] ? 0 : Math.Abs(fine[k] - coarse[k]) / fine.Magnitudes[k] / Integrand.Allowance(k));
            Error = difference / Math.Min(double.MaxNumber(1, earlier / difference), LargestGain);
            reference.Error += Error;
        }
    }

    /// <summary>The moments by the last rule.</summary>
    public IntegrationResult Result() => IntegrationResult.From(problem, Last!, Fit(), cancellation);

    private DeclaredBasis Fit() => PolynomialFit.To(Last!, problem.IsOnSphere, cancellation);
}
