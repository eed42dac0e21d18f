using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>
/// The declared functions with each <c>polynomials(p)</c> written out, as real rows b. Generated code gives one factor
/// for each term, which is multiplied here by each of the term's polynomials. A complex term has the rows of all its
/// real parts, and then those of all its imaginary parts.
/// </summary>
internal sealed class DeclaredBasis
{
    private readonly int formulaRows;
    private readonly int polynomialScratch;

    /// <summary>The row at which each term starts.</summary>
    private readonly int[] firstRows;

    /// <param name="terms">The terms.</param>
    /// <param name="polynomials">The polynomials of each term; null where it stands alone.</param>
    public DeclaredBasis(IReadOnlyList<Term> terms, PolynomialBasis?[] polynomials)
    {
        Terms = terms;
        Polynomials = polynomials;
        IsComplex = terms.Any(term => term.IsComplex);
        HasPolynomials = Array.Exists(polynomials, basis => basis is not null);
        firstRows = new int[terms.Count];
        List<DeclaredFunction> functions = [];
        for (int t = 0; t < terms.Count; t++)
        {
            int count = FunctionCount(t);
            for (int k = 0; k < count; k++)
            {
                functions.Add(new DeclaredFunction(t, k, Real: Rows + k, Imaginary: terms[t].IsComplex ? Rows + count + k : -1));
            }

            firstRows[t] = Rows;
            Rows += terms[t].Parts * count;
            formulaRows += terms[t].Parts;
            polynomialScratch = Math.Max(polynomialScratch, polynomials[t]?.ScratchRows ?? 0);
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

    /// <summary>The text of a function, for messages.</summary>
    public string Name(DeclaredFunction function, IReadOnlyList<string> variables)
    {
        string term = Terms[function.Term].Text;
        return Polynomials[function.Term] is { } polynomials ? $"{polynomials.Name(function.Polynomial, variables)} in {term}" : term;
    }

    /// <summary>The function that a row is a part of.</summary>
    public DeclaredFunction OfRow(int row) => Array.Find(Functions, function => function.Real == row || function.Imaginary == row);

    /// <summary>Evaluates by generated code.</summary>
    public void Evaluate<T>(Evaluator evaluator, Rows<T> points, Rows<T> values, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var factors = HasPolynomials ? scratch.Take(formulaRows) : values;
        evaluator.Basis(points, factors);
        if (HasPolynomials)
        {
            Expand(points, remainders: default, factors, values, scratch, guardZero: true);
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

        var factors = scratch.Take(formulaRows);
        var polynomialValues = scratch.Take(Rows);
        evaluator.Basis(points, factors);
        for (int t = 0; t < Terms.Count; t++)
        {
            var termSlopes = slopes.From(firstRows[t]);
            if (Polynomials[t] is { } polynomials)
            {
                polynomials.Evaluate(points, remainders: default, polynomialValues, scratch);
                polynomials.Differentiate(points, direction, polynomialValues, termSlopes, scratch);
            }
            else
            {
                polynomialValues[0].Fill(1);
                termSlopes[0].Fill(0);
            }

            // The polynomials' slopes are in the rows of the real parts, so those are overwritten last.
            int count = FunctionCount(t);
            for (int part = Terms[t].Parts - 1; part >= 0; part--)
            {
                var factor = factors[Terms[t].Row + part];
                var factorSlope = factorSlopes[Terms[t].Row + part];
                for (int k = 0; k < count; k++)
                {
                    PolynomialBasis.ProductRule<T>(factor, factorSlope, polynomialValues[k], termSlopes[k], termSlopes[(part * count) + k]);
                }
            }
        }
    }

    /// <summary>The rows as expressions, given those of the formula.</summary>
    public Node[] Trace(IEnumerable<Node> formula, int dimension)
    {
        static Rows<Symbol> AsColumn(Symbol[] entries) => new(entries, stride: 1, columns: 1);

        Symbol[] point = [.. Enumerable.Range(0, dimension).Select(i => Node.Variable(i).Symbol)];
        Symbol[] factors = [.. formula.Select(node => node.Symbol)];
        var values = new Symbol[Rows];
        var scratch = new Scratch<Symbol>(new Symbol[ScratchRows], columns: 1);
        Expand(AsColumn(point), remainders: default, AsColumn(factors), AsColumn(values), scratch, guardZero: false);
        return Array.ConvertAll(values, value => value.Node);
    }

    private int FunctionCount(int term) => Polynomials[term]?.Count ?? 1;

    /// <summary>
    /// Multiplies each term's factor by its polynomials. Where a factor has died away a polynomial may have overflowed:
    /// <paramref name="guardZero"/> makes that product 0. A traced expression goes without, as the guard would look like a break.
    /// </summary>
    private void Expand<T>(Rows<T> points, Rows<T> remainders, Rows<T> factors, Rows<T> values, Scratch<T> scratch, bool guardZero)
        where T : struct, ILanes<T>
    {
        for (int t = 0; t < Terms.Count; t++)
        {
            var termValues = values.From(firstRows[t]);
            termValues[0].Fill(1);
            Polynomials[t]?.Evaluate(points, remainders, termValues, scratch);

            // The polynomials are in the rows of the real parts, so those are overwritten last.
            int count = FunctionCount(t);
            for (int part = Terms[t].Parts - 1; part >= 0; part--)
            {
                var factor = factors[Terms[t].Row + part];
                for (int k = 0; k < count; k++)
                {
                    var polynomial = termValues[k];
                    var target = termValues[(part * count) + k];
                    for (int c = 0; c < target.Length; c++)
                    {
                        T product = factor[c] * polynomial[c];
                        target[c] = guardZero ? T.Select(T.Equal(factor[c], 0), 0, product) : product;
                    }
                }
            }
        }
    }

    private readonly struct TableWork(DeclaredBasis basis, Matrix table, int dimension, Matrix values) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            var points = table.View<T>(start, count);
            var remainders = points.From(dimension);
            var factors = points.From(2 * dimension);
            var scratch = Scratch<T>.ForThread(basis.ScratchRows, points.Columns);
            basis.Expand(points, remainders, factors, values.View<T>(start, count), scratch, guardZero: true);
        }
    }
}
