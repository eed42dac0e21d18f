using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Integration;

namespace QuadDsl.Spaces;

/// <summary>
/// Chooses the inner product in which a rule is sought. The rule is exact to rounding in that inner
/// product's norm, so the norm should be near the one that users measure by, ∫|g v| dμ.
/// </summary>
internal static class Conditioning
{
    /// <summary>The problem to solve in place of the declared one.</summary>
    /// <param name="problem">The declared problem.</param>
    /// <param name="anySign">Whether the rule may have weights of any sign, so that nodes are of no use where g vanishes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Problem Best(Problem problem, bool anySign, CancellationToken cancellation)
    {
        if (problem.IsConcentrated && IsNonnegative(problem) is var nonnegative && (nonnegative || anySign))
        {
            try
            {
                problem = new(problem.Evaluator, Absorbed(problem, nonnegative), cancellation);
            }
            catch (InvalidProblemException)
            {
                // g dips below zero between the nodes that were seen. The rule then carries a warning.
            }
        }

        return problem.IsUnbalanced ? new(problem.Evaluator, problem.Declaration, cancellation, balanced: true) : problem;
    }

    /// <summary>
    /// Whether g lives on so small a part of μ that the polynomials are nearly dependent there. A rule
    /// that is exact on each orthonormal one can then be wrong on x¹² in the second digit.
    /// </summary>
    public static bool IsConcentrated(Problem problem)
    {
        var specification = problem.Specification;
        return specification is { IsOnlyIntegral: true, Degree: > 1 } && !(specification.Real.Node.IsConstant && specification.Imaginary.IsConstant) && (problem.Reference is { } reference
            ? reference is { Integrability: Integrability.Square, IsQuasiRandom: false } && Balancing.Amplification(reference, specification.Terms, reference.FunctionalWeights) > Balancing.Tolerable
            : specification.Imaginary.Is(0) && Graph.Degrees([specification.Real.Node], 0, problem.Domain.Dimension)[0] > 2
                && (problem.Domain.AxisCount <= 2 || (problem.Product.Normals.Length == 0 && Separation.Of([specification.Real.Node])[0] is [_])));
    }

    private static bool IsNonnegative(Problem problem) => problem.Specification.Imaginary.Is(0) && (problem.Reference is { } reference
        ? reference.Gather((patch, m) => patch.Output(problem.Specification.Rows.Length)[m]).All(g => g >= 0)
        : new Tape(problem.Specification.Real.Node).Run<Interval>(problem.Domain.Box())[0].Low >= 0);

    /// <summary>The declaration with |g| as one more density, and the phase of g as the functional's weight.</summary>
    private static Declaration Absorbed(Problem problem, bool nonnegative)
    {
        var (declaration, (text, node), imaginary) = (new Declaration(), problem.Specification.Real, problem.Specification.Imaginary);
        problem.Evaluator.Formula.Describe(declaration);
        Symbol real = node.Symbol, size = nonnegative ? real : imaginary.Is(0) ? Symbol.Abs(real) : Symbol.Sqrt((real * real) + (imaginary.Symbol * imaginary.Symbol));
        declaration.Density(text, size);
        declaration.Integrals.Clear();
        declaration.Integral(text, nonnegative ? 1 : imaginary.Is(0) ? Symbol.Sign(real) : real / size, imaginary.Is(0) ? 0 : imaginary.Symbol / size);
        return declaration;
    }
}
