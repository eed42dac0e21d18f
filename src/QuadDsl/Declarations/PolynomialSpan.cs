using QuadDsl.CodeModel;
using QuadDsl.Expressions;

using QuadDsl.Spaces;

namespace QuadDsl.Declarations;

/// <summary>
/// A declaration with its basis replaced by the <c>polynomials(p)</c> that it spans. Monomials of high
/// degree are dependent in double precision, yet the space that they span is as good as any.
/// </summary>
internal readonly struct PolynomialSpan(IFormula declared, int degree, IndexSet set) : IFormula
{
    /// <summary>The replacement, if the functions are products of one-variable polynomials whose degrees are just an index set.</summary>
    public static PolynomialSpan? Of(Problem problem)
    {
        var (rows, dimension) = (problem.Specification.Rows, problem.Domain.Dimension);
        if (problem.Declared.HasPolynomials || problem.Declared.IsComplex || Graph.Degrees(rows, 0, dimension).Max() > Limits.Functions)
        {
            return null;
        }

        var powers = Array.ConvertAll(Separation.Of(rows), products => products is [{ Coefficient: not 0 } only] ? only.Factors.Select(pair => (pair.Key, Degree(pair.Value))).ToArray() : [(0, -1)]);
        static string Key(IEnumerable<(int Variable, int Power)> exponent) => string.Join(' ', exponent.Where(part => part.Power != 0).Order());
        int degree = powers.SelectMany(exponent => exponent.Select(part => part.Item2)).Append(0).Max();
        foreach (var set in Enum.GetValues<IndexSet>())
        {
            var indices = MultiIndices.Of(set, degree, [.. Enumerable.Repeat(degree, dimension)]);
            if (indices.Length == rows.Length && powers.Select(Key).ToHashSet().SetEquals(indices.Select((_, k) => Key(indices.Powers(k).Select(index => (index.Variable, index.Power))))))
            {
                return new(problem.Evaluator.Formula, degree, set);
            }
        }

        return null;
    }

    public void Describe(Declaration declaration)
    {
        declared.Describe(declaration);
        declaration.ReplaceBasis(new("the basis", 0, false, degree, set));
    }

    public void Basis<T>(Column<T> point, Column<T> values)
        where T : struct, ILanes<T> => values[0] = 1;

    public void Gradient<T>(Column<T> point, Column<T> direction, Column<T> values)
        where T : struct, ILanes<T> => values[0] = 0;

    public T ApproximationWeight<T>(Column<T> point)
        where T : struct, ILanes<T> => declared.ApproximationWeight(point);

    /// <summary>The degree of a polynomial of one variable; −1 if it does not grow at that rate, as when its leading terms cancel.</summary>
    private static int Degree(Node polynomial)
    {
        var (tape, bound) = (new Tape(polynomial), Graph.Degrees([polynomial], polynomial.First, 1)[0]);
        double At(double x) => tape.At([.. Enumerable.Repeat(x, polynomial.Last + 1)])[0].Value;
        double far = Math.Pow(10, Math.Min(12, 200 / bound));
        return Math.Abs(Math.Log2(At(2 * far) / At(far)) - bound) < 0.25 ? (int)bound : -1;
    }
}
