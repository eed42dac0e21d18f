using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Declarations;

/// <summary>
/// A declared function, or a factor times <c>polynomials(Degree)</c>. <paramref name="Row"/> is its
/// row in <see cref="IFormula.Basis"/>; a complex term takes the next row too.
/// </summary>
internal sealed record Term(string Text, int Row, bool IsComplex, int? Degree = null, IndexSet Set = IndexSet.Total)
{
    /// <summary>The number of real rows that each of its functions takes.</summary>
    public int Parts => IsComplex ? 2 : 1;
}

/// <summary>The part ∫ g · Df dμ of a functional, where D differentiates by each listed variable in turn.</summary>
internal sealed record IntegralPart(string Text, Node Real, Node Imaginary, int[] Derivative);

/// <summary>The part c · Df(point) of a functional.</summary>
internal sealed record PointPart(string Text, Complex Coefficient, double[] Point, int[] Derivative);
