using QuadDsl.Analysis;
using QuadDsl.Bases;
using QuadDsl.Spaces;

namespace QuadDsl;

// The constants of a problem. The exponents say whether each is finite; the nodes then estimate it.
public sealed partial class ProblemAnalysis
{
    private static readonly Estimate Infinite = new(double.PositiveInfinity, true), NotKnown = new(double.NaN, false);

    private Estimate? christoffelSupremum, samplingParameter, representerInfimum, referenceMean, referenceOrliczNorm;

    /// <summary>K = ess sup k.</summary>
    public Estimate ChristoffelSupremum => christoffelSupremum ??= IfFinite(Conditions.BoundedChristoffel, () => Ascent.Maximise(values => values.Christoffel).Value);

    /// <summary>Q = ess sup k/τ², which sets the number of samples that the Gramian needs.</summary>
    public Estimate SamplingParameter => samplingParameter ??= Sampler switch
    {
        QuadDsl.Sampler.Induced => new(Dimension, true),
        QuadDsl.Sampler.Mixture when Conditions.MixtureReachesBound => new(Dimension / options.Theta, true),
        _ => IfFinite(Uncovered() ?? Conditions.FiniteQ, () => Ascent.Maximise(values => values.Christoffel / values.SamplingDensity).Value),
    };

    /// <summary>L_inf = inf |L| / ‖𝓛‖.</summary>
    public Estimate RepresenterInfimum => representerInfimum ??= FunctionalNorm == 0 ? NotKnown
        : Conditions.SeparatedRepresenter.Verdict == Verdict.Fails ? new(0, true)
        : new(-Ascent.Maximise(values => -values.Representer.Magnitude).Value / FunctionalNorm, Survey.Expressions.Representer.Modulus.IsConstant);

    /// <summary>‖L/W‖₁: the mean of |ω|/W under any sampler, and the limit of the condition number.</summary>
    public Estimate ReferenceMean => referenceMean ??= FunctionalNorm == 0 ? new(0, true)
        : Conditions.IntegrableReference.Verdict == Verdict.Fails ? Infinite
        : new(ReferenceMass(), false);

    /// <summary>The ψ₁ norm of |ω|/W under the sampler.</summary>
    public Estimate ReferenceOrliczNorm => referenceOrliczNorm ??=
        IfFinite(ReferenceWeightConcentration, () => Orlicz.Norm(Nodes.Select(node => (node.Values.ReferenceMagnitude, node.Probability))));

    /// <summary>The a of p_J ~ J^−a: infinite if p_J falls faster than any power, and NaN if it is not known.</summary>
    internal double RelativeExponent => Conditions.TailExponent(Conditions.Secant);

    private Tail SecantTail => field ??= TailOf(values => 1 / values.Alignment, Conditions.BoundedSecant, RelativeExponent);

    private Tail AmplificationTail => field ??= TailOf(values => values.Amplification, Conditions.BoundedAmplification, Conditions.TailExponent(Conditions.Amplification));

    /// <summary>An estimate of p_J: the probability that cos γ ≤ 1/√J.</summary>
    /// <param name="threshold">J.</param>
    public double RelativeTail(double threshold) => FunctionalNorm == 0 ? double.NaN : SecantTail.At(Checked(threshold, "J", threshold > 0, "positive"));

    /// <summary>An estimate of q_J: the probability that A ≥ √J.</summary>
    /// <param name="threshold">J.</param>
    public double AbsoluteTail(double threshold) => AmplificationTail.At(Checked(threshold, "J", threshold > 0, "positive"));

    /// <summary>C_r: the mean of (cos γ)^−r under the sampler.</summary>
    /// <param name="order">r.</param>
    public Estimate AlignmentMoment(double order) => Checked(order, "r", order > 0 && double.IsFinite(order), "positive") is var r && FunctionalNorm > 0
        ? IfFinite(Conditions.FiniteMoment(r), () => SecantTail.Moment(r))
        : NotKnown;

    /// <summary>The weighted Lebesgue bound (κ_W + ‖𝓛_W‖) e on the error of an exact rule.</summary>
    /// <param name="rule">A rule for this problem.</param>
    /// <param name="bestError">e: the least sup W |u − v| over v in V, for the integrand u.</param>
    /// <param name="extensionNorm">The norm of the functional on all integrands. By default it is ‖L/W‖₁, which is right for ∫ g u dμ with g in V.</param>
    public double LebesgueBound(QuadratureRule rule, double bestError, double? extensionNorm = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return (rule.Evidence.ConditionNumber + (extensionNorm ?? ReferenceMean.Value)) * Checked(bestError, "The best error", bestError >= 0, "zero or more");
    }

    private static double Checked(double value, string name, bool isValid, string wanted) =>
        isValid ? value : throw new InvalidProblemException($"{name} must be {wanted}, but is {Text.Of(value)}.");

    private static Estimate IfFinite(Finding isFinite, Func<double> estimate) => isFinite.Verdict switch
    {
        Verdict.Holds => new(estimate(), false),
        Verdict.Fails => Infinite,
        _ => NotKnown,
    };

    private double ReferenceMass()
    {
        try
        {
            return Problem.Laws.Fine.Reference(Functional).Mass;
        }
        catch (InvalidProblemException) when (Conditions.IntegrableReference.Verdict == Verdict.Undecided)
        {
            return double.NaN;
        }
    }

    private Tail TailOf(Func<PointAnalysis, double> size, Finding isBounded, double exponent) => new(
        Nodes.Select(node => (Math.Pow(size(node.Values), 2), node.Probability)),
        isBounded.Verdict == Verdict.Holds ? Math.Pow(Ascent.Maximise(size).Value, 2) : double.PositiveInfinity,
        exponent,
        IsDiscrete && Problem.Integration.Reference is { IsQuasiRandom: false },
        Survey.Expressions.Representer.IsDeclared || Functional.Sum.IsSparse ? 1e300 : 1e20);
}
