using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>
/// L as an expression. If the functional is ∫ g f with g in V, then L is conj g, with its zeros as the
/// user wrote them. Otherwise it is a sum of the declared functions.
/// </summary>
internal sealed class SymbolicRepresenter
{
    // A computed L that agrees with conj g to this share of its bound ‖𝓛‖ √k differs by the error of the moments alone.
    private const double AgreementTolerance = 1e-10;

    private readonly RepresenterSum sum;

    public SymbolicRepresenter(SpaceBasis basis, Functional functional, SamplingLaws laws)
    {
        sum = functional.Sum;
        var specification = basis.Specification;
        bool isReal = sum.Coefficients.Length == 1;
        Node[] conjugateWeight = isReal ? [specification.Real.Node] : [specification.Real.Node, (-specification.Imaginary.Symbol).Node];
        if (!functional.IsGiven && specification.IsOnlyIntegral)
        {
            IsDeclared = IsWeightListed(specification) || (sum.IsClean && AgreesAtAtoms(basis, functional, laws.Atoms, conjugateWeight));
        }

        if (IsDeclared)
        {
            Rows = [];
            Parts = conjugateWeight;
            ErrorBound = Node.Zero;
            DeclaredTape = new Tape(Parts);
        }
        else
        {
            Rows = basis.TraceRows();
            Parts = Array.ConvertAll(sum.Coefficients, coefficients => Combination(coefficients, row => row));
            ErrorBound = Combination(sum.Errors, Symbol.Abs);
        }
    }

    /// <summary>Whether L is the conjugate of the functional's weight g.</summary>
    public bool IsDeclared { get; }

    /// <summary>The functions that L is a sum of; none if it is declared.</summary>
    public Node[] Rows { get; }

    /// <summary>The real part, and the imaginary part if there is one.</summary>
    public Node[] Parts { get; }

    /// <summary>Evaluates the parts, if L is declared. It keeps its digits near a zero and in a tail.</summary>
    public Tape? DeclaredTape { get; }

    /// <summary>A bound on the error of L.</summary>
    public Node ErrorBound { get; }

    /// <summary>A real expression with the zeros of L: L itself, or |L|².</summary>
    public Node RealForm => Parts.Length == 1 ? Parts[0] : (Symbol.Pow(Parts[0].Symbol, 2) + Symbol.Pow(Parts[1].Symbol, 2)).Node;

    /// <summary>A bound on the error of <see cref="RealForm"/> at a zero.</summary>
    public Node RealFormErrorBound => Parts.Length == 1 ? ErrorBound : (ErrorBound.Symbol * ErrorBound.Symbol).Node;

    /// <summary>Whether it is plain which coefficients are zero.</summary>
    public bool IsClean => IsDeclared || sum.IsClean;

    /// <summary>The error of a coefficient, for functions and a functional of norm 1.</summary>
    public double Noise => IsDeclared ? 0 : sum.Noise;

    /// <summary>Whether L has enough digits to say where it vanishes.</summary>
    public bool IsReliable => IsDeclared || sum.IsReliable;

    /// <summary>The germs of the parts.</summary>
    /// <param name="germs">Those of the rows, or of g.</param>
    /// <param name="isBasisBounded">If not, a coefficient that may or may not be zero could decide, and counts as a range.</param>
    /// <param name="zeroError">How far a computed zero of the sum may be from the true one.</param>
    public Germ[] Germs(Dictionary<Node, Germ> germs, bool isBasisBounded, double zeroError)
    {
        if (IsDeclared)
        {
            return Array.ConvertAll(Parts, part => germs[part]);
        }

        bool useRanges = !IsClean && !isBasisBounded;
        return Array.ConvertAll(sum.Coefficients, coefficients => Combination(coefficients, germs, useRanges).SnapToZero(zeroError));
    }

    /// <summary>Whether the form of the functional's weight g shows that it lies in V.</summary>
    private static bool IsWeightListed(Specification specification) =>
        IsListed(specification.Real.Node, specification) && IsListed(specification.Imaginary, specification);

    /// <summary>Whether a real expression is a multiple of a declared function, or one of the declared polynomials.</summary>
    private static bool IsListed(Node function, Specification specification)
    {
        if (function.Is(0))
        {
            return true;
        }

        double degree = Graph.Degrees([function], 0, Limits.Variables)[0];
        foreach (var term in specification.Terms.Where(term => !term.IsComplex))
        {
            var factor = WithoutConstantFactors(specification.Rows[term.Row]);
            bool isAmongPolynomials = factor.Is(1) && term.Set != IndexSet.Hyperbolic && degree <= term.Degree;
            if (isAmongPolynomials || factor.Equals(WithoutConstantFactors(function)))
            {
                return true;
            }
        }

        return false;
    }

    private static Node WithoutConstantFactors(Node node) => node switch
    {
        { IsConstant: true, Value: not 0 } => Node.One,
        { Operation: Operation.Negate } => WithoutConstantFactors(node.A!),
        { Operation: Operation.Multiply or Operation.Divide, B.IsConstant: true } => WithoutConstantFactors(node.A!),
        { Operation: Operation.Multiply, A.IsConstant: true } => WithoutConstantFactors(node.B!),
        _ => node,
    };

    /// <summary>Whether the computed L agrees with some expressions at every node that stands for the measure.</summary>
    private static bool AgreesAtAtoms(SpaceBasis basis, Functional functional, Atoms atoms, Node[] parts)
    {
        var tape = new Tape(parts);
        double[] Misfits(Matrix points, Matrix values)
        {
            var samples = new Samples(basis) { Points = points, Values = values }.Summarise().EvaluateRepresenter(functional);
            var misfits = new double[samples.Count];
            for (int m = 0; m < misfits.Length; m++)
            {
                double[] expected = tape.Values(points.GetColumn(m));
                double real = expected[0] - samples.RepresenterReal[m];
                double imaginary = expected.ElementAtOrDefault(1) - samples.RepresenterImaginary[m];
                misfits[m] = double.Hypot(real, imaginary) / Math.Sqrt(samples.Christoffel[m]);
            }

            return misfits;
        }

        return !Atoms.Map(basis, atoms.Points, Misfits).Any(misfit => misfit > AgreementTolerance * functional.Norm);
    }

    /// <summary>Σ coefficient · map(row), as an expression.</summary>
    private Node Combination(double[] coefficients, Func<Symbol, Symbol> map)
    {
        Symbol total = 0;
        foreach (var (row, coefficient) in Rows.Zip(coefficients))
        {
            if (coefficient != 0)
            {
                total += coefficient * map(row.Symbol);
            }
        }

        return total.Node;
    }

    /// <summary>Σ coefficient · row, as a germ.</summary>
    private Germ Combination(double[] coefficients, Dictionary<Node, Germ> germs, bool useRanges)
    {
        List<GermTerm> terms = [];
        foreach (var (row, value) in coefficients.Index())
        {
            Interval coefficient = useRanges ? new Interval(value - sum.Errors[row], value + sum.Errors[row]) : value;
            terms.AddRange((coefficient * germs[Rows[row]]).Terms);
        }

        return Germ.Sum([.. terms], IsClean ? Noise : 0);
    }
}
