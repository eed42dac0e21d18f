using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Prunes the weights on the columns of a table, keeping values · weights. Each method returns the
/// columns that are left, ascending, and sets the other weights to zero.
/// </summary>
internal static class Caratheodory
{
    /// <summary>Nonnegative weights, to at most rank many positive ones.</summary>
    public static int[] Positive(Matrix values, Span<double> weights, CancellationToken cancellation) => Real(values, weights, lowerTotal: false, cancellation);

    /// <summary>Real weights, to at most rank many. None changes its sign, and Σ |w| does not grow unless accuracy requires it.</summary>
    public static int[] Signed(Matrix values, Span<double> weights, CancellationToken cancellation) => Real(values, weights, lowerTotal: true, cancellation);

    /// <summary>
    /// Complex weights, to at most rank many. With their phases moved into the table they are positive
    /// weights for twice as many real functions, so only the step from 2N to N nodes is complex.
    /// </summary>
    public static int[] Complex(Matrix real, Matrix? imaginary, Span<Complex> weights, CancellationToken cancellation)
    {
        var turned = new Matrix(2 * real.Rows, real.Columns);
        double[] sizes = new double[weights.Length];
        for (int column = 0; column < weights.Length; column++)
        {
            sizes[column] = weights[column].Magnitude;
            weights[column] = sizes[column] > 0 ? weights[column] / sizes[column] : 0;
        }

        for (int row = 0; row < real.Rows; row++)
        {
            for (int column = 0; column < real.Columns; column++)
            {
                var value = weights[column] * new Complex(real[row, column], imaginary?[row, column] ?? 0);
                (turned[2 * row, column], turned[(2 * row) + 1, column]) = (value.Real, value.Imaginary);
            }
        }

        int[] kept = Signed(turned, sizes, cancellation);
        var few = new Matrix(0, 0);
        few.CopyFrom(turned, kept);
        var reduced = ComplexElimination.Reduce(few, [.. kept.Select(column => sizes[column])], real.Rows, cancellation);
        for (int column = 0, i = 0; column < weights.Length; column++)
        {
            weights[column] = i < kept.Length && kept[i] == column ? weights[column] * reduced[i++] : 0;
        }

        return [.. kept.Where((_, i) => reduced[i] != 0)];
    }

    private static int[] Real(Matrix values, Span<double> weights, bool lowerTotal, CancellationToken cancellation)
    {
        Window.Require(weights.Length == values.Columns);
        var selection = new Selection();
        selection.Load(weights);
        new Recombination().Prune(new TableMoments(values), selection, new(values.Rows, PruningDepth.Rank, lowerTotal, cancellation));
        weights.Clear();
        List<int> kept = [];
        for (int i = 0; i < selection.Count; i++)
        {
            if ((weights[selection.Column(i)] = Math.ScaleB(selection.Weights[i], selection.Exponent)) != 0)
            {
                kept.Add(selection.Column(i));
            }
        }

        return [.. kept];
    }
}
