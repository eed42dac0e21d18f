using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Polynomials;

/// <summary>
/// Products of each variable's orthogonal polynomials: one multiplication for each function, in any
/// dimension. They are orthonormal if the measure is the product of the recurrences' measures.
/// </summary>
internal sealed class ProductPolynomials : PolynomialBasis
{
    /// <summary>The highest power of each variable.</summary>
    private readonly int[] highest;

    /// <summary>Where each variable starts in the table of one-variable polynomials; then that table's number of rows.</summary>
    private readonly int[] firstRow;
    private readonly double[] centres;

    /// <param name="recurrences">A recurrence for each variable.</param>
    /// <param name="set">The shape of the index set.</param>
    /// <param name="degree">Its degree.</param>
    /// <param name="constant">The value of the constant polynomial.</param>
    /// <param name="normals">Blocks of correlated variables, whose recurrences are in the independent ones behind them.</param>
    public ProductPolynomials(Recurrence[] recurrences, IndexSet set, int degree, double constant, MultiNormalMeasure[]? normals = null)
    {
        Recurrences = recurrences;
        Constant = constant;
        Normals = normals ?? [];
        highest = Array.ConvertAll(recurrences, recurrence => Math.Min(degree, recurrence.Degree));
        Indices = MultiIndices.Of(set, degree, highest);
        firstRow = new int[highest.Length + 1];
        for (int i = 0; i < highest.Length; i++)
        {
            firstRow[i + 1] = firstRow[i] + highest[i] + 1;
        }

        centres = Array.ConvertAll(recurrences, recurrence => recurrence.Centre);
        foreach (var normal in Normals)
        {
            normal.Origin.CopyTo(centres, normal.First);
        }
    }

    public Recurrence[] Recurrences { get; }

    public MultiIndex[] Indices { get; }

    public double Constant { get; }

    public MultiNormalMeasure[] Normals { get; }

    public override int Count => Indices.Length;

    public override int ScratchRows => Dimension + TableRows;

    private int Dimension => highest.Length;

    private int TableRows => firstRow[^1];

    public override void Evaluate<T>(Rows<T> points, Rows<T> remainders, Rows<T> values, Scratch<T> scratch)
    {
        var x = scratch.Take(Dimension);
        ToOwnVariables(points, remainders, x);
        if (Dimension == 1)
        {
            Recurrences[0].Evaluate<T>(x[0], values, highest[0], Constant);
            return;
        }

        var table = scratch.Take(TableRows);
        Tabulate(x, table);
        values[0].Fill(Constant);
        for (int n = 1; n < Indices.Length; n++)
        {
            var index = Indices[n];
            Multiply<T>(values[index.Parent], table[TableRow(index)], values[n]);
        }
    }

    public override void Differentiate<T>(Rows<T> points, Rows<T> direction, Rows<T> values, Rows<T> slopes, Scratch<T> scratch)
    {
        var x = scratch.Take(Dimension);
        var table = scratch.Take(TableRows);
        ToOwnVariables(points, remainders: default, x);
        Tabulate(x, table);

        var change = scratch.Take(Dimension);
        for (int i = 0; i < Dimension; i++)
        {
            direction[i].CopyTo(change[i]);
        }

        Unmix(change);
        var tableSlopes = scratch.Take(TableRows);
        for (int i = 0; i < Dimension; i++)
        {
            Recurrences[i].Differentiate<T>(x[i], change[i], table.From(firstRow[i]), tableSlopes.From(firstRow[i]), highest[i]);
        }

        slopes[0].Fill(0);
        for (int n = 1; n < Indices.Length; n++)
        {
            int parent = Indices[n].Parent;
            int row = TableRow(Indices[n]);
            ProductRule<T>(values[parent], slopes[parent], table[row], tableSlopes[row], slopes[n]);
        }
    }

    public override string Name(int index, IReadOnlyList<string> variables) => Indices.Monomial(index, variables);

    /// <summary>The table's row for the last factor of a product.</summary>
    private int TableRow(MultiIndex index) => firstRow[index.Variable] + index.Power;

    /// <summary>Writes the variables that the recurrences take: centred, and independent.</summary>
    private void ToOwnVariables<T>(Rows<T> points, Rows<T> remainders, Rows<T> x)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < Dimension; i++)
        {
            Centre(points, remainders, i, centres[i], x[i]);
        }

        Unmix(x);
    }

    /// <summary>Turns each block of correlated variables into the independent ones behind it, in place.</summary>
    private void Unmix<T>(Rows<T> x)
        where T : struct, ILanes<T>
    {
        foreach (var normal in Normals)
        {
            for (int i = 0; i < normal.Count; i++)
            {
                var row = x[normal.First + i];
                x.From(normal.First).Combine(normal.Unmixing[i], 1 / normal.Mixing[i, i], row, row);
            }
        }
    }

    /// <summary>Writes each variable's own polynomials, scaled so that the constant one is 1.</summary>
    private void Tabulate<T>(Rows<T> x, Rows<T> table)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < Dimension; i++)
        {
            Recurrences[i].Evaluate<T>(x[i], table.From(firstRow[i]), highest[i], first: 1);
        }
    }
}
