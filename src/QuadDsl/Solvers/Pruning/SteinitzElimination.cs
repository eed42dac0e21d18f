using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Carathéodory–Steinitz elimination: given S, finds t ≥ 0 with S t = S 1 and at most rank S entries that are not zero.
/// <para>
/// As in the simplex method, a tableau expresses each free column by the basic ones, which gives a null vector of S.
/// A step moves along one until the ratio test finds a column at zero, and removes that column. So every step keeps
/// S t and t ≥ 0, and leaves one free column fewer.
/// </para>
/// <para>
/// Each row is scaled to size 1 and each column to a largest entry of 1, so no threshold depends on the scale of a
/// function or of a weight. The coefficient of a scaled column is its mass: its largest share in any row, or in Σ |w|.
/// </para>
/// An instance is a reusable workspace.
/// </summary>
internal sealed partial class SteinitzElimination
{
    /// <summary>A smaller mass is dropped. No row can show it, and the ratios of the masses that are left stay within range.</summary>
    private const double NegligibleMass = 1e-200;

    /// <summary>Stands for a mass or a pivot of zero, which could not be divided by. It is far below any mass that is kept.</summary>
    private const double Vanished = 1e-280;

    /// <summary>A step that leaves less than this share of a mass has cancelled it, and left its rounding error.</summary>
    private const double CancelledShare = 2 * Vectors.Epsilon;

    /// <summary>A row is taken as pivot if it is this large beside the largest left: nearly complete pivoting, at partial's cost.</summary>
    private const double PivotThreshold = 0.25;

    /// <summary>A remainder this small is the rounding of the row's own entries, so the row is dependent for certain.</summary>
    private const double EntryRounding = 2 * Vectors.Epsilon;

    /// <summary>Two costs whose ratio is within this of 1 differ only by the rounding of a dot product.</summary>
    private const double CostRounding = 16 * Vectors.Epsilon;

    /// <summary>
    /// What the total mass costs, as a share of Σ |w|. It is just above <see cref="CostRounding"/>, so the mass
    /// decides only where Σ |w| cannot tell two directions apart.
    /// </summary>
    private const double TieBreakingCost = 1e-14;

    private readonly Tableau tableau = new();

    /// <summary>The columns of the tableau.</summary>
    private readonly ColumnSet free = new();

    /// <summary>The column that each row of the tableau stands for.</summary>
    private readonly ColumnSet basic = new();

    /// <summary>The mass of each column of S at t = 1.</summary>
    private double[] initialMasses = [];

    /// <summary>The largest entry of each row when it was last read. A row that is reduced seldom grows again.</summary>
    private double[] rowBounds = [];

    /// <summary>The change in each basic mass, for a unit of mass that a free column gives up.</summary>
    private double[] direction = [];

    /// <summary>The share of each basic mass that a unit step takes.</summary>
    private double[] rates = [];
    private double[] ones = [];

    /// <summary>The mass that steps may still add to lower Σ |w|. The rounding error grows with the total, which may only double.</summary>
    private double spareMass;

    /// <summary>How much of a row may be left for it to count as dependent on <paramref name="rank"/> others.</summary>
    public static double RankTolerance(int rank)
    {
        // The entries are rounded sums to begin with, and each pivot adds a multiplication and a subtraction.
        const int InitialRoundings = 64;
        const int RoundingsPerPivot = 2;

        // Keeps what is dropped well below 1e-12, the default tolerance of a rule.
        const int MostRoundings = 1000;
        return Vectors.Epsilon * Math.Min(InitialRoundings + (RoundingsPerPivot * rank), MostRoundings);
    }

