using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>A declared function: its term, which of the term's polynomials, and the rows of its parts.</summary>
/// <param name="Term">The term's place.</param>
/// <param name="Polynomial">The polynomial's place in the term.</param>
/// <param name="Real">The row of the real part.</param>
/// <param name="Imaginary">The row of the imaginary part; −1 for a real function.</param>
internal readonly record struct DeclaredFunction(int Term, int Polynomial, int Real, int Imaginary);

/// <summary>The declared functions with each <c>polynomials(p)</c> written out, as real rows: two for a complex function.</summary>
internal sealed class DeclaredBasis
{
    private readonly int formulaRows;
    private readonly int polynomialScratch;

    /// <param name="terms">The terms.</param>
    /// <param name="polynomials">The polynomials of each term; null where it stands alone.</param>
    public DeclaredBasis(IReadOnlyList<Term> terms, PolynomialBasis?[] polynomials)
    {
        (Terms, Polynomials) = (terms, polynomials);
        List<DeclaredFunction> functions = [];
        for (int t = 0; t < terms.Count; t++)
        {
            int count = polynomials[t]?.Count ?? 1, parts = terms[t].IsComplex ? 2 : 1;
            for (int k = 0; k < count; k++)
            {
                functions.Add(new(t, k, Rows + k, parts == 2 ? Rows + count + k : -1));
            }

            (Rows, formulaRows) = (Rows + (parts * count), formulaRows + parts);
            polynomialScratch = Math.Max(polynomialScratch, polynomials[t]?.ScratchRows ?? 0);
            IsComplex |= parts == 2;
            HasPolynomials |= polynomials[t] is not null;
        }

        Functions = [.. functions];
    }

    public IReadOnlyList<Term> Terms { get; }

    public PolynomialBasis?[] Polynomials { get; }

    public DeclaredFunction[] Functions { get; }

    public int Rows { get; }

    public bool IsComplex { get; }

    public bool HasPolynomials { get; }

    /// <summary>The rows of scratch that evaluation takes.</summary>
    public int ScratchRows => HasPolynomials ? formulaRows + polynomialScratch : 0;

    /// <summary>The rows of scratch that differentiation takes.</summary>
    public int SlopeScratchRows => (2 * ScratchRows) + Rows;

    public string Name(DeclaredFunction function, IReadOnlyList<string> variables) => Polynomials[function.Term] is { } polynomials
        ? $"{polynomials.Name(function.Polynomial, variables)} in {Terms[function.Term].Text}"
        : Terms[function.Term].Text;

    public DeclaredFunction OfRow(int row) => Array.Find(Functions, function => function.Real == row || function.Imaginary == row);

    /// <summary>Evaluates by generated code.</summary>
    public void Evaluate<T>(Evaluator evaluator, Rows<T> points, Rows<T> values, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var factors = HasPolynomials ? scratch.Take(formulaRows) : values;
        evaluator.Basis(points, factors);
        if (HasPolynomials)
        {
            Expand(points, default, factors, values, scratch);
        }
    }

    /// <summary>Evaluates from a table of the coordinates, then what each loses by being a double, then the formula's rows.</summary>
    public void Expand(Matrix table, int dimension, Matrix values)
    {
        values.Reshape(Rows, table.Columns);
        Tiles.ForEach(table.Columns, new TableWork(this, table, dimension, values));
        values.ClearPadding();
    }

    /// <summary>Writes each row's derivative along a direction, by generated code.</summary>
    public void Differentiate<T>(Evaluator evaluator, Rows<T> points, Rows<T> direction, Rows<T> slopes, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var factorSlopes = HasPolynomials ? scratch.Take(formulaRows) : slopes;
        evaluator.Gradient(points, direction, factorSlopes);
        if (!HasPolynomials)
        {
            return;
        }

        Rows<T> factors = scratch.Take(formulaRows), plain = scratch.Take(Rows);
        evaluator.Basis(points, factors);
        for (int t = 0, row = 0; t < Terms.Count; t++)
        {
            int count = Polynomials[t]?.Count ?? 1, parts = Terms[t].IsComplex ? 2 : 1;
            plain[0].Fill(1);
            slopes[row].Fill(0);
            Polynomials[t]?.Evaluate(points, default, plain, scratch);
            Polynomials[t]?.Differentiate(points, direction, plain, slopes.From(row), scratch);
            for (int k = (parts * count) - 1; k >= 0; k--)
            {
                int factor = Terms[t].Row + (k / count);
                PolynomialBasis.ProductRule<T>(factors[factor], factorSlopes[factor], plain[k % count], slopes[row + (k % count)], slopes[row + k]);
            }

            row += parts * count;
        }
    }

    /// <summary>The rows as expressions, given those of the formula.</summary>
    public Node[] Trace(IEnumerable<Node> formula, int dimension)
    {
        Symbol[] point = [.. Enumerable.Range(0, dimension).Select(i => Node.Variable(i).Symbol)], factors = [.. formula.Select(node => node.Symbol)];
        var values = new Symbol[Rows];
        Expand<Symbol>(new(point, 1, 1), default, new(factors, 1, 1), new(values, 1, 1), new(new Symbol[ScratchRows], 1), guardZero: false);
        return Array.ConvertAll(values, value => value.Node);
    }

    private void Expand<T>(Rows<T> points, Rows<T> remainders, Rows<T> factors, Rows<T> values, Scratch<T> scratch, bool guardZero = true)
        where T : struct, ILanes<T>
    {
        for (int t = 0, row = 0; t < Terms.Count; t++)
        {
            int count = Polynomials[t]?.Count ?? 1, parts = Terms[t].IsComplex ? 2 : 1;
            values[row].Fill(1);
            Polynomials[t]?.Evaluate(points, remainders, values.From(row), scratch);
            for (int k = (parts * count) - 1; k >= 0; k--)
            {
                Span<T> factor = factors[Terms[t].Row + (k / count)], polynomial = values[row + (k % count)], target = values[row + k];
                for (int c = 0; c < target.Length; c++)
                {
                    // Where the factor has died away, the polynomial may have overflowed.
                    target[c] = guardZero ? T.Select(T.Equal(factor[c], 0), 0, factor[c] * polynomial[c]) : factor[c] * polynomial[c];
                }
            }

            row += parts * count;
        }
    }

    private readonly struct TableWork(DeclaredBasis basis, Matrix source, int dimension, Matrix values) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            var table = source.View<T>(start, count);
            basis.Expand(
                table, table.From(dimension), table.From(2 * dimension), values.View<T>(start, count), Scratch<T>.ForThread(basis.ScratchRows, table.Columns));
        }
    }
}
