using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Declarations;

/// <summary>
/// A declaration with its basis replaced by the <c>polynomials(p)</c> that it spans. Monomials of high
/// degree are dependent in double precision, yet the space that they span is as good as any.
/// </summary>
internal readonly struct PolynomialSpan(IFormula declared, int degree, IndexSet set) : IFormula
{
    // A degree is read from the growth between x and 2x. That is as far out as doubles allow, with x^degree at most 1e200,
    // and no farther than 1e12, where lower terms have long ceased to matter.
    private const double LargestDecimalExponent = 200;
    private const double FarthestDecimalExponent = 12;

    // Degrees are whole numbers, so an exponent that is within a quarter of one is that one.
    private const double DegreeSlack = 0.25;

    private const int NoDegree = -1;

    /// <summary>The replacement, if the functions are products of one-variable polynomials whose degrees are just an index set.</summary>
    public static PolynomialSpan? Of(IFormula formula, Specification specification, int dimension)
    {
        var rows = specification.Rows;
        bool arePlain = specification.Terms.All(term => term is { Degree: null, IsComplex: false });
        if (!arePlain || Graph.Degrees(rows, 0, dimension).Max() > Limits.Functions)
        {
            return null;
        }

        var exponents = Array.ConvertAll(Separation.Of(rows), LeadingExponent);
        int degree = exponents.SelectMany(exponent => exponent.Select(part => part.Power)).Append(0).Max();
        var declaredKeys = exponents.Select(Key).ToHashSet();
        foreach (var set in Enum.GetValues<IndexSet>())
        {
            var indices = MultiIndices.Of(set, degree, [.. Enumerable.Repeat(degree, dimension)]);
            var keys = indices.Select((_, place) => Key(indices.Powers(place).Select(index => (index.Variable, index.Power))));
            if (indices.Length == rows.Length && declaredKeys.SetEquals(keys))
            {
                return new PolynomialSpan(formula, degree, set);
            }
        }

        return null;
    }

    public void Describe(Declaration declaration)
    {
        declared.Describe(declaration);
        declaration.ReplaceBasis(new Term("the basis", Row: 0, IsComplex: false, degree, set));
    }

    public void Basis<T>(Column<T> point, Column<T> values)
        where T : struct, ILanes<T> => values[0] = 1;

    public void Gradient<T>(Column<T> point, Column<T> direction, Column<T> values)
        where T : struct, ILanes<T> => values[0] = 0;

    public T ApproximationWeight<T>(Column<T> point)
        where T : struct, ILanes<T> => declared.ApproximationWeight(point);

    /// <summary>The degree in each variable of a single product. Anything else gets an exponent that is in no index set.</summary>
    private static (int Variable, int Power)[] LeadingExponent(SeparatedProduct[]? products) => products is [{ Coefficient: not 0 } only]
        ? [.. only.Factors.Select(factor => (factor.Key, Degree(factor.Value)))]
        : [(0, NoDegree)];

    private static string Key(IEnumerable<(int Variable, int Power)> exponent) =>
        string.Join(' ', exponent.Where(part => part.Power != 0).Order());

    /// <summary>
    /// The degree of a polynomial of one variable, unless it grows more slowly than its form says, as when leading terms cancel.
    /// </summary>
    private static int Degree(Node polynomial)
    {
        var tape = new Tape(polynomial);
        double At(double x) => tape.At([.. Enumerable.Repeat(x, polynomial.Last + 1)])[0].Value;

        double bound = Graph.Degrees([polynomial], polynomial.First, 1)[0];
        double far = Math.Pow(10, Math.Min(FarthestDecimalExponent, LargestDecimalExponent / bound));
        double growth = Math.Log2(At(2 * far) / At(far));
        return Math.Abs(growth - bound) < DegreeSlack ? (int)bound : NoDegree;
    }
}
