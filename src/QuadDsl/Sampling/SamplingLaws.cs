using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

using QuadDsl.Spaces;

namespace QuadDsl.Sampling;

/// <summary>
/// The laws f·μ of one problem, each built when it is first wanted. On a line they are the true
/// laws, by inverse distribution functions; for product polynomials, exact mixtures; elsewhere,
/// masses on the nodes of a reference rule, with respect to which the densities τ² are exact.
/// </summary>
internal sealed class SamplingLaws
{
    private readonly Problem problem;
    private readonly Lazy<PointLaw> induced;
    private readonly Lazy<PointLaw> standard;
    private readonly Lazy<PointLaw> declaredReference;
    private readonly Lazy<Atoms> atoms;

    /// <param name="problem">The problem.</param>
    /// <param name="fine">Whether a reference rule is refined first, so that draws from it seldom coincide.</param>
    public SamplingLaws(Problem problem, bool fine)
    {
        this.problem = problem;
        atoms = new(() => problem.Reference is null
            ? Atoms.Of(problem, Induced, Math.Clamp(20_000_000 / problem.Dimension, 8192, 65536))
            : Atoms.Of(problem, fine && !IsLine ? problem.FinerReference(100_000, default) : problem.Reference));
        induced = new(() => problem.Reference is null ? new ProductLaw(problem, induced: true) : Of(samples => samples.Christoffel.ToArray(), "The Christoffel function"));
        standard = new(Measure);
        declaredReference = new(() => ReferenceLaw(problem.Functional));
    }

    /// <summary>k μ.</summary>
    public PointLaw Induced => induced.Value;

    /// <summary>μ.</summary>
    public PointLaw Standard => standard.Value;

    public Atoms Atoms => atoms.Value;

    /// <summary>Whether the laws live on <see cref="Atoms"/>.</summary>
    public bool IsAtomic => problem.Reference is not null && !IsLine;

    private bool IsLine => problem.IsSquareIntegrable && problem.Reference?.Integrator is { Chart.IsLine: true };

    /// <summary>|L|/W μ.</summary>
    public PointLaw Reference(Functional functional) => functional == problem.Functional ? declaredReference.Value : ReferenceLaw(functional);

    /// <summary>The law f·μ for any f that is computed from the points and the basis at them.</summary>
    public PointLaw Of(Func<Samples, double[]> density, string name)
    {
        if (IsLine)
        {
            double[] OnPatch(Patch patch) => density(new Samples(problem) { Points = Tables.Join([patch.Table], 0, 1), Values = problem.Evaluate(patch) }.Summarise());
            return new LineLaw(new(problem.Reference!.Integrator!, OnPatch, name));
        }

        var values = Atoms.Map(problem, Atoms.Points, (points, values) => density(new Samples(problem) { Points = points, Values = values }.Summarise()));
        var law = new AtomLaw(Atoms.Points, values.Zip(Atoms.Weights, (value, weight) => double.IsFinite(value) ? value * weight : 0));
        return law.Mass > 0 ? law : throw new InvalidProblemException($"{name} is zero, so it cannot be sampled.");
    }

    private PointLaw ReferenceLaw(Functional functional) => Of(samples => samples.EvaluateRepresenter(functional).ReferenceDensity.ToArray(), "The mixture sampler's |L|/W");

    private PointLaw Measure()
    {
        const string Name = "The standard sampler's measure";
        if (IsAtomic && problem.IsSquareIntegrable && problem.Reference!.Integrator is { } integrator
            && (problem.Domain.Densities.Count > 0 || problem.Domain.Factors.Any(factor => factor is LawMeasure { Law: CodeModel.Law.Lebesgue, Axis.IsUnbounded: true })))
        {
            Integrator.Integrate(integrator.Chart, [new(Name, Node.One)], 0, default);
        }

        return problem.Reference is null ? new ProductLaw(problem, induced: false) : Of(samples => [.. Enumerable.Repeat(1.0, samples.Count)], Name);
    }
}
