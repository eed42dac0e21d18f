using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Algebraic pruning of a few complex weights, by Gauss–Jordan steps with complete pivoting. The tableau, the masses and
/// the steps along null vectors are those of <see cref="SteinitzElimination"/>, but there is no sign to keep. So any weight
/// on a null vector can be brought to zero; the one is chosen that leaves the least Σ |w|.
/// </summary>
internal sealed class ComplexElimination
{
    /// <summary>Only the shortest steps are compared, since each comparison costs a pass over the weights.</summary>
    private const int StepsCompared = 24;

    /// <summary>A smaller entry of a null vector, below about √ε, has lost half of its digits, and may not fix a step.</summary>
    private const double LeastPivot = 1e-8;

    /// <summary>In place of a row: it is the free column that leaves.</summary>
    private const int NoRow = -1;

    /// <summary>The tableau: a column for each free point, and the real and imaginary part of each row in consecutive rows.</summary>
    private readonly Matrix table = new(0, 0);

    /// <summary>For each point, the coefficient of its scaled column.</summary>
    private readonly Complex[] masses;

    /// <summary>For each point, the weight that a unit of mass stands for.</summary>
    private readonly double[] weightPerMass;

    /// <summary>The point of each column of the tableau.</summary>
    private readonly List<int> free;

    /// <summary>The point that each row of the tableau stands for.</summary>
    private readonly List<int> basic = [];

    /// <summary>The complex rows of the tableau.</summary>
    private int rows;

    private ComplexElimination(Matrix values, double[] weights)
    {
        table.CopyFrom(values);
        rows = values.Rows / 2;
        free = [.. Enumerable.Range(0, values.Columns)];
        masses = new Complex[values.Columns];
        weightPerMass = new double[values.Columns];
        double[] largestShares = ScaleRows(weights);
        ScaleColumns(largestShares, weights);
    }

    private Complex this[int row, int column]
    {
        get => new Complex(table[2 * row, column], table[(2 * row) + 1, column]);
        set
        {
            table[2 * row, column] = value.Real;
            table[(2 * row) + 1, column] = value.Imaginary;
        }
    }

    /// <summary>Complex weights with the same moments, of which at most <paramref name="rank"/> are not zero.</summary>
    /// <param name="values">A column for each point, with the real and imaginary part of each function in consecutive rows.</param>
    /// <param name="weights">The positive weights of the points.</param>
    /// <param name="rank">A bound on the complex rank of the values.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Complex[] Reduce(Matrix values, double[] weights, int rank, CancellationToken cancellation)
    {
        var elimination = new ComplexElimination(values, weights);
        elimination.ChooseBasis(rank, cancellation);
        while (elimination.free.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            elimination.RemoveOneColumn();
        }

        var result = new Complex[weights.Length];
        foreach (int point in elimination.basic)
        {
            result[point] = elimination.masses[point] * elimination.weightPerMass[point];
        }

        return result;
    }

    private Span<double> RealPart(int row) => table.Row(2 * row)[..free.Count];

    private Span<double> ImaginaryPart(int row) => table.Row((2 * row) + 1)[..free.Count];

    /// <summary>Turns each entry into its term's share of the row's Σ |w f|, and returns the largest share in each column.</summary>
    private double[] ScaleRows(double[] weights)
    {
        double[] largestShares = new double[table.Columns];
        for (int row = 0; row < rows; row++)
        {
            double size = Enumerable.Range(0, table.Columns).Sum(column => this[row, column].Magnitude * weights[column]);
            if (!(size > 0))
            {
                continue;
            }

            for (int column = 0; column < table.Columns; column++)
            {
                this[row, column] = this[row, column] * weights[column] / size;
                largestShares[column] = Math.Max(largestShares[column], this[row, column].Magnitude);
            }
        }

        return largestShares;
    }

    private void ScaleColumns(double[] largestShares, double[] weights)
    {
        for (int column = 0; column < table.Columns; column++)
        {
            double mass = largestShares[column];
            masses[column] = mass;
            if (!(mass > 0))
            {
                continue;
            }

            weightPerMass[column] = weights[column] / mass;
            for (int row = 0; row < table.Rows; row++)
            {
                table[row, column] /= mass;
            }
        }
    }

