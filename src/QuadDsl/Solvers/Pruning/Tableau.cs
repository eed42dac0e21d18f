using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// A matrix under Gauss–Jordan steps, each of which removes its pivot column. The last few steps are
/// held as a product of low rank, so that one row or column is cheap and the rest is updated by a
/// matrix product. Pivoting on the largest entry of a row keeps residuals small (Dekker and Hoffmann, 1989).
/// </summary>
internal sealed class Tableau
{
    // The present matrix is entries + pivotColumnsᵀ · pivotRows, where both factors have a row for each pending step.
    private readonly Matrix pivotColumns = new(0, 0);
    private readonly Matrix pivotRows = new(0, 0);
    private Matrix entries = null!;
    private int pending;

    /// <summary>One column of a factor.</summary>
    private readonly double[] coefficients = new double[Reflectors.WidestPanel];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>Starts to work, in place, on a matrix.</summary>
    public void Start(Matrix matrix)
    {
        entries = matrix;
        Rows = matrix.Rows;
        Columns = matrix.Columns;
        pending = 0;
        int panelWidth = Reflectors.PanelWidth(Rows);
        pivotColumns.Renew(panelWidth, Rows);
        pivotRows.Renew(panelWidth, Columns);
    }

    /// <summary>Forgets the rows from <paramref name="rows"/> on.</summary>
    public void Truncate(int rows) => Rows = rows;

    /// <summary>A row, padded with zeros: the next pivot row, unless another is read first.</summary>
    [MethodImpl(Lanes.Hot)]
    public Span<double> ReadRow(int row)
    {
        Window columns = pivotColumns;
        for (int k = 0; k < pending; k++)
        {
            coefficients[k] = columns[k, row];
        }

        Span<double> result = pivotRows.PaddedRow(pending)[..Lanes.Padded(Columns)];
        entries.PaddedRow(row)[..result.Length].CopyTo(result);
        Products.AddTransposed(result, 1, pivotRows.Slice(0, pending, 0, result.Length), coefficients);
        for (int column = Columns; column < result.Length; column++)
        {
            result[column] = 0;
        }

        return result;
    }

    /// <summary>Writes a column, padded with zeros.</summary>
    [MethodImpl(Lanes.Hot)]
    public void ReadColumn(int column, Span<double> result)
    {
        Window all = entries;
        Window rows = pivotRows;
        result = result[..Lanes.Padded(Rows)];
        ref double top = ref all[0, column];
        int count = Rows;
        for (int row = 0; row < count; row++)
        {
            result[row] = Unsafe.Add(ref top, (nint)row * all.Stride);
        }

        for (int k = 0; k < pending; k++)
        {
            coefficients[k] = rows[k, column];
        }

        Products.AddTransposed(result, 1, pivotColumns.Slice(0, pending, 0, result.Length), coefficients);
        for (int row = Rows; row < result.Length; row++)
        {
            result[row] = 0;
        }
    }

    /// <summary>
    /// Pivots on the row last read. That row becomes row <paramref name="place"/>, whose old content
    /// takes its place; the last column takes the place of the pivot column.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Pivot(int row, int column, int place)
    {
        Span<double> pivotRow = pivotRows.PaddedRow(pending)[..Lanes.Padded(Columns)];
        Span<double> pivotColumn = pivotColumns.PaddedRow(pending);
        ReadColumn(column, pivotColumn);
        Vectors.Scale(pivotColumn, -1);
        Vectors.Scale(pivotRow, 1 / pivotRow[column]);

        // The emptied row gains the scaled pivot row, once.
        MoveRow(from: place, to: row, pivotRow.Length);
        pivotColumn[place] = 1;
        pending++;
        RemoveColumn(column);
        if (pending == pivotRows.Rows)
        {
            ApplyPendingSteps();
        }
    }

    /// <summary>Removes a column; the last takes its place.</summary>
    [MethodImpl(Lanes.Hot)]
    public void RemoveColumn(int column)
    {
        Columns--;
        if (column != Columns)
        {
            MoveColumn(entries, Rows, Columns, column);
            MoveColumn(pivotRows, pending, Columns, column);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void MoveColumn(Window matrix, int rows, int from, int to)
    {
        ref double source = ref matrix[0, from];
        ref double target = ref matrix[0, to];
        nint end = (nint)rows * matrix.Stride;
        for (nint at = 0; at < end; at += matrix.Stride)
        {
            Unsafe.Add(ref target, at) = Unsafe.Add(ref source, at);
        }
    }

    /// <summary>Moves a row, with its part in the pending steps and in the one under way, and leaves zeros behind.</summary>
    [MethodImpl(Lanes.Inline)]
    private void MoveRow(int from, int to, int length)
    {
        Window columns = pivotColumns;
        for (int k = 0; k <= pending; k++)
        {
            columns[k, to] = columns[k, from];
            columns[k, from] = 0;
        }

        Span<double> source = entries.PaddedRow(from)[..length];
        if (from != to)
        {
            source.CopyTo(entries.PaddedRow(to));
        }

        source.Clear();
    }

    [MethodImpl(Lanes.Hot)]
    private void ApplyPendingSteps()
    {
        Window left = pivotColumns.Slice(0, pending, 0, Rows);
        Window right = pivotRows.Slice(0, pending, 0, Columns);
        Kernel.Run(new RowCombinations(entries.Slice(0, Rows, 0, Columns), 1, left, right, transposed: true));
        pending = 0;
    }
}
