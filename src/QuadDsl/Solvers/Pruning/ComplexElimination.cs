using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Algebraic pruning of a few complex weights, by Gauss–Jordan steps with complete pivoting. Any weight
/// on a null vector can be brought to zero; the one is chosen that leaves the least Σ |w|.
/// </summary>
internal sealed class ComplexElimination
{
    /// <summary>Only the shortest steps are compared, since each comparison costs a pass over the weights.</summary>
    private const int Candidates = 24;

    /// <summary>The real and imaginary part of each function, in consecutive rows.</summary>
    private readonly Matrix table = new(0, 0);
    private readonly Complex[] masses;
    private readonly double[] scales;
    private readonly List<int> free, basic = [];
    private int rows;

    private ComplexElimination(Matrix values, double[] weights)
    {
        table.CopyFrom(values);
        (rows, scales, free) = (values.Rows / 2, new double[values.Columns], [.. Enumerable.Range(0, values.Columns)]);
        for (int row = 0; row < rows; row++)
        {
            double size = Enumerable.Range(0, table.Columns).Sum(column => this[row, column].Magnitude * weights[column]);
            for (int column = 0; column < table.Columns && size > 0; column++)
            {
                this[row, column] = this[row, column] * weights[column] / size;
                scales[column] = Math.Max(scales[column], this[row, column].Magnitude);
            }
        }

        masses = [.. scales.Select(scale => new Complex(scale, 0))];
        for (int column = 0; column < table.Columns; column++)
        {
            for (int row = 0; row < table.Rows && scales[column] > 0; row++)
            {
                table[row, column] /= scales[column];
            }

            // From here on, the weight that a unit of mass stands for.
            scales[column] = scales[column] > 0 ? weights[column] / scales[column] : 0;
        }
    }

    private Complex this[int row, int column]
    {
        get => new(table[2 * row, column], table[(2 * row) + 1, column]);
        set => (table[2 * row, column], table[(2 * row) + 1, column]) = (value.Real, value.Imaginary);
    }

    /// <summary>Complex weights with the moments of the positive <paramref name="weights"/>, of which at most <paramref name="rank"/> are not zero.</summary>
    public static Complex[] Reduce(Matrix values, double[] weights, int rank, CancellationToken cancellation)
    {
        var elimination = new ComplexElimination(values, weights);
        while (elimination.basic.Count < rank && elimination.TryExtendBasis())
        {
            cancellation.ThrowIfCancellationRequested();
        }

        elimination.rows = elimination.basic.Count;
        while (elimination.free.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            elimination.RemoveOne();
        }

        var result = new Complex[weights.Length];
        elimination.basic.ForEach(column => result[column] = elimination.masses[column] * elimination.scales[column]);
        return result;
    }

    private Span<double> Part(int index) => table.Row(index)[..free.Count];

    private bool TryExtendBasis()
    {
        var (best, largest) = (-1, Elimination.RankTolerance(2 * basic.Count));
        for (int part = 2 * basic.Count; part < 2 * rows; part++)
        {
            if (Vectors.Largest(Part(part)) is var size && size > largest)
            {
                (best, largest) = (part / 2, size);
            }
        }

        if (best < 0)
        {
            return false;
        }

        int place = basic.Count;
        for (int column = 0; column < free.Count; column++)
        {
            (this[best, column], this[place, column]) = (this[place, column], this[best, column]);
        }

        basic.Add(-1);
        Exchange(place);
        return true;
    }

    private void RemoveOne()
    {
        int last = free.Count - 1, column = free[last];
        Complex[] direction = [.. Enumerable.Range(0, rows).Select(row => this[row, last])];
        double Total(Complex step) => ((masses[column] - step).Magnitude * scales[column])
            + direction.Select((entry, row) => (masses[basic[row]] + (step * entry)).Magnitude * scales[basic[row]]).Sum();

        var (leaving, best) = Enumerable.Range(0, rows)
            .Where(row => direction[row].Magnitude > 1e-8)
            .Select(row => (Row: row, Step: -masses[basic[row]] / direction[row]))
            .OrderBy(candidate => candidate.Step.Magnitude)
            .Take(Candidates)
            .Prepend((Row: -1, Step: masses[column]))
            .MinBy(candidate => Total(candidate.Step));
        masses[column] -= best;
        for (int row = 0; row < rows; row++)
        {
            masses[basic[row]] += best * direction[row];
        }

        if (leaving < 0)
        {
            free.RemoveAt(last);
        }
        else
        {
            Exchange(leaving);
        }
    }

    /// <summary>Makes basic, in a row, the free column with the largest entry there.</summary>
    private void Exchange(int pivotRow)
    {
        int pivot = Enumerable.Range(0, free.Count).MaxBy(column => this[pivotRow, column].Magnitude), last = free.Count - 1;
        var inverse = 1 / this[pivotRow, pivot];
        for (int column = 0; column <= last; column++)
        {
            this[pivotRow, column] *= inverse;
        }

        Span<double> real = Part(2 * pivotRow), imaginary = Part((2 * pivotRow) + 1);
        for (int row = 0; row < rows; row++)
        {
            if (row != pivotRow)
            {
                var factor = this[row, pivot];
                Vectors.AddScaled(Part(2 * row), -factor.Real, real);
                Vectors.AddScaled(Part(2 * row), factor.Imaginary, imaginary);
                Vectors.AddScaled(Part((2 * row) + 1), -factor.Real, imaginary);
                Vectors.AddScaled(Part((2 * row) + 1), -factor.Imaginary, real);
            }
        }

        for (int row = 0; row < rows; row++)
        {
            this[row, pivot] = this[row, last];
        }

        (basic[pivotRow], free[pivot]) = (free[pivot], free[last]);
        free.RemoveAt(last);
    }
}
