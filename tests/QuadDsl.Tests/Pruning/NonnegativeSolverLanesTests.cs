using QuadDsl.Kernels;
using QuadDsl.Solvers;
using QuadDsl.Tests.Kernels;

namespace QuadDsl.Tests.Pruning;

public sealed class NonnegativeSolverLanesTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(200)]
    public void FindsPositiveRulesForTheNormalLaw(int size)
    {
        for (int seed = 0; seed < (size > 100 ? 1 : 5); seed++)
        {
            var values = Hermite(size, new Random(seed));
            var solution = Solve(values, [.. Enumerable.Range(0, size).Select(row => row == 0 ? 1.0 : 0)]);
            Assert.InRange(Vectors.Norm(solution.Residual), 0, 1e-14);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ManyRowsTakeColumnsInBatches(double mean)
    {
        // No average of values in [−1, 1] is 2, so there the residual must be a witness.
        var random = new Random(1);
        var values = TestTables.Of(260, 3000, (row, _) => row == 0 ? 1 : (2 * random.NextDouble()) - 1);
        double[] slopes = new double[values.Columns], residual = Solve(values, [1, mean, .. new double[258]]).Residual;
        Products.ApplyTransposed(values, residual, slopes);
        Assert.InRange(slopes.Max(), -1e-13, 1e-13);
        Assert.InRange(Vectors.Norm(residual), mean / 4, mean + 1e-14);
    }

    [Fact]
    public void APointEvaluationIsFoundOnTheBoundary()
    {
        var values = Hermite(30, new Random(1));
        var solution = Solve(values, [.. values.Dense().Column(17) * 3]);
        Assert.Equal([17], solution.Support);
        Assert.Equal(3, solution.Weights[0], 1e-14);
    }

    [Theory]
    [MemberData(nameof(CaratheodoryLanesTests.Kinds), MemberType = typeof(CaratheodoryLanesTests))]
    public void MeetsTheOptimalityConditions(string kind)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var (table, weights, _) = CaratheodoryLanesTests.Case(kind, random);
            double RowSize(int row) => Math.Max(Vectors.Largest(table.Row(row)), 1e-300);
            var values = TestTables.Of(table.Rows, table.Columns, (row, column) => table[row, column] / RowSize(row));
            weights = [.. weights.Select(weight => Math.Pow(weight, kind == "wide weights" ? 0.05 : 1))];
            var (feasible, sizes) = values.Moments(weights);
            Assert.InRange(Vectors.Norm(Solve(values, feasible).Residual), 0, 1e-13 * Vectors.Norm(sizes));

            double[] target = [.. feasible.Select(_ => random.NextDouble() - 0.5)], slopes = new double[values.Columns];
            var solution = Solve(values, target);
            Products.ApplyTransposed(values, solution.Residual, slopes);
            Assert.InRange(slopes.Max(), double.MinValue, 1e-13 * (1 + solution.Weights.Sum()));
            Assert.All(solution.Support, column => Assert.Equal(0, slopes[column], 1e-13 * (1 + solution.Weights.Sum())));
        }
    }

    [Theory]
    [MemberData(nameof(CaratheodoryLanesTests.Kinds), MemberType = typeof(CaratheodoryLanesTests))]
    public void CorrectionBringsEachRowToRoundingLevel(string kind)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var (table, all, _) = CaratheodoryLanesTests.Case(kind, random);
            int[] columns = [.. Enumerable.Range(0, table.Columns).Where(column => all[column] > 0).Take(table.Rows + 2)];
            var values = new Matrix(0, 0);
            values.CopyFrom(table, columns);
            bool positive = seed % 2 == 0;

            // Under powers of x the weights fall as a Gaussian, as those of a rule for the normal law do.
            double X(int column) => table[Math.Min(1, table.Rows - 1), column];
            double Decay(int column) => kind == "powers" ? Math.Pow(10, -2 * Math.Pow(X(column), 2)) : 1;
            double[] exact = [.. columns.Select(column => all[column] * Decay(column))];
            double[] weights = [.. exact.Select(weight => weight * (1 + (Math.Pow(10, -1 - (seed % 13)) * (random.NextDouble() - 0.5))))];
            Correction.Refine(values, values.Moments(exact).Sums, weights, positive);
            Assert.InRange(values.MomentError(exact, weights), 0, 2e-15);
            Assert.All(weights, weight => Assert.True(weight > 0 || !positive));
        }
    }

    [Fact]
    public void CorrectionKeepsWeightsPositiveWhenTheExactOnesAreNot()
    {
        var values = TestTables.Of(2, 2, (row, column) => row == 0 ? 1 : column);
        double[] positive = [1, 0.01], signed = [1, 0];
        Correction.Refine(values, [1, -0.01], positive, keepPositive: true);
        Correction.Refine(values, [1, -0.01], signed, keepPositive: false);
        Assert.All(positive, weight => Assert.True(weight > 0));
        Assert.Equal(1.01, signed[0], 1e-15);
        Assert.Equal(-0.01, signed[1], 1e-17);
    }

    /// <summary>Solves, and checks what holds of every solution.</summary>
    private static NonnegativeSolution Solve(Matrix values, double[] target)
    {
        var solution = NonnegativeSolver.Solve(values, target, default);
        double[] weights = new double[values.Columns];
        foreach (var (column, weight) in solution.Support.Zip(solution.Weights))
        {
            Assert.True(weight > 0);
            weights[column] = weight;
        }

        var (sums, sizes) = values.Moments(weights);
        Assert.InRange(solution.Support.Length, 0, values.Rows);
        for (int row = 0; row < values.Rows; row++)
        {
            Assert.Equal(target[row] - sums[row], solution.Residual[row], 1e-15 * (sizes[row] + Math.Abs(target[row])));
        }

        return solution;
    }

    /// <summary>Orthonormal Hermite polynomials at points spread as the induced law, in unit columns.</summary>
    private static Matrix Hermite(int size, Random random)
    {
        var values = new Matrix(size, 40 + (int)(8 * size * Math.Log(size)));
        for (int column = 0; column < values.Columns; column++)
        {
            double x = 2 * Math.Sqrt(size * random.NextDouble()) * double.CosPi(random.NextDouble()), previous = 0, current = 1;
            for (int n = 0; n < size; n++)
            {
                values[n, column] = current;
                (previous, current) = (current, ((x * current) - (Math.Sqrt(n) * previous)) / Math.Sqrt(n + 1));
            }
        }

        return TestTables.Of(values.Dense().NormalizeColumns(2));
    }
}
