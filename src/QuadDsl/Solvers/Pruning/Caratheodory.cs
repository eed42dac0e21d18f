using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Prunes the weights on the columns of a table, keeping values · weights. By Carathéodory's theorem, a nonnegative
/// combination of vectors that span N dimensions is also one of N of them. Each method returns the columns that are
/// left, ascending, and sets the other weights to zero. <see cref="Recombination"/> does the work.
/// </summary>
internal static class Caratheodory
{
    /// <summary>Nonnegative weights, to at most rank many positive ones.</summary>
    public static int[] Positive(Matrix values, Span<double> weights, CancellationToken cancellation) =>
        Real(values, weights, lowerTotal: false, cancellation);

    /// <summary>Real weights, to at most rank many. None changes its sign, and Σ |w| does not grow unless accuracy requires it.</summary>
    public static int[] Signed(Matrix values, Span<double> weights, CancellationToken cancellation) =>
        Real(values, weights, lowerTotal: true, cancellation);

    /// <summary>
    /// Complex weights, to at most rank many. With their phases moved into the table they are positive
    /// weights for twice as many real functions, so only the step from 2N to N nodes is complex.
    /// </summary>
    public static int[] Complex(Matrix real, Matrix? imaginary, Span<Complex> weights, CancellationToken cancellation)
    {
        double[] magnitudes = new double[weights.Length];
        var phases = new Complex[weights.Length];
        for (int column = 0; column < weights.Length; column++)
        {
            magnitudes[column] = weights[column].Magnitude;
            phases[column] = magnitudes[column] > 0 ? weights[column] / magnitudes[column] : 0;
        }

        Matrix rotated = MultiplyByPhases(real, imaginary, phases);
        int[] kept = Signed(rotated, magnitudes, cancellation);
        double[] keptMagnitudes = Array.ConvertAll(kept, column => magnitudes[column]);
        Complex[] reduced = ComplexElimination.Reduce(rotated.Pick(kept), keptMagnitudes, real.Rows, cancellation);
        weights.Clear();
        for (int i = 0; i < kept.Length; i++)
        {
            weights[kept[i]] = phases[kept[i]] * reduced[i];
        }

        return [.. kept.Where((_, i) => reduced[i] != 0)];
    }

    private static int[] Real(Matrix values, Span<double> weights, bool lowerTotal, CancellationToken cancellation)
    {
        Window.Require(weights.Length == values.Columns);
        var support = new WeightedSupport();
        support.Load(weights);
        var goal = new PruningGoal(values.Rows, PruningDepth.NumericalRank, lowerTotal, cancellation);
        new Recombination().Prune(new TableMoments(values), support, goal);

        weights.Clear();
        List<int> kept = [];
        for (int member = 0; member < support.Count; member++)
        {
            // At its true scale, a weight may underflow.
            int column = support.Column(member);
            weights[column] = support.TrueWeight(member);
            if (weights[column] != 0)
            {
                kept.Add(column);
            }
        }

        return [.. kept];
    }

    /// <summary>Each column times its phase, with the real and imaginary part of a function in consecutive rows.</summary>
    private static Matrix MultiplyByPhases(Matrix real, Matrix? imaginary, Complex[] phases)
    {
        var rotated = new Matrix(2 * real.Rows, real.Columns);
        for (int row = 0; row < real.Rows; row++)
        {
            for (int column = 0; column < real.Columns; column++)
            {
                var value = phases[column] * new Complex(real[row, column], imaginary?[row, column] ?? 0);
                rotated[2 * row, column] = value.Real;
                rotated[(2 * row) + 1, column] = value.Imaginary;
            }
        }

        return rotated;
    }
}
