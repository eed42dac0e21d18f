using QuadDsl.Analysis;

namespace QuadDsl;

// The constants of a problem. The exponents say whether each is finite; the nodes then estimate it.
public sealed partial class ProblemAnalysis
{
    // A sum on φ gives cos γ with an absolute error of rounding, so it is trusted down to 1e-10, which is 1e20 for 1/cos² γ.
    // An L that is declared, or a sum of a few declared functions, keeps its digits up to overflow.
    private const double LargestComputedSquare = 1e20;
    private const double LargestSquare = 1e300;

    private static readonly Estimate Zero = new(0, IsExact: true);
    private static readonly Estimate Infinite = new(double.PositiveInfinity, IsExact: true);
    private static readonly Estimate NotKnown = new(double.NaN, IsExact: false);

    private Estimate? christoffelSupremum;
    private Estimate? samplingParameter;
    private Estimate? representerInfimum;
    private Estimate? referenceMean;
    private Estimate? referenceOrliczNorm;

    /// <summary>K = ess sup k.</summary>
    public Estimate ChristoffelSupremum =>
        christoffelSupremum ??= EstimateIf(Conditions.BoundedChristoffel(), () => Supremum(values => values.Christoffel));

    /// <summary>Q = ess sup k/τ², which sets the number of samples that the Gramian needs.</summary>
    public Estimate SamplingParameter => samplingParameter ??= EstimateSamplingParameter();

    /// <summary>L_inf = inf |L| / ‖𝓛‖.</summary>
    public Estimate RepresenterInfimum => representerInfimum ??= EstimateRepresenterInfimum();

    /// <summary>‖L/W‖₁: the mean of |ω|/W under any sampler, and the limit of the condition number.</summary>
    public Estimate ReferenceMean => referenceMean ??= EstimateReferenceMean();

    /// <summary>The ψ₁ norm of |ω|/W under the sampler.</summary>
    public Estimate ReferenceOrliczNorm => referenceOrliczNorm ??= EstimateIf(
        ReferenceWeightConcentration, () => Orlicz.Norm(Nodes.Select(node => (node.Values.ReferenceMagnitude, node.Probability))));

    /// <summary>The a of p_J ~ J^−a: infinite if p_J falls faster than any power, and NaN if it is not known.</summary>
    internal double RelativeExponent => Conditions.RelativeTailExponent();

    private TailDistribution SecantTail => field ??= TailOf(values => 1 / values.Alignment, Conditions.BoundedSecant(), RelativeExponent);

    private TailDistribution AmplificationTail =>
        field ??= TailOf(values => values.Amplification, Conditions.BoundedAmplification(), Conditions.AbsoluteTailExponent());

    /// <summary>An estimate of p_J: the probability that cos γ ≤ 1/√J.</summary>
    /// <param name="threshold">J.</param>
    public double RelativeTail(double threshold)
    {
        if (FunctionalNorm == 0)
        {
            return double.NaN;
        }

        Require.Positive("J", threshold);
        return SecantTail.At(threshold);
    }

    /// <summary>An estimate of q_J: the probability that A ≥ √J.</summary>
    /// <param name="threshold">J.</param>
    public double AbsoluteTail(double threshold)
    {
        Require.Positive("J", threshold);
        return AmplificationTail.At(threshold);
    }

    /// <summary>C_r: the mean of (cos γ)^−r under the sampler.</summary>
    /// <param name="order">r.</param>
    public Estimate AlignmentMoment(double order)
    {
        Require.FiniteAndPositive("r", order);
        return FunctionalNorm > 0 ? EstimateIf(Conditions.FiniteMoment(order), () => SecantTail.Moment(order)) : NotKnown;
    }

    /// <summary>The weighted Lebesgue bound (κ_W + ‖𝓛_W‖) e on the error of an exact rule.</summary>
    /// <param name="rule">A rule for this problem.</param>
    /// <param name="bestError">e: the least sup W |u − v| over v in V, for the integrand u.</param>
    /// <param name="extensionNorm">
    /// The norm of the functional on all integrands. By default it is ‖L/W‖₁, which is right for ∫ g u dμ with g in V.
    /// </param>
    public double LebesgueBound(QuadratureRule rule, double bestError, double? extensionNorm = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        Require.That(bestError >= 0, "The best error", bestError, "zero or more");
        return (rule.Evidence.ConditionNumber + (extensionNorm ?? ReferenceMean.Value)) * bestError;
    }

    private static Estimate EstimateIf(Finding isFinite, Func<double> estimate) => isFinite.Verdict switch
    {
        Verdict.Holds => new Estimate(estimate(), IsExact: false),
        Verdict.Fails => Infinite,
        _ => NotKnown,
    };

    private double Supremum(Func<PointAnalysis, double> function) => Search.Maximise(function).Value;

    private Estimate EstimateSamplingParameter()
    {
        if (EffectiveSampler == Sampler.Induced)
        {
            return new Estimate(Dimension, IsExact: true);
        }

        if (EffectiveSampler == Sampler.Mixture && Conditions.MixtureReachesBound())
        {
            return new Estimate(Dimension / options.Theta, IsExact: true);
        }

        if (Coverage.Fails)
        {
            return Infinite;
        }

        return EstimateIf(Conditions.FiniteQ(), () => Supremum(values => values.Christoffel / values.SamplingDensity));
    }

    private Estimate EstimateRepresenterInfimum()
    {
        if (FunctionalNorm == 0)
        {
            return NotKnown;
        }

        if (Conditions.PositiveRepresenterInfimum().Fails)
        {
            return Zero;
        }

        double least = -Supremum(values => -values.Representer.Magnitude);
        return new Estimate(least / FunctionalNorm, IsExact: Functions.Representer.RealForm.IsConstant);
    }

    private Estimate EstimateReferenceMean()
    {
        if (FunctionalNorm == 0)
        {
            return Zero;
        }

        var isIntegrable = Conditions.IntegrableReference();
        if (isIntegrable.Fails)
        {
            return Infinite;
        }

        try
        {
            return new Estimate(Laws.Fine.Reference(Functional).Mass, IsExact: false);
        }
        catch (InvalidProblemException) when (isIntegrable.Verdict == Verdict.Undecided)
        {
            return NotKnown;
        }
    }

    private TailDistribution TailOf(Func<PointAnalysis, double> size, Finding isBounded, double exponent)
    {
        var squares = Nodes.Select(node => (Math.Pow(size(node.Values), 2), node.Probability));
        double supremum = isBounded.Holds ? Math.Pow(Supremum(size), 2) : double.PositiveInfinity;
        bool nodesAreAtoms = Domain.IsDiscrete && integration.HasDeterministicRule;
        bool keepsDigits = Functions.Representer.IsDeclared || Functional.Sum.IsSparse;
        return new TailDistribution(squares, supremum, exponent, nodesAreAtoms, keepsDigits ? LargestSquare : LargestComputedSquare);
    }
}