    /// <summary>Makes columns basic until the rows that are left are dependent, and drops those rows.</summary>
    private void ChooseBasis(int rank, CancellationToken cancellation)
    {
        while (basic.Count < rank)
        {
            int row = LargestRemainingRow();
            if (row == NoRow)
            {
                break;
            }

            int place = basic.Count;
            SwapRows(row, place);
            basic.Add(Pivot(place));
            cancellation.ThrowIfCancellationRequested();
        }

        rows = basic.Count;
    }

    /// <summary>The row, not yet basic, with the largest real or imaginary part; <see cref="NoRow"/> if all are rounding noise.</summary>
    private int LargestRemainingRow()
    {
        // A complex pivot rounds as much as two real ones.
        double largest = SteinitzElimination.RankTolerance(2 * basic.Count);
        int best = NoRow;
        for (int part = 2 * basic.Count; part < 2 * rows; part++)
        {
            double size = Vectors.Largest(table.Row(part)[..free.Count]);
            if (size > largest)
            {
                best = part / 2;
                largest = size;
            }
        }

        return best;
    }

    private void SwapRows(int first, int second)
    {
        for (int column = 0; column < free.Count; column++)
        {
            (this[first, column], this[second, column]) = (this[second, column], this[first, column]);
        }
    }

    /// <summary>Moves along the null vector of the last free column until one mass vanishes, and removes that column.</summary>
    private void RemoveOneColumn()
    {
        int last = free.Count - 1;
        int point = free[last];
        Complex[] direction = [.. Enumerable.Range(0, rows).Select(row => this[row, last])];
        var (leavingRow, step) = BestStep(point, direction);
        masses[point] -= step;
        for (int row = 0; row < rows; row++)
        {
            masses[basic[row]] += step * direction[row];
        }

        if (leavingRow == NoRow)
        {
            free.RemoveAt(last);
        }
        else
        {
            basic[leavingRow] = Pivot(leavingRow);
        }
    }

    /// <summary>Of the steps that bring one mass to zero, that which leaves the least Σ |w|; the free point's own in a tie.</summary>
    private (int Row, Complex Step) BestStep(int point, Complex[] direction)
    {
        var shortestSteps = Enumerable.Range(0, rows)
            .Where(row => direction[row].Magnitude > LeastPivot)
            .Select(row => (Row: row, Step: -masses[basic[row]] / direction[row]))
            .OrderBy(candidate => candidate.Step.Magnitude)
            .Take(StepsCompared);
        return shortestSteps
            .Prepend((Row: NoRow, Step: masses[point]))
            .MinBy(candidate => TotalAfter(candidate.Step, point, direction));
    }

    /// <summary>Σ |w| over the points that a step changes.</summary>
    private double TotalAfter(Complex step, int point, Complex[] direction)
    {
        double basicTotal = 0;
        for (int row = 0; row < rows; row++)
        {
            var mass = masses[basic[row]] + (step * direction[row]);
            basicTotal += mass.Magnitude * weightPerMass[basic[row]];
        }

        return ((masses[point] - step).Magnitude * weightPerMass[point]) + basicTotal;
    }

    /// <summary>A Gauss–Jordan step on the largest entry of a row. Removes that column from the free ones, and returns its point.</summary>
    private int Pivot(int pivotRow)
    {
        int pivotColumn = Enumerable.Range(0, free.Count).MaxBy(column => this[pivotRow, column].Magnitude);
        var inverse = 1 / this[pivotRow, pivotColumn];
        for (int column = 0; column < free.Count; column++)
        {
            this[pivotRow, column] *= inverse;
        }

        for (int row = 0; row < rows; row++)
        {
            if (row != pivotRow)
            {
                SubtractMultiple(row, this[row, pivotColumn], pivotRow);
            }
        }

        int point = free[pivotColumn];
        RemoveFreeColumn(pivotColumn);
        return point;
    }

    private void SubtractMultiple(int row, Complex factor, int source)
    {
        Vectors.AddScaled(RealPart(row), -factor.Real, RealPart(source));
        Vectors.AddScaled(RealPart(row), factor.Imaginary, ImaginaryPart(source));
        Vectors.AddScaled(ImaginaryPart(row), -factor.Real, ImaginaryPart(source));
        Vectors.AddScaled(ImaginaryPart(row), -factor.Imaginary, RealPart(source));
    }

    /// <summary>The last column takes the place of the one removed.</summary>
    private void RemoveFreeColumn(int column)
    {
        int last = free.Count - 1;
        for (int row = 0; row < rows; row++)
        {
            this[row, column] = this[row, last];
        }

        free[column] = free[last];
        free.RemoveAt(last);
    }
}
