using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Declarations;

/// <summary>
/// A declaration's basis and functional as expression graphs, with the parameters filled in. It says
/// what must be integrated: the products of the basis functions, and each times the functional's weight g.
/// </summary>
internal sealed class Specification
{
    private Specification(IReadOnlyList<Term> terms, Node[] rows, List<IntegralPart> integrals, List<PointPart> pointValues, int count)
    {
        Terms = terms;
        Rows = rows;
        Integrals = integrals;
        PointValues = pointValues;
        FunctionCount = count;

        var plain = integrals.FindAll(part => part.Derivative.Length == 0);
        string weightText = string.Join(" + ", plain.Select(part => part.Text).Distinct());
        Real = new Named(weightText, Sum(plain.Select(part => part.Real)));
        Imaginary = Sum(plain.Select(part => part.Imaginary));
        HasPlainIntegral = plain.Count > 0;
        IsOnlyIntegral = HasPlainIntegral && plain.Count == integrals.Count && pointValues.Count == 0;
        Outputs = [.. terms.SelectMany(RowsOf), Real, Real with { Node = Imaginary }];
    }

    /// <summary>The terms of the basis.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>The formula's rows, in the user's variables.</summary>
    public Node[] Rows { get; }

    /// <summary>The functional's integrals, with or without a derivative.</summary>
    public List<IntegralPart> Integrals { get; }

    /// <summary>The functional's values at points.</summary>
    public List<PointPart> PointValues { get; }

    /// <summary>The number of functions that the declaration lists, with each <c>polynomials(p)</c> written out.</summary>
    public int FunctionCount { get; }

    /// <summary>The real part of g, summed over the plain integrals: those without a derivative.</summary>
    public Named Real { get; }

    /// <summary>The imaginary part of g.</summary>
    public Node Imaginary { get; }

    public bool HasPlainIntegral { get; }

    /// <summary>Whether the functional is ∫ g f dμ and nothing else.</summary>
    public bool IsOnlyIntegral { get; }

    public bool HasConstantWeight => Real.Node.IsConstant && Imaginary.IsConstant;

    /// <summary>The rows, then the two parts of g: what a reference rule holds at each node.</summary>
    public Named[] Outputs { get; }

    /// <summary>The highest degree of a <c>polynomials(p)</c>; 0 if there is none.</summary>
    public int Degree => Terms.Max(term => term.Degree ?? 0);

    /// <summary>Runs the generated basis on symbols.</summary>
    public static Specification Trace(Evaluator evaluator, Declaration declaration)
    {
        if (declaration.Terms.Count == 0)
        {
            throw new InvalidProblemException("The basis is empty: its ranges and filters leave no function.");
        }

        int count = MultiIndices.Count(declaration.Terms, declaration.Variables.Count);
        var rows = evaluator.TraceBasis(declaration);
        return new Specification(declaration.Terms, rows, declaration.Integrals, declaration.PointValues, count);
    }

    /// <summary>The polynomials of one variable, under the plain integral.</summary>
    public static Specification Line(string text, int degree)
    {
        var polynomials = new Term(text, Row: 0, IsComplex: false, degree);
        var integral = new IntegralPart(text, Node.One, Node.Zero, Derivative: []);
        return new Specification([polynomials], [Node.One], [integral], [], degree + 1);
    }

    /// <summary>The constant 1 under the plain integral, whose moment is the mass.</summary>
    public static Specification OfMass(string text)
    {
        var integral = new IntegralPart(text, Node.One, Node.Zero, Derivative: []);
        return new Specification([new Term(text, Row: 0, IsComplex: false, Degree: null)], [Node.One], [integral], [], count: 1);
    }

    /// <summary>
    /// Refuses a part of the functional that could tell apart polynomials which were merged because they agree on the domain.
    /// </summary>
    /// <param name="kept">The number of functions that are left after merging.</param>
    /// <param name="part">The text of a part that looks off the domain.</param>
    public void RequireAllFunctions(int kept, string part)
    {
        if (kept < FunctionCount)
        {
            throw new InvalidProblemException(
                $"{part} is not determined by values on the domain, where some of the polynomials coincide. Lower the degree.");
        }
    }

    private static Node Sum(IEnumerable<Node> parts) => parts.Aggregate(Node.Zero, (sum, part) => (sum.Symbol + part.Symbol).Node);

    private IEnumerable<Named> RowsOf(Term term) =>
        Enumerable.Range(term.Row, term.Parts).Select(row => new Named(term.Text, Rows[row]));
}
