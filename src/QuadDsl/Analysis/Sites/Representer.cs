using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Sampling;
using QuadDsl.Spaces;

namespace QuadDsl.Analysis;

/// <summary>
/// L as an expression. If the functional is ∫ g f with g in V, then L is conj g, with its zeros as the
/// user wrote them. Otherwise it is a sum of the declared functions.
/// </summary>
internal sealed class Representer
{
    private readonly RepresenterSum sum;

    public Representer(Problem problem, Functional functional)
    {
        (sum, var specification) = (functional.Sum, problem.Basis.Specification);
        Parts = sum.Coefficients.Length == 1 ? [specification.Real.Node] : [specification.Real.Node, (-specification.Imaginary.Symbol).Node];
        IsDeclared = !functional.IsGiven && specification.IsOnlyIntegral && (IsListed(specification) || (sum.IsClean && Matches(problem, functional, Parts)));
        if (!IsDeclared)
        {
            Rows = problem.Basis.Declared.Trace(specification.Rows, problem.Domain.Dimension);
            Node Sum(double[] factors, Func<Symbol, Symbol> map) =>
                Rows.Zip(factors).Where(pair => pair.Second != 0).Aggregate((Symbol)0, (total, pair) => total + (pair.Second * map(pair.First.Symbol))).Node;
            (Parts, Blur) = (Array.ConvertAll(sum.Coefficients, part => Sum(part, row => row)), Sum(sum.Errors, Symbol.Abs));
        }
    }

    /// <summary>The real part, and the imaginary part if there is one.</summary>
    public Node[] Parts { get; }

    /// <summary>An expression with the zeros of L.</summary>
    public Node Modulus => Parts is [var real, var imaginary] ? (Symbol.Pow(real.Symbol, 2) + Symbol.Pow(imaginary.Symbol, 2)).Node : Parts[0];

    /// <summary>A bound on the error of L.</summary>
    public Node Blur { get; } = Node.Zero;

    /// <summary>The functions that L is a sum of; none if it is declared.</summary>
    public Node[] Rows { get; } = [];

    /// <summary>Whether L is the conjugate of the functional's weight g.</summary>
    public bool IsDeclared { get; }

    /// <summary>Whether it is plain which coefficients are zero.</summary>
    public bool IsClean => IsDeclared || sum.IsClean;

    /// <summary>The error of a coefficient, for functions and a functional of norm 1.</summary>
    public double Noise => IsDeclared ? 0 : sum.Noise;

    public bool IsReliable => IsDeclared || sum.IsReliable;

    /// <summary>The germs of the parts.</summary>
    /// <param name="germs">Those of the rows, or of g.</param>
    /// <param name="isBounded">Whether k is. If not, a coefficient that may or may not be zero could decide, and counts as a range.</param>
    /// <param name="distance">How far a computed zero of the sum may be from the true one.</param>
    public Germ[] Germs(Dictionary<Node, Germ> germs, bool isBounded, double distance)
    {
        Interval Coefficient(double value, int row) => IsClean || isBounded ? value : new Interval(value - sum.Errors[row], value + sum.Errors[row]);
        Germ Sum(double[] part) => Germ.Sum([.. part.SelectMany((value, row) => (Coefficient(value, row) * germs[Rows[row]]).Terms)], IsClean ? Noise : 0).Snap(distance);
        return IsDeclared ? Array.ConvertAll(Parts, part => germs[part]) : Array.ConvertAll(sum.Coefficients, Sum);
    }

    /// <summary>Whether the form of g shows that it lies in V: it is a multiple of a declared function, or one of the declared polynomials.</summary>
    private static bool IsListed(Specification specification)
    {
        static Node Bare(Node node) => node switch
        {
            { IsConstant: true, Value: not 0 } => Node.One,
            { Operation: Operation.Negate } or { Operation: Operation.Multiply or Operation.Divide, B.IsConstant: true } => Bare(node.A!),
            { Operation: Operation.Multiply, A.IsConstant: true } => Bare(node.B!),
            _ => node,
        };

        bool Lists(Node g) => g.Is(0) || (Graph.Degrees([g], 0, Limits.Variables)[0] is var degree && specification.Terms.Any(term => !term.IsComplex
            && Bare(specification.Rows[term.Row]) is var factor
            && (factor.Equals(Bare(g)) || (factor.Is(1) && term.Set != IndexSet.Hyperbolic && degree <= term.Degree))));
        return Lists(specification.Real.Node) && Lists(specification.Imaginary);
    }

    /// <summary>Whether the computed L agrees with some expressions at every node that stands for the measure.</summary>
    private static bool Matches(Problem problem, Functional functional, Node[] parts)
    {
        var tape = new Tape(parts);
        double[] Misfits(Matrix points, Matrix values)
        {
            var samples = new Samples(problem.Basis) { Points = points, Values = values }.Summarise().EvaluateRepresenter(functional);
            return [.. Enumerable.Range(0, samples.Count).Select(m => tape.Values(points.GetColumn(m)) is var g
                ? double.Hypot(g[0] - samples.RepresenterReal[m], g.ElementAtOrDefault(1) - samples.RepresenterImaginary[m]) / Math.Sqrt(samples.Christoffel[m])
                : 0)];
        }

        return !Atoms.Map(problem.Basis, problem.Laws.Atoms.Points, Misfits).Any(misfit => misfit > 1e-10 * functional.Norm);
    }
}
