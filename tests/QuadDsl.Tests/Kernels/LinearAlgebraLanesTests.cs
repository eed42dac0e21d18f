using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Kernels;

namespace QuadDsl.Tests.Kernels;

/// <summary>The kernels against MathNet, at sizes on both sides of every tile and block.</summary>
public sealed class LinearAlgebraLanesTests
{
    private readonly Random random = new(1);

    public static TheoryData<int, int> Shapes => new()
    {
        { 1, 1 }, { 2, 7 }, { 5, 8 }, { 7, 33 }, { 13, 13 }, { 30, 100 }, { 61, 1030 }, { 150, 200 }, { 270, 300 },
    };

    [Fact]
    public void VectorLoopsAgreeWithPlainOnesAtEveryLengthAndAlignment()
    {
        for (int length = 0; length <= 256; length++)
        {
            // Small whole numbers make every sum exact.
            double[] Whole() => [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(-1000, 1000))];
            double[] x = Whole(), y = Whole(), sum = [.. y], first = [.. x], second = [.. y];
            Vectors.AddScaled(sum, 3, x);
            Vectors.Rotate(first, second, 2, 5);
            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), Vectors.Dot(x, y));
            Assert.Equal(x.Zip(y, (a, b) => (3 * a) + b), sum);
            Assert.Equal(x.Zip(y, (a, b) => ((2 * a) + (5 * b), (2 * b) - (5 * a))), first.Zip(second));
            Assert.Equal(x.Sum(Math.Abs), Vectors.SumOfSizes(x));
            Assert.Equal(x.Select(Math.Abs).Index().DefaultIfEmpty().MaxBy(entry => entry.Item).Index, Vectors.IndexOfLargest(x));

            double[] rough = [.. x.Select(Math.Sin)], shifted = [0, .. rough];
            Assert.Equal(Vectors.Dot(rough, rough), Vectors.Dot(shifted.AsSpan(1), shifted.AsSpan(1)));
        }
    }

    [Fact]
    public void ResidualSurvivesCancellation()
    {
        double[] x = [.. Enumerable.Range(0, 99).Select(i => (i % 3) switch { 0 => 1e20, 1 => 1.0, _ => -1e20 })];
        Assert.Equal(7, Vectors.Residual(40, x, [.. x.Select(_ => 1.0)], out double size));
        Assert.Equal(1, size / 66e20, 1e-14);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void NormNeitherOverflowsNorUnderflows(double scale) => Assert.Equal(5, Vectors.Norm([3 * scale, -4 * scale]) / scale, 1e-14);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ProductsMatch(int rows, int columns)
    {
        Matrix a = TestTables.Gaussian(rows, columns, random);
        Matrix b = TestTables.Gaussian(columns, rows + 3, random);
        Matrix result = TestTables.Gaussian(300, 300, random);
        Products.Multiply(a, b, result);
        TestTables.AssertClose(a.Dense() * b.Dense(), result);
        Products.MultiplyTransposed(a, TestTables.Of(b.Dense().Transpose()), result);
        TestTables.AssertClose(a.Dense() * b.Dense(), result);
        Gram.Compute(a, result);
        TestTables.AssertClose(a.Dense().TransposeAndMultiply(a.Dense()), result);

        Matrix x = TestTables.Gaussian(1, columns, random), y = new(1, rows);
        Products.Apply(a, x.Row(0), y.Row(0));
        TestTables.AssertClose(x.Dense().TransposeAndMultiply(a.Dense()), y);
        Products.ApplyTransposed(a, y.Row(0), x.Row(0));
        TestTables.AssertClose(y.Dense() * a.Dense(), x);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void CholeskyFactorsAndSolves(int rows, int columns)
    {
        var values = TestTables.Gaussian(rows, columns, random).Dense();
        var gram = values.TransposeAndMultiply(values) + (columns * Matrix<double>.Build.DenseIdentity(rows));
        Matrix factor = TestTables.Of(gram.LowerTriangle());
        Matrix x = TestTables.Gaussian(1, rows, random);
        Matrix b = TestTables.Of(x.Dense() * gram);
        Assert.True(Cholesky.TryFactor(factor));
        TestTables.AssertClose(gram.Cholesky().Factor, factor);
        Cholesky.Solve(factor, b.Row(0));
        TestTables.AssertClose(x.Dense(), b);

        Assert.All([0, -1, double.NaN], corner =>
        {
            gram[rows - 1, rows - 1] = corner;
            Assert.False(Cholesky.TryFactor(TestTables.Of(gram)));
        });
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    [InlineData(9, 30_000)]
    public void TriangularizerMatchesQr(int rows, int columns)
    {
        var triangularizer = new Triangularizer(rows);
        Matrix first = TestTables.Gaussian(rows, columns, random), second = TestTables.Gaussian(rows, columns + 1, random);
        var upper = first.Dense().Append(second.Dense()).Transpose().QR().R;
        triangularizer.Absorb(first);
        triangularizer.Absorb(second);
        TestTables.AssertClose(upper.MapIndexed((row, _, entry) => entry * Math.Sign(upper[row, row])).Transpose(), triangularizer.Lower);
    }

    [Fact]
    public void TriangularizerResolvesWhatAGramMatrixLoses()
    {
        var triangularizer = new Triangularizer(3);
        triangularizer.Absorb(TestTables.Of(3, 400, (row, column) => row switch
        {
            0 => 1e-200,
            1 => 0,
            _ => 1e200 * (1 + (column % 2 == 0 ? 1e-11 : -1e-11)),
        }));
        var lower = triangularizer.Lower;
        Assert.Equal(1, lower[0, 0] / 20e-200, 1e-14);
        Assert.Equal(1, double.Hypot(lower[2, 1], lower[2, 2]) / 20e189, 1e-4);
    }

    [Theory]
    [InlineData(1, 1, 1, 0)]
    [InlineData(20, 9, 9, 0)]
    [InlineData(40, 100, 23, 5)]
    [InlineData(300, 280, 170, 11)]
    public void PivotedLqRevealsTheRank(int rows, int columns, int rank, int fixedRows)
    {
        var a = TestTables.OfRank(rows, columns, rank, random).Dense();
        var (order, found, lower) = PivotedLq.Factor(TestTables.Of(a), fixedRows, 1e-9);
        var permuted = Matrix<double>.Build.DenseOfRowVectors(order.Select(a.Row));
        Assert.Equal(rank, found);
        Assert.Equal(Enumerable.Range(0, fixedRows), order[..fixedRows]);
        Assert.Equal(Enumerable.Range(0, rows), order.Order());
        TestTables.AssertClose(permuted.TransposeAndMultiply(permuted), TestTables.Of(lower.Dense().TransposeAndMultiply(lower.Dense())));
        for (int k = fixedRows; k < rank; k++)
        {
            double largest = Enumerable.Range(k, rows - k).Max(row => Vectors.Norm(lower.Row(row)[k..]));
            Assert.InRange(lower[k, k] / largest, rows <= 256 ? 1 - 1e-12 : 0.9, 1 + 1e-12);
        }
    }
}
