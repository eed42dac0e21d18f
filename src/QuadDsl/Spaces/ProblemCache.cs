using QuadDsl.CodeModel;
using QuadDsl.Declarations;

namespace QuadDsl.Spaces;

/// <summary>
/// The set-ups of one declaration, each made when it is first wanted. They differ in the functions that stand for the
/// space and in the inner product, and for most declarations they are all one. A failed or cancelled set-up is tried again.
/// </summary>
internal sealed class ProblemCache(Evaluator evaluator)
{
    // Up to this condition number, orthonormalising the declared functions keeps twelve digits.
    private const double TolerableCondition = 1e3;

    private readonly Lock gate = new();
    private Problem? onDeclaredFunctions;
    private Problem? onMeasure;
    private Problem? forPositiveRules;
    private Problem? forSignedRules;
    private bool? isConcentrated;

    public Declaration Declaration => field ??= evaluator.Describe();

    /// <summary>
    /// On the very functions that the user listed, in the inner product of μ.
    /// Given moments and witnesses refer to these.
    /// </summary>
    public Problem OnDeclaredFunctions(CancellationToken cancellation)
    {
        lock (gate)
        {
            return onDeclaredFunctions ??= Problem.SetUp(evaluator, Declaration, cancellation);
        }
    }

    /// <summary>On a well-conditioned basis of the space, in the inner product of μ. This gives the paper's quantities.</summary>
    public Problem OnMeasure(CancellationToken cancellation)
    {
        if (Volatile.Read(ref onMeasure) is { } known)
        {
            return known;
        }

        lock (gate)
        {
            return onMeasure ??= WellConditioned(OnDeclaredFunctions(cancellation), cancellation);
        }
    }

    /// <summary>In the inner product that gives the most accurate rules: see <see cref="InnerProductChoice"/>.</summary>
    public Problem ForRules(bool anySign, CancellationToken cancellation)
    {
        lock (gate)
        {
            ref var problem = ref anySign ? ref forSignedRules : ref forPositiveRules;
            return problem ??= InnerProductChoice.Best(OnMeasure(cancellation), IsConcentrated(cancellation), anySign, cancellation);
        }
    }

    /// <summary>See <see cref="InnerProductChoice.IsConcentrated"/>.</summary>
    public bool IsConcentrated(CancellationToken cancellation)
    {
        lock (gate)
        {
            return isConcentrated ??= InnerProductChoice.IsConcentrated(OnMeasure(cancellation).Integration);
        }
    }

    /// <summary>Replaces ill-conditioned monomials by the polynomials that they span.</summary>
    private Problem WellConditioned(Problem declared, CancellationToken cancellation)
    {
        var basis = declared.Basis;
        bool isWeak = basis.Orthonormal.Condition > TolerableCondition || basis.Dimension < basis.Specification.FunctionCount;
        if (!isWeak || PolynomialSpan.Of(evaluator.Formula, basis.Specification, basis.Variables.Count) is not { } span)
        {
            return declared;
        }

        var replacement = new Evaluator<PolynomialSpan>(span);
        return Problem.SetUp(replacement, replacement.Describe(), cancellation);
    }
}
