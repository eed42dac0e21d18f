using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The columns that a nonnegative solve chooses among, scaled to unit norm. It starts as an even spread
/// of about 4N, and grows only if they do not suffice. Besides being cheap to search, a coarse pool saves
/// most of the steps in which a node creeps from one sample to the next.
/// </summary>
internal sealed class CandidatePool
{
    private readonly Matrix values, columns;
    private readonly List<int> members = [];
    private readonly int run, limit;
    private readonly double[] slopes;
    private double[] scales = [], inverseNorms = [];

    public CandidatePool(Matrix values, ReadOnlySpan<double> target)
    {
        (this.values, columns, slopes) = (values, new(0, values.Rows), new double[Lanes.Padded(values.Columns)]);
        (run, limit) = (1 + (values.Columns / ((4 * values.Rows) + 32)), (8 * values.Rows) + 64);
        for (int column = 0; column < values.Columns; column += run)
        {
            members.Add(column);
        }

        // A target that is one column, as a point evaluation is, should be met by that column alone.
        MeasureColumns();
        MeasureSlopes(target);
        int steepest = Vectors.IndexOf(slopes, Vectors.Greatest(slopes));
        if (steepest > 0 && steepest < values.Columns && steepest % run != 0)
        {
            members.Add(steepest);
        }

        Load();
    }

    /// <summary>The column of the table that a member is.</summary>
    public int Column(int member) => members[member];

    /// <summary>The factor that gave a member unit norm.</summary>
    public double Scale(int member) => scales[member];

    public ReadOnlySpan<double> Values(int member) => columns.PaddedRow(member);

    /// <summary>Writes the members whose inner products with the residual are largest and above <paramref name="least"/>, best first, and returns their number.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Steepest(ReadOnlySpan<double> residual, double least, ReadOnlySpan<bool> excluded, Span<int> best)
    {
        Span<double> found = slopes.AsSpan(0, members.Count);
        Products.Apply(columns.Slice(0, found.Length, 0, residual.Length), residual, found);
        int count = 0;
        while (count < best.Length && Vectors.Greatest(found) is var slope && slope > least)
        {
            int member = Vectors.IndexOf(found, slope);
            found[member] = double.NegativeInfinity;
            if (!excluded[members[member]])
            {
                best[count++] = member;
            }
        }

        return count;
    }

    /// <summary>
    /// Reads the whole table, and takes in the best column of each run whose slope exceeds <paramref name="least"/>:
    /// the best overall would be near copies of each other. False if there is none.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryGrow(ReadOnlySpan<double> residual, double least, ReadOnlySpan<bool> excluded)
    {
        if (members.Count > limit)
        {
            members.Clear();
        }

        MeasureSlopes(residual);
        members.ForEach(column => slopes[column] = 0);
        int before = members.Count;
        for (int first = 0; first < values.Columns; first += run)
        {
            var (best, slope) = (-1, least);
            for (int column = first, end = Math.Min(first + run, values.Columns); column < end; column++)
            {
                if (slopes[column] > slope && !excluded[column])
                {
                    (best, slope) = (column, slopes[column]);
                }
            }

            if (best >= 0)
            {
                members.Add(best);
            }
        }

        if (members.Count > before)
        {
            Load();
        }

        return members.Count > before;
    }

    private void MeasureSlopes(ReadOnlySpan<double> residual)
    {
        Products.ApplyTransposed(values.Slice(0, values.Rows, 0, slopes.Length), residual, slopes);
        Vectors.Multiply(slopes, inverseNorms);
    }

    [MethodImpl(Lanes.Hot)]
    private void MeasureColumns()
    {
        inverseNorms = new double[slopes.Length];
        for (int row = 0; row < values.Rows; row++)
        {
            values.PaddedRow(row).CopyTo(slopes);
            Vectors.Multiply(slopes, slopes);
            Vectors.AddScaled(inverseNorms, 1, slopes);
        }

        foreach (ref double norm in inverseNorms.AsSpan())
        {
            norm = norm > 0 ? 1 / Math.Sqrt(norm) : 0;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Load()
    {
        columns.Reshape(members.Count, values.Rows);
        Window source = values, target = columns;
        for (int first = 0; first < source.Rows; first += Matrix.Line)
        {
            for (int i = 0, end = Math.Min(first + Matrix.Line, source.Rows); i < members.Count; i++)
            {
                for (int row = first, column = members[i]; row < end; row++)
                {
                    target[i, row] = source[row, column];
                }
            }
        }

        scales = new double[members.Count];
        for (int i = 0; i < members.Count; i++)
        {
            double norm = Vectors.Norm(columns.PaddedRow(i));
            Vectors.Scale(columns.PaddedRow(i), scales[i] = norm > 1e-300 ? 1 / norm : 0);
        }
    }
}
