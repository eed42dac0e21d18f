using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Measures;

namespace QuadDsl.Spaces;

/// <summary>
/// Chooses the inner product in which a rule is sought. The rule is exact to rounding in that inner
/// product's norm, so the norm should be near the one that users measure by, ∫|g v| dμ.
/// </summary>
internal static class InnerProductChoice
{
    // A weight of this degree or less cannot be small on most of a product measure.
    private const int HarmlessWeightDegree = 2;

    // With |g| as a density the measure may be no product. Up to this many axes, integrating it is cheap all the same.
    private const int CheapAxes = 2;

    /// <summary>The problem to solve in place of the one with the inner product of μ.</summary>
    /// <param name="problem">The one with the inner product of μ.</param>
    /// <param name="isConcentrated">Its <see cref="IsConcentrated"/>.</param>
    /// <param name="anySign">Whether the rule may have weights of any sign, so that nodes are of no use where g vanishes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Problem Best(Problem problem, bool isConcentrated, bool anySign, CancellationToken cancellation)
    {
        if (isConcentrated)
        {
            problem = TryWeighted(problem, anySign, cancellation) ?? problem;
        }

        if (!problem.Integration.IsUnbalanced)
        {
            return problem;
        }

        var balanced = new MomentProblem(problem.Domain, problem.Basis.Specification, InnerProduct.Balanced);
        return Problem.SetUp(problem.Basis.Evaluator, problem.Declaration, balanced, cancellation);
    }

    /// <summary>
    /// Whether g lives on so small a part of μ that the polynomials are nearly dependent there. A rule
    /// that is exact on each orthonormal one can then be wrong on x¹² in the second digit.
    /// </summary>
    public static bool IsConcentrated(IntegrationResult integration)
    {
        var problem = integration.Problem;
        var specification = problem.Specification;
        if (!specification.IsOnlyIntegral || specification.Degree <= 1 || specification.HasConstantWeight)
        {
            return false;
        }

        if (integration.Reference is { } reference)
        {
            return reference is { Integrability: Integrability.Square, IsQuasiRandom: false }
                && Balancing.Amplification(reference, specification.Terms, reference.FunctionalWeights) > Balancing.Tolerable;
        }

        // With no rule to measure by, every weight that could be concentrated is taken to be, where that is cheap.
        var weight = specification.Real.Node;
        if (!specification.Imaginary.Is(0) || Graph.Degrees([weight], 0, problem.Domain.Dimension)[0] <= HarmlessWeightDegree)
        {
            return false;
        }

        return problem.Domain.AxisCount <= CheapAxes || (problem.Product.Normals.Length == 0 && Separation.Of([weight])[0] is [_]);
    }

    /// <summary>The problem under |g| μ; null if the rule cannot be sought there.</summary>
    private static Problem? TryWeighted(Problem problem, bool anySign, CancellationToken cancellation)
    {
        bool isNonnegative = IsNonnegative(problem.Integration);
        if (!isNonnegative && !anySign)
        {
            return null;
        }

        try
        {
            var declaration = WithWeightAsDensity(problem.Basis, isNonnegative);
            var domain = new Domain(problem.Domain, [.. problem.Domain.Densities, declaration.Densities[^1]]);
            var weighted = new MomentProblem(domain, Specification.Trace(problem.Basis.Evaluator, declaration), InnerProduct.Measure);
            return Problem.SetUp(problem.Basis.Evaluator, declaration, weighted, cancellation);
        }
        catch (InvalidProblemException)
        {
            // g dips below zero between the nodes that were seen. The rule then carries a warning.
            return null;
        }
    }

    private static bool IsNonnegative(IntegrationResult integration)
    {
        var specification = integration.Problem.Specification;
        if (!specification.Imaginary.Is(0))
        {
            return false;
        }

        return integration.Reference is { } reference
            ? reference.Gather((patch, m) => patch.Output(specification.Rows.Length)[m]).All(g => g >= 0)
            : new Tape(specification.Real.Node).Run<Interval>(integration.Problem.Domain.Box())[0].Low >= 0;
    }

    /// <summary>The declaration with |g| as one more density, and the phase g / |g| as the functional's weight.</summary>
    private static Declaration WithWeightAsDensity(SpaceBasis basis, bool isNonnegative)
    {
        var declaration = basis.Evaluator.Describe();
        declaration.Integrals.Clear();
        string text = basis.Specification.Real.Text;
        Symbol real = basis.Specification.Real.Node.Symbol;
        Symbol imaginary = basis.Specification.Imaginary.Symbol;
        if (isNonnegative)
        {
            declaration.Density(text, real);
            declaration.Integral(text, 1, 0);
        }
        else if (imaginary.Node.Is(0))
        {
            declaration.Density(text, Symbol.Abs(real));
            declaration.Integral(text, Symbol.Sign(real), 0);
        }
        else
        {
            var size = Symbol.Sqrt((real * real) + (imaginary * imaginary));
            declaration.Density(text, size);
            declaration.Integral(text, real / size, imaginary / size);
        }

        return declaration;
    }
}
