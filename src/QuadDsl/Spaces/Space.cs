using System.Collections.Immutable;
using System.ComponentModel;
using System.Numerics;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Polynomials;
using QuadDsl.Spaces;

namespace QuadDsl;

/// <summary>
/// A measure μ, a space V and a functional 𝓛. The moments and the orthonormal basis are computed
/// once, when they are first needed; after that, evaluation allocates nothing. Any number of threads
/// may share one. A span of points holds one point after another.
/// </summary>
public sealed class Space : ISpace
{
    private const int RealParts = 1;
    private const int ComplexParts = 2;

    private Space(Evaluator evaluator)
    {
        Evaluator = evaluator;
        Problems = new ProblemCache(evaluator);
    }

    Space ISpace.Space => this;

    /// <summary>The names of the variables.</summary>
    public ImmutableArray<string> Variables => field.IsDefault ? field = [.. Declaration.Variables] : field;

    /// <summary>N: the dimension of V, without the declared functions that depend on others.</summary>
    public int Dimension => Prepare(CancellationToken.None).Basis.Dimension;

    /// <summary>The number of functions that <see cref="Basis(ReadOnlySpan{double}, Span{double})"/> writes for a point.</summary>
    public int FunctionCount => Declared.Functions.Length;

    internal Evaluator Evaluator { get; }

    internal ProblemCache Problems { get; }

    internal Declaration Declaration => Problems.Declaration;

    /// <summary>The declared basis. Only polynomials need set-up, as they are fitted to the measure.</summary>
    internal DeclaredBasis Declared => field ??= Declaration.Terms.Exists(term => term.Degree is not null)
        ? Problems.OnDeclaredFunctions(CancellationToken.None).Basis.Declared
        : new DeclaredBasis(Declaration.Terms, new PolynomialBasis?[Declaration.Terms.Count]);

    /// <summary>The problem for the paper's quantities, which need the space to lie in L².</summary>
    internal Problem SquareIntegrable => field ??= RequireSquareIntegrable(Prepare(CancellationToken.None));

    /// <summary>Wraps generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Space Create<TFormula>(TFormula formula)
        where TFormula : struct, IFormula => new Space(new Evaluator<TFormula>(formula));

    /// <summary>
    /// Evaluates the declared functions: <c>values[n * count + m]</c> is function n at point m.
    /// <c>polynomials(p)</c> stands for a basis fitted to the measure, in order of degree.
    /// </summary>
    public void Basis(ReadOnlySpan<double> points, Span<double> values)
    {
        if (Declared.IsComplex)
        {
            throw IsComplex("basis");
        }

        SpanEvaluation.Run(this, Quantity.Basis, points, values, RealParts);
    }

    /// <summary>Evaluates declared functions that may be complex.</summary>
    public void Basis(ReadOnlySpan<double> points, Span<Complex> values) =>
        SpanEvaluation.Run(this, Quantity.Basis, points, MemoryMarshal.Cast<Complex, double>(values), ComplexParts);

    /// <summary>The Christoffel function k(x) = Σ|φₙ(x)|², for any orthonormal basis φ of V.</summary>
    public double Christoffel(ReadOnlySpan<double> point) => At(Quantity.Christoffel, point).Real;

    /// <summary>The Christoffel function at each point.</summary>
    public void Christoffel(ReadOnlySpan<double> points, Span<double> results) =>
        SpanEvaluation.Run(this, Quantity.Christoffel, points, results, RealParts);

    /// <summary>The density k(x)/N of the induced law, with respect to μ.</summary>
    public double InducedDensity(ReadOnlySpan<double> point) => At(Quantity.InducedDensity, point).Real;

    /// <summary>The induced density at each point.</summary>
    public void InducedDensity(ReadOnlySpan<double> points, Span<double> results) =>
        SpanEvaluation.Run(this, Quantity.InducedDensity, points, results, RealParts);

    /// <summary>The Riesz representer L(x): the function in V with 𝓛(v) = ∫ conj(L) v dμ for all v in V.</summary>
    public Complex Representer(ReadOnlySpan<double> point) => At(Quantity.Representer, point);

    /// <summary>The representer at each point, if it is real.</summary>
    public void Representer(ReadOnlySpan<double> points, Span<double> results)
    {
        if (!SquareIntegrable.Functional.IsRealPreserving)
        {
            throw IsComplex("representer");
        }

        SpanEvaluation.Run(this, Quantity.Representer, points, results, RealParts);
    }

    /// <summary>The representer at each point.</summary>
    public void Representer(ReadOnlySpan<double> points, Span<Complex> results) =>
        SpanEvaluation.Run(this, Quantity.Representer, points, MemoryMarshal.Cast<Complex, double>(results), ComplexParts);

    /// <summary>Sets the problem up with the inner product of the measure, unless that is done.</summary>
    internal Problem Prepare(CancellationToken cancellation) => Problems.OnMeasure(cancellation);

    private static Problem RequireSquareIntegrable(Problem problem)
    {
        if (!problem.Basis.IsSquareIntegrable)
        {
            throw new InvalidProblemException(
                "The square of a basis function has no finite integral, so this space has no orthonormal basis, "
                + "Christoffel function or representer. It may still have rules.");
        }

        return problem;
    }

    private static InvalidOperationException IsComplex(string what) => new($"The {what} is complex: pass a span of Complex.");

    private Complex At(Quantity quantity, ReadOnlySpan<double> point)
    {
        if (point.Length != Variables.Length)
        {
            throw new ArgumentException(
                $"The point has {point.Length} coordinates, but the variables are {string.Join(", ", Variables)}.", nameof(point));
        }

        Span<double> result = stackalloc double[ComplexParts];
        SpanEvaluation.Run(this, quantity, point, result, ComplexParts);
        return new Complex(result[0], result[1]);
    }
}
