using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Kernels;

namespace QuadDsl.Tests.Kernels;

/// <summary>Test tables, and their MathNet copies, which give the expected values.</summary>
internal static class TestTables
{
    public static Matrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        var table = new Matrix(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                table[row, column] = entry(row, column);
            }
        }

        return table;
    }

    public static Matrix Of(Matrix<double> dense) => Of(dense.RowCount, dense.ColumnCount, (row, column) => dense[row, column]);

    public static Matrix Gaussian(int rows, int columns, Random random) => Of(rows, columns, (_, _) => Normal.Sample(random, 0, 1));

    public static Matrix OfRank(int rows, int columns, int rank, Random random) =>
        Of(Gaussian(rows, rank, random).Dense() * Gaussian(rank, columns, random).Dense());

    public static Matrix<double> Dense(this Matrix table) =>
        Matrix<double>.Build.Dense(table.Rows, table.Columns, (row, column) => table[row, column]);

    /// <summary>Checks the entries against the largest expected one, and that the padding is zero.</summary>
    public static void AssertClose(Matrix<double> expected, Matrix actual, double tolerance = 1e-14)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.Rows, actual.Columns));
        double Largest(Matrix<double> matrix) => matrix.Enumerate().Aggregate(0.0, (largest, entry) => Math.Max(largest, Math.Abs(entry)));
        Assert.InRange(Largest(expected - actual.Dense()), 0, tolerance * Largest(expected));
        Assert.All(Enumerable.Range(0, actual.Rows), row => Assert.Equal(-1, actual.PaddedRow(row)[actual.Columns..].IndexOfAnyExcept(0)));
    }

    /// <summary>Σ w f and Σ |w f| for each row, in compensated sums.</summary>
    public static (double[] Sums, double[] Sizes) Moments(this Matrix values, double[] weights)
    {
        double Sum(int row, Func<double, double> map)
        {
            var sum = default(CompensatedSum);
            for (int column = 0; column < values.Columns; column++)
            {
                sum.Add(map(values[row, column] * weights[column]));
            }

            return sum.Value;
        }

        var rows = Enumerable.Range(0, values.Rows);
        return ([.. rows.Select(row => Sum(row, term => term))], [.. rows.Select(row => Sum(row, Math.Abs))]);
    }

    /// <summary>The largest change in a moment, relative to that moment's Σ |w f| under the original weights.</summary>
    public static double MomentError(this Matrix values, double[] original, double[] changed)
    {
        var (sums, sizes) = values.Moments(original);
        return values.Moments(changed).Sums
            .Select((sum, row) => sum == sums[row] ? 0 : Math.Abs(sum - sums[row]) / sizes[row])
            .Aggregate(Math.Max);
    }
}
