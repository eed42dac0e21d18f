using System.Numerics.Tensors;

namespace QuadDsl.Kernels;

/// <summary>Copying parts of tables, and work on their columns.</summary>
internal static class Tables
{
    /// <summary>Copies a column into <paramref name="result"/>, or into a new array.</summary>
    public static double[] GetColumn(this Matrix table, int column, double[]? result = null)
    {
        result ??= new double[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            result[row] = table[row, column];
        }

        return result;
    }

    public static void SetColumn(this Matrix table, int column, ReadOnlySpan<double> values)
    {
        for (int row = 0; row < table.Rows; row++)
        {
            table[row, column] = values[row];
        }
    }

    public static Matrix FromColumns(int rows, IReadOnlyList<double[]> columns)
    {
        var table = new Matrix(rows, columns.Count);
        for (int column = 0; column < columns.Count; column++)
        {
            table.SetColumn(column, columns[column]);
        }

        return table;
    }

    /// <summary>A new table of the listed columns.</summary>
    public static Matrix Pick(this Matrix table, ReadOnlySpan<int> columns)
    {
        var result = new Matrix(table.Rows, columns.Length);
        for (int row = 0; row < table.Rows; row++)
        {
            Vectors.Gather(table.Row(row), columns, result.Row(row));
        }

        return result;
    }

    /// <summary>Some rows of the tables, side by side; all the rows by default.</summary>
    public static Matrix Join(IReadOnlyList<Matrix> tables, int firstRow = 0, int? rows = null)
    {
        var result = new Matrix(rows ?? tables[0].Rows, tables.Sum(table => table.Columns));
        int column = 0;
        foreach (var table in tables)
        {
            for (int row = 0; row < result.Rows; row++)
            {
                table.Row(firstRow + row).CopyTo(result.Row(row)[column..]);
            }

            column += table.Columns;
        }

        return result;
    }

    /// <summary>The tables, one above another.</summary>
    public static Matrix Stack(IReadOnlyList<Matrix> tables)
    {
        var result = new Matrix(tables.Sum(table => table.Rows), tables[0].Columns);
        int row = 0;
        foreach (var table in tables)
        {
            table.Data.CopyTo(result.Data[(row * result.Stride)..]);
            row += table.Rows;
        }

        return result;
    }

    /// <summary>The dot product of each column with the same column of another table.</summary>
    public static double[] ColumnDots(this Matrix table, Matrix other)
    {
        var dots = new double[table.Columns];
        for (int row = 0; row < table.Rows; row++)
        {
            TensorPrimitives.MultiplyAdd(table.Row(row), other.Row(row), dots, dots);
        }

        return dots;
    }

    /// <summary>Multiplies each column by its factor.</summary>
    public static void ScaleColumns(this Matrix table, ReadOnlySpan<double> factors)
    {
        for (int row = 0; row < table.Rows; row++)
        {
            TensorPrimitives.Multiply(table.Row(row), factors, table.Row(row));
        }
    }
}
