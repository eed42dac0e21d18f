using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>
/// The columns that a nonnegative solve chooses among until it next reads the whole table. Each is
/// the best of one run of columns: the best overall would be near copies of each other.
/// </summary>
internal sealed class CandidatePool
{
    private readonly Matrix values, columns;
    private readonly double[] inverseNorms, slopes;
    private readonly List<int> members = [];
    private readonly int run;

    [MethodImpl(Lanes.Hot)]
    public CandidatePool(Matrix values)
    {
        (this.values, columns) = (values, new(0, values.Rows));
        (inverseNorms, slopes) = (new double[Lanes.Padded(values.Columns)], new double[Lanes.Padded(values.Columns)]);
        run = 1 + (values.Columns / (values.Rows + 32));
        for (int row = 0; row < values.Rows; row++)
        {
            TensorPrimitives.MultiplyAddEstimate<double>(values.PaddedRow(row), values.PaddedRow(row), inverseNorms, inverseNorms);
        }

        foreach (ref double norm in inverseNorms.AsSpan())
        {
            norm = norm > 0 ? 1 / Math.Sqrt(norm) : 0;
        }
    }

    /// <summary>The factor that gives a column unit norm.</summary>
    public double Scale(int column) => inverseNorms[column];

    /// <summary>Refills the pool with columns whose slope exceeds <paramref name="least"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Refill(ReadOnlySpan<double> residual, double least, ReadOnlySpan<bool> excluded)
    {
        Products.ApplyTransposed(values.Slice(0, values.Rows, 0, slopes.Length), residual, slopes);
        members.Clear();
        for (int first = 0; first < values.Columns; first += run)
        {
            var (best, slope) = (-1, least);
            for (int column = first, end = Math.Min(first + run, values.Columns); column < end; column++)
            {
                if (slopes[column] * inverseNorms[column] > slope && !excluded[column])
                {
                    (best, slope) = (column, slopes[column] * inverseNorms[column]);
                }
            }

            if (best >= 0)
            {
                members.Add(best);
            }
        }

        Load();
    }

    /// <summary>The member whose slope is steepest and above <paramref name="least"/>, with its unit column; else −1.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Steepest(ReadOnlySpan<double> residual, double least, ReadOnlySpan<bool> excluded, out ReadOnlySpan<double> column)
    {
        Products.Apply(columns.Slice(0, members.Count, 0, residual.Length), residual, slopes);
        int best = -1;
        for (int i = 0; i < members.Count; i++)
        {
            if (slopes[i] > least && !excluded[members[i]])
            {
                (best, least) = (i, slopes[i]);
            }
        }

        column = best < 0 ? default : columns.PaddedRow(best);
        return best < 0 ? -1 : members[best];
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
                int member = members[i];
                double scale = inverseNorms[member];
                for (int row = first; row < end; row++)
                {
                    target[i, row] = source[row, member] * scale;
                }
            }
        }
    }
}
