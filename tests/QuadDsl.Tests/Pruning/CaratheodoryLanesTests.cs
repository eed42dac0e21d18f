using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Solvers;
using QuadDsl.Tests.Kernels;

namespace QuadDsl.Tests.Pruning;

public sealed class CaratheodoryLanesTests
{
    public static TheoryData<string> Kinds => ["gaussian", "low rank", "duplicates", "powers", "scaled", "wide weights", "sparse", "signs"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PositiveKeepsEveryMoment(string kind)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var (values, original, rank) = Case(kind, new Random(seed));
            double[] weights = [.. original];
            int[] kept = Caratheodory.Positive(values, weights, default);
            Assert.InRange(kept.Length, 0, rank);
            Assert.Equal(Enumerable.Range(0, weights.Length).Where(column => weights[column] != 0), kept);
            Assert.All(kept, column => Assert.True(weights[column] > 0 && original[column] > 0));
            Assert.InRange(values.MomentError(original, weights), 0, 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SignedNeverGrowsTheTotal(string kind)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var (values, sizes, rank) = Case(kind, random);
            double[] original = [.. sizes.Select(size => random.Next(3) == 0 ? -size : size)];
            double[] weights = [.. original];
            Assert.InRange(Caratheodory.Signed(values, weights, default).Length, 0, rank);
            Assert.InRange(weights.Sum(Math.Abs), 0, sizes.Sum() * (1 + 1e-12));
            Assert.InRange(values.MomentError(original, weights), 0, 1e-13);
        }
    }

    [Theory]
    [InlineData(1, 5, true)]
    [InlineData(12, 700, true)]
    [InlineData(40, 300, false)]
    public void ComplexKeepsEveryMoment(int rows, int columns, bool complexValues)
    {
        var random = new Random(rows);
        Matrix real = TestTables.Gaussian(rows, columns, random);
        Matrix? imaginary = complexValues ? TestTables.Gaussian(rows, columns, random) : null;
        Complex Draw() => Complex.FromPolarCoordinates(random.Next(4), 7 * random.NextDouble());
        Complex[] original = [.. Enumerable.Range(0, columns).Select(_ => Draw())];
        Complex[] weights = [.. original];
        int[] kept = Caratheodory.Complex(real, imaginary, weights, default);
        double total = original.Sum(weight => weight.Magnitude);
        Assert.InRange(kept.Length, 1, rows);
        Assert.Equal(Enumerable.Range(0, columns).Where(column => weights[column] != 0), kept);
        Assert.InRange(weights.Sum(weight => weight.Magnitude), 0, total);
        for (int row = 0; row < rows; row++)
        {
            Complex Value(int column) => new(real[row, column], imaginary?[row, column] ?? 0);
            var change = weights.Select((weight, column) => (weight - original[column]) * Value(column)).Aggregate(Complex.Add);
            Assert.InRange(change.Magnitude / total, 0, 1e-14);
        }
    }

    [Fact]
    public void ManyFunctionsAreBlocked()
    {
        var values = TestTables.Gaussian(530, 1500, new Random(1));
        double[] original = [.. Enumerable.Repeat(1.0, 1500)], weights = [.. original];
        Assert.Equal(530, Caratheodory.Positive(values, weights, default).Length);
        Assert.InRange(values.MomentError(original, weights), 0, 1e-13);
    }

    [Fact]
    public void CancellationStopsTheWork() => Assert.Throws<OperationCanceledException>(
        () => Caratheodory.Positive(TestTables.Gaussian(2, 3, new Random(1)), [1, 1, 1], new CancellationToken(canceled: true)));

    /// <summary>A table, nonnegative weights with some zeros, and a bound on the rank.</summary>
    internal static (Matrix Values, double[] Weights, int Rank) Case(string kind, Random random)
    {
        int rows = random.Next(1, 45);
        int columns = 1 + (int)Math.Pow(3000, random.NextDouble());
        int rank = kind is "low rank" or "duplicates" ? random.Next(1, rows + 1) : rows;
        Matrix gaussian = TestTables.Gaussian(rows, Math.Max(columns, rank), random);
        double[] weights = [.. Enumerable.Range(0, columns).Select(_ => random.Next(10) == 0 ? 0 : kind switch
        {
            "wide weights" => Math.Pow(10, random.Next(-300, 301)),
            "signs" => 1,
            _ => random.NextDouble(),
        })];
        if (kind == "low rank")
        {
            return (TestTables.OfRank(rows, columns, rank, random), weights, rank);
        }

        var values = TestTables.Of(rows, columns, (row, column) => kind switch
        {
            "duplicates" => gaussian[row, column % rank],
            "powers" => Math.Pow(gaussian[0, column], row),
            "scaled" => gaussian[row, column] * Math.Pow(10, (row * 11) - 240),
            "wide weights" => weights[column] < Math.Pow(10, 300 - (row * 13)) ? gaussian[row, column] : 0,
            "sparse" => Math.Abs(gaussian[row, column]) > 2 ? 1 : 0,
            "signs" => Math.Sign(gaussian[row, column]),
            _ => gaussian[row, column],
        });
        return (values, weights, rank);
    }
}
