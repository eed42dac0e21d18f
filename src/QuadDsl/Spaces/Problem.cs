using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Integration;
using QuadDsl.Measures;
using QuadDsl.Sampling;

namespace QuadDsl.Spaces;

/// <summary>The results of set-up, one for each stage. It only carries them: a user takes out those that it needs.</summary>
internal sealed class Problem
{
    private Problem(Declaration declaration, IntegrationResult integration, SpaceBasis basis, Functional functional, SamplingLaws laws)
    {
        Declaration = declaration;
        Integration = integration;
        Basis = basis;
        Functional = functional;
        Laws = laws;
    }

    public Declaration Declaration { get; }

    public Domain Domain => Integration.Problem.Domain;

    public IntegrationResult Integration { get; }

    public SpaceBasis Basis { get; }

    public Functional Functional { get; }

    public SamplingLaws Laws { get; }

    /// <summary>The whole of set-up: declaration → measure → integrals → orthonormal basis → moments → sampling laws.</summary>
    public static Problem SetUp(Evaluator evaluator, Declaration declaration, CancellationToken cancellation)
    {
        var specification = Specification.Trace(evaluator, declaration);
        var domain = FaintSingularities.CutOff(new Domain(declaration), specification.Outputs, cancellation);
        domain = declaration.IsNormalised ? UnitMass.Of(domain, cancellation) : domain;
        return SetUp(evaluator, declaration, new MomentProblem(domain, specification, InnerProduct.Measure), cancellation);
    }

    /// <summary>The stages from the integrals on, for a measure that has been prepared.</summary>
    public static Problem SetUp(Evaluator evaluator, Declaration declaration, MomentProblem moments, CancellationToken cancellation)
    {
        var integration = MomentMethods.Integrate(moments, cancellation);
        var basis = new SpaceBasis(evaluator, declaration, integration, cancellation);
        var functional = DeclaredFunctional.On(basis, integration);
        var laws = new SamplingLaws(integration, basis, functional);
        return new Problem(declaration, integration, basis, functional, laws);
    }
}