    /// <summary>Writes the multipliers t.</summary>
    /// <param name="sums">S: Σ w f for each function and group. It is destroyed.</param>
    /// <param name="sizes">Σ |w f| likewise, against which a sum that cancels is seen to be small.</param>
    /// <param name="shares">Each group's share of Σ |w|, padded.</param>
    /// <param name="goal">What to aim for.</param>
    /// <param name="multipliers">Receives t.</param>
    [MethodImpl(Lanes.Hot)]
    public void Reduce(Matrix sums, Matrix sizes, ReadOnlySpan<double> shares, in PruningGoal goal, Span<double> multipliers)
    {
        Reserve(Lanes.Padded(Math.Max(sums.Rows, sums.Columns)));
        shares.CopyTo(initialMasses);
        Kernel.Run(new Equilibration(sums, sizes, initialMasses, scratch: rates));
        Start(sums, shares, goal.LowerTotal);
        ChooseBasis(goal);
        while (tableau.Columns > 0)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            RemoveOneColumn(goal.LowerTotal);
        }

        WriteMultipliers(multipliers[..sums.Columns]);
    }

    private void Reserve(int length)
    {
        if (initialMasses.Length >= length)
        {
            return;
        }

        initialMasses = new double[length];
        rowBounds = new double[length];
        direction = new double[length];
        rates = new double[length];
        ones = new double[length];
        Array.Fill(ones, 1);
    }

    /// <summary>Makes every column free. A unit of mass costs its part of Σ |w| if that is to be lowered, and 1 if not.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Start(Matrix sums, ReadOnlySpan<double> shares, bool lowerTotal)
    {
        double totalMass = Vectors.SumOfSizes(initialMasses.AsSpan(0, sums.Columns));
        spareMass = totalMass;
        free.Reset(sums.Columns);
        basic.Reset(Math.Min(sums.Rows, sums.Columns));
        for (int column = 0; column < sums.Columns; column++)
        {
            double mass = initialMasses[column];
            if (mass > NegligibleMass)
            {
                double cost = lowerTotal ? (shares[column] / mass) + (TieBreakingCost / totalMass) : 1;
                free.Set(column, column, mass, cost);
            }
            else
            {
                free.Set(column, column, Vanished, cost: 1);
            }
        }

        tableau.Start(sums);
    }

    /// <summary>Brings the tableau to the form in which each free column is a combination of the basic ones.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ChooseBasis(in PruningGoal goal)
    {
        Span<double> bounds = rowBounds.AsSpan(0, Lanes.Padded(tableau.Rows));
        bounds.Clear();
        bounds[..tableau.Rows].Fill(1);
        int rank = 0;
        while (rank < Math.Min(goal.RankBound, tableau.Rows) && tableau.Columns > 0)
        {
            goal.Cancellation.ThrowIfCancellationRequested();

            // Noise that is taken for a function costs a node but no accuracy, so only a last round looks hard for it.
            double tolerance = goal.Depth == PruningDepth.NumericalRank ? RankTolerance(rank) : EntryRounding;
            int row = Vectors.IndexOfLargest(bounds);
            double largestBound = bounds[row];
            if (largestBound <= tolerance)
            {
                break;
            }

            Span<double> entries = tableau.ReadRow(row);
            int column = Vectors.IndexOfLargest(entries);
            double pivot = Math.Abs(entries[column]);
            bounds[row] = pivot;
            if (pivot > tolerance && pivot >= PivotThreshold * largestBound)
            {
                // The pivot row swaps places with the first row that is not yet basic.
                bounds[row] = bounds[rank];
                bounds[rank] = 0;
                Exchange(row, column, place: rank);
                rank++;
            }
        }

        tableau.Truncate(rank);
    }

    /// <summary>Moves along the null vector of the last free column until one mass vanishes, and removes that column.</summary>
    [MethodImpl(Lanes.Hot)]
    private void RemoveOneColumn(bool lowerTotal)
    {
        int last = tableau.Columns - 1;
        Span<double> column = direction.AsSpan(0, Lanes.Padded(tableau.Rows));
        tableau.ReadColumn(last, column);

        // Forward, the free column gives up its mass. It does so unless that costs more than rounding can explain.
        bool forward = Vectors.Dot(column, basic.Cost) <= free.Cost[last] * (1 + CostRounding);
        double step = LongestStep(column, forward, out double blockingRate);
        if (lowerTotal)
        {
            double addedMassPerStep = Vectors.Dot(column, ones) - 1;
            if (step * addedMassPerStep > spareMass)
            {
                step = LongestStep(column, !forward, out blockingRate);
            }

            spareMass -= step * addedMassPerStep;
        }

        Kernel.Run(new MassUpdate(basic.Mass, step, column));
        if (blockingRate == 0)
        {
            tableau.RemoveColumn(last);
            return;
        }

        double remaining = free.Mass[last] - step;
        free.Mass[last] = remaining > CancelledShare * free.Mass[last] ? remaining : Vanished;
        int row = Vectors.IndexOf(rates, blockingRate);
        ReplaceBasicColumn(row, column[row]);
    }

    /// <summary>The mass that the last free column gives up, and the rate of the basic column that stops it; 0 if none does.</summary>
    [MethodImpl(Lanes.Hot)]
    private double LongestStep(Span<double> column, bool forward, out double blockingRate)
    {
        double freeMass = free.Mass[tableau.Columns - 1];
        double sign = forward ? 1 : -1;
        blockingRate = Kernel.Run(new RatioTest(column, -sign, basic.Mass, rates));
        if (forward && blockingRate * freeMass <= 1)
        {
            // The free column runs out first.
            blockingRate = 0;
        }

        return blockingRate == 0 ? freeMass : sign / blockingRate;
    }

    /// <summary>Any free column can replace a basic one that has vanished; that with the largest entry keeps the step stable.</summary>
    /// <param name="row">The row of the basic column.</param>
    /// <param name="lastEntry">The row's last entry as the ratio test saw it. Read again, it might round to zero.</param>
    [MethodImpl(Lanes.Inline)]
    private void ReplaceBasicColumn(int row, double lastEntry)
    {
        Span<double> entries = tableau.ReadRow(row);
        entries[tableau.Columns - 1] = lastEntry;
        int entering = Vectors.IndexOfLargest(entries);
        if (Math.Abs(entries[entering]) < Vanished)
        {
            entries[entering] = Vanished;
        }

        Exchange(row, entering, place: row);
    }

    /// <summary>Makes a free column basic, by <see cref="Tableau.Pivot"/>, and follows the moves of the columns.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Exchange(int row, int column, int place)
    {
        int last = tableau.Columns - 1;
        tableau.Pivot(row, column, place);
        basic.Set(place, free.Column[column], free.Mass[column], free.Cost[column]);
        free.Set(column, free.Column[last], free.Mass[last], free.Cost[last]);
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteMultipliers(Span<double> multipliers)
    {
        multipliers.Clear();
        for (int row = 0; row < tableau.Rows; row++)
        {
            int column = basic.Column[row];
            if (basic.Mass[row] > NegligibleMass)
            {
                multipliers[column] = basic.Mass[row] / Math.Max(initialMasses[column], NegligibleMass);
            }
        }
    }

    /// <summary>Columns of S, each with its present mass and its cost for a unit of mass.</summary>
    private sealed class ColumnSet
    {
        public int[] Column { get; private set; } = [];

        public double[] Mass { get; private set; } = [];

        public double[] Cost { get; private set; } = [];

        /// <summary>Makes room for so many columns. The padding has mass 1, so that the ratio test may divide by it.</summary>
        public void Reset(int count)
        {
            int length = Lanes.Padded(count);
            if (Column.Length < length)
            {
                Column = new int[length];
                Mass = new double[length];
                Cost = new double[length];
            }

            Mass.AsSpan(0, length).Fill(1);
            Cost.AsSpan(0, length).Clear();
        }

        [MethodImpl(Lanes.Inline)]
        public void Set(int place, int column, double mass, double cost)
        {
            Column[place] = column;
            Mass[place] = mass;
            Cost[place] = cost;
        }
    }
}
