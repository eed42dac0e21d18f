using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Partial pricing for a nonnegative solve: the columns that it chooses among, scaled to unit norm. A column's slope
/// is its inner product with the residual. The table is cut into about 4N runs of consecutive columns; the pool starts
/// with one from each, and grows only if they do not suffice. Besides being cheap to search, a coarse pool saves most
/// of the steps in which a node creeps from one sample to the next.
/// </summary>
internal sealed class CandidatePool
{
    /// <summary>A solution needs up to one column for each row, so a few times as many leave a choice.</summary>
    private const int RunsPerRow = 4;

    /// <summary>Keeps the pool of a small problem from being too coarse, at no cost that matters.</summary>
    private const int ExtraRuns = 32;

    private readonly Matrix values;
    private readonly int runLength;

    /// <summary>A pool of more than two columns for each run is emptied before it grows, so that pricing stays cheap.</summary>
    private readonly int mostMembers;

    /// <summary>The column of the table that each member is.</summary>
    private readonly List<int> members = [];

    /// <summary>A row for each member: its column of the table, at unit norm.</summary>
    private readonly Matrix unitColumns;

    /// <summary>1 over the norm of each column of the table, padded; 0 for a column of zeros.</summary>
    private readonly double[] inverseNorms;

    /// <summary>Room for the slopes of the members, or of all columns.</summary>
    private readonly double[] slopes;
    private double[] memberScales = [];

    public CandidatePool(Matrix values, ReadOnlySpan<double> target)
    {
        this.values = values;
        int runs = (RunsPerRow * values.Rows) + ExtraRuns;
        runLength = 1 + (values.Columns / runs);
        mostMembers = 2 * runs;
        unitColumns = new Matrix(0, values.Rows);
        slopes = new double[Lanes.Padded(values.Columns)];
        inverseNorms = new double[slopes.Length];
        MeasureColumns();
        for (int column = 0; column < values.Columns; column += runLength)
        {
            members.Add(column);
        }

        AddSteepestColumn(target);
        LoadMembers();
    }

    /// <summary>The column of the table that a member is.</summary>
    public int Column(int member) => members[member];

    /// <summary>The factor that gave a member unit norm.</summary>
    public double Scale(int member) => memberScales[member];

    /// <summary>A member's entries, padded.</summary>
    public ReadOnlySpan<double> Values(int member) => unitColumns.PaddedRow(member);

    /// <summary>Writes the members with the largest slopes above <paramref name="least"/>, best first, and returns their number.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Steepest(ReadOnlySpan<double> residual, double least, ReadOnlySpan<bool> excluded, Span<int> best)
    {
        Span<double> memberSlopes = slopes.AsSpan(0, members.Count);
        Products.Apply(unitColumns.Slice(0, members.Count, 0, residual.Length), residual, memberSlopes);
        int count = 0;
        while (count < best.Length)
        {
            double slope = Vectors.Greatest(memberSlopes);
            if (!(slope > least))
            {
                break;
            }

            int member = Vectors.IndexOf(memberSlopes, slope);
            memberSlopes[member] = double.NegativeInfinity;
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
        if (members.Count > mostMembers)
        {
            members.Clear();
        }

        MeasureSlopes(residual);
        foreach (int column in members)
        {
            slopes[column] = 0;
        }

        int countBefore = members.Count;
        for (int first = 0; first < values.Columns; first += runLength)
        {
            int best = SteepestOfRun(first, least, excluded);
            if (best >= 0)
            {
                members.Add(best);
            }
        }

        if (members.Count == countBefore)
        {
            return false;
        }

        LoadMembers();
        return true;
    }

    /// <summary>The best column of the run that starts at <paramref name="first"/>, or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    private int SteepestOfRun(int first, double least, ReadOnlySpan<bool> excluded)
    {
        int best = -1;
        double bestSlope = least;
        int end = Math.Min(first + runLength, values.Columns);
        for (int column = first; column < end; column++)
        {
            if (slopes[column] > bestSlope && !excluded[column])
            {
                best = column;
                bestSlope = slopes[column];
            }
        }

        return best;
    }

    /// <summary>A target that is one column, as a point evaluation is, should be met by that column alone.</summary>
    private void AddSteepestColumn(ReadOnlySpan<double> target)
    {
        MeasureSlopes(target);
        int steepest = Vectors.IndexOf(slopes, Vectors.Greatest(slopes));
        bool isColumn = steepest >= 0 && steepest < values.Columns;
        bool isMember = steepest % runLength == 0;
        if (isColumn && !isMember)
        {
            members.Add(steepest);
        }
    }

    private void MeasureSlopes(ReadOnlySpan<double> residual)
    {
        Products.ApplyTransposed(values.Slice(0, values.Rows, 0, slopes.Length), residual, slopes);
        Vectors.Multiply(slopes, inverseNorms);
    }

    [MethodImpl(Lanes.Hot)]
    private void MeasureColumns()
    {
        Span<double> squares = slopes;
        Span<double> sumsOfSquares = inverseNorms;
        for (int row = 0; row < values.Rows; row++)
        {
            values.PaddedRow(row).CopyTo(squares);
            Vectors.Multiply(squares, squares);
            Vectors.AddScaled(sumsOfSquares, 1, squares);
        }

        foreach (ref double entry in sumsOfSquares)
        {
            entry = entry > 0 ? 1 / Math.Sqrt(entry) : 0;
        }
    }

    private void LoadMembers()
    {
        TransposeMembers();
        NormaliseMembers();
    }

    /// <summary>Takes a few rows of the table at a time, so that each cache line of the copy is written at once.</summary>
    [MethodImpl(Lanes.Hot)]
    private void TransposeMembers()
    {
        unitColumns.Reshape(members.Count, values.Rows);
        Window source = values;
        Window target = unitColumns;
        for (int first = 0; first < source.Rows; first += Matrix.Line)
        {
            int end = Math.Min(first + Matrix.Line, source.Rows);
            for (int member = 0; member < members.Count; member++)
            {
                int column = members[member];
                for (int row = first; row < end; row++)
                {
                    target[member, row] = source[row, column];
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void NormaliseMembers()
    {
        memberScales = new double[members.Count];
        for (int member = 0; member < members.Count; member++)
        {
            double norm = Vectors.Norm(unitColumns.PaddedRow(member));
            memberScales[member] = norm > Vectors.NearUnderflow ? 1 / norm : 0;
            Vectors.Scale(unitColumns.PaddedRow(member), memberScales[member]);
        }
    }
}
