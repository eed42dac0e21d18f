using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Spaces;

namespace QuadDsl.Searches;

/// <summary>Which of a declaration's set-ups a call works on, and with which functional.</summary>
internal static class ProblemChoice
{
    public static (Problem Problem, Functional Functional) For(RuleKind kind, ProblemCache problems, QuadratureOptions options)
    {
        var given = options.ComplexMoments ?? options.Moments?.Select(moment => (Complex)moment);
        if (given is not null)
        {
            var declared = problems.OnDeclaredFunctions(options.Cancellation);
            return (declared, Functional.Given(declared.Basis, [.. given]));
        }

        // The intermediate rule is the paper's, and so is its inner product.
        var problem = kind == RuleKind.Intermediate
            ? problems.OnMeasure(options.Cancellation)
            : problems.ForRules(anySign: kind == RuleKind.Signed, options.Cancellation);
        return (problem, problem.Functional);
    }
}
