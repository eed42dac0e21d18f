using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Declarations;

/// <summary>What a reference rule must integrate: products of the basis functions, and each times the functional's weight g.</summary>
/// <param name="Terms">The terms of the basis.</param>
/// <param name="Rows">The formula's rows, in the user's variables.</param>
/// <param name="Real">The real part of g, summed over the functional's plain integrals.</param>
/// <param name="Imaginary">Its imaginary part.</param>
/// <param name="IsOnlyIntegral">Whether the functional has no other parts.</param>
internal sealed record Specification(IReadOnlyList<Term> Terms, Node[] Rows, Named Real, Node Imaginary, bool IsOnlyIntegral)
{
    /// <summary>The rows, then the two parts of g: the outputs of a reference rule's patches.</summary>
    public Named[] Outputs { get; } =
    [
        .. Terms.SelectMany(term => Enumerable.Range(term.Row, term.IsComplex ? 2 : 1).Select(row => new Named(term.Text, Rows[row]))),
        Real,
        Real with { Node = Imaginary },
    ];

    public int Degree => Terms.Max(term => term.Degree ?? 0);

    public static Specification Of(Declaration declaration, Node[] rows)
    {
        var plain = declaration.Integrals.FindAll(part => part.Derivative.Length == 0);
        Node Sum(Func<IntegralPart, Node> part) => plain.Aggregate(Node.Zero, (sum, next) => (sum.Symbol + part(next).Symbol).Node);
        return new(
            declaration.Terms,
            rows,
            new(string.Join(" + ", plain.Select(part => part.Text).Distinct()), Sum(part => part.Real)),
            Sum(part => part.Imaginary),
            plain.Count > 0 && plain.Count == declaration.Integrals.Count && declaration.PointValues.Count == 0);
    }

    /// <summary>The polynomials of one variable, under the plain integral.</summary>
    public static Specification Line(string text, int degree) => new([new(text, 0, false, degree)], [Node.One], new(text, Node.One), Node.Zero, true);
}
