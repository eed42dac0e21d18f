using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Carathéodory–Steinitz elimination: given S, finds t ≥ 0 with S t = S 1 and at most rank S entries
/// that are not zero. Each row is scaled to size 1 and each column to a largest entry of 1, so no
/// threshold depends on the scale of a function or of a weight. An instance is a reusable workspace.
/// </summary>
internal sealed class Elimination
{
    /// <summary>A column's mass is its largest share in any row, or in Σ |w|. Below this it is dropped.</summary>
    private const double Negligible = 1e-200;

    /// <summary>Stands for a mass of zero, which the ratio test could not divide by.</summary>
    private const double Vanished = 1e-280;

    /// <summary>A row is taken as pivot if it is this large beside the largest left: nearly complete pivoting, at the price of partial.</summary>
    private const double Slack = 0.25;

    /// <summary>The rounding error grows with the total mass, so lowering Σ |w| may add only this multiple of it.</summary>
    private const double Growth = 1;

    private readonly Tableau tableau = new();
    private readonly Nodes free = new(), basic = new();
    private double[] masses = [], bounds = [], direction = [], ratios = [], ones = [];
    private double spareMass;

    /// <summary>How much of a row may be left for it to count as dependent on <paramref name="rank"/> others.</summary>
    /// <remarks>Rounding in a dependent row grows with the steps taken; the cap keeps what is dropped below 1e-12.</remarks>
    public static double RankTolerance(int rank) => Vectors.Epsilon * Math.Min(64 + (2 * rank), 1000);

    /// <summary>Writes the multipliers t.</summary>
    /// <param name="sums">S: Σ w f for each function and group. It is destroyed.</param>
    /// <param name="sizes">Σ |w f| likewise, against which a sum that cancels is seen to be small.</param>
    /// <param name="shares">Each group's share of Σ |w|, padded.</param>
    /// <param name="goal">What to aim for.</param>
    /// <param name="multipliers">Receives t.</param>
    [MethodImpl(Lanes.Hot)]
    public void Reduce(Matrix sums, Matrix sizes, ReadOnlySpan<double> shares, in PruningGoal goal, Span<double> multipliers)
    {
        int length = Lanes.Padded(Math.Max(sums.Rows, sums.Columns));
        if (masses.Length < length)
        {
            (masses, bounds, direction, ratios) = (new double[length], new double[length], new double[length], new double[length]);
            Array.Fill(ones = new double[length], 1);
        }

        shares.CopyTo(masses);
        Kernel.Run(new Equilibration(sums, sizes, masses, ratios));
        spareMass = Growth * Vectors.SumOfSizes(masses.AsSpan(0, sums.Columns));
        free.Reset(sums.Columns);
        basic.Reset(Math.Min(sums.Rows, sums.Columns));
        for (int column = 0; column < sums.Columns; column++)
        {
            // Where Σ |w| cannot tell two directions apart, the mass decides.
            bool matters = masses[column] > Negligible;
            free.Set(column, column, matters ? masses[column] : Vanished, goal.LowerTotal && matters ? (shares[column] / masses[column]) + (1e-14 / spareMass) : 1);
        }

        tableau.Start(sums);
        ChooseBasis(goal);
        while (tableau.Columns > 0)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            RemoveOne(goal.LowerTotal);
        }

        multipliers[..sums.Columns].Clear();
        for (int row = 0; row < tableau.Rows; row++)
        {
            multipliers[basic.Column[row]] = basic.Mass[row] > Negligible ? basic.Mass[row] / Math.Max(masses[basic.Column[row]], Negligible) : 0;
        }
    }

    /// <summary>Brings the tableau to the form in which each free column is a combination of the basic ones.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ChooseBasis(in PruningGoal goal)
    {
        // The largest entry of each row when it was last read. A row that is reduced seldom grows again.
        Span<double> left = bounds.AsSpan(0, Lanes.Padded(tableau.Rows));
        left.Clear();
        left[..tableau.Rows].Fill(1);
        int rank = 0;
        while (rank < Math.Min(goal.Rank, tableau.Rows) && tableau.Columns > 0)
        {
            goal.Cancellation.ThrowIfCancellationRequested();

            // Noise that is taken for a function costs a node but no accuracy, so only a last round looks hard for it.
            double tolerance = goal.Depth == PruningDepth.Rank ? RankTolerance(rank) : 2 * Vectors.Epsilon;
            int row = Vectors.IndexOfLargest(left);
            if (left[row] <= tolerance)
            {
                break;
            }

            Span<double> entries = tableau.ReadRow(row);
            int column = Vectors.IndexOfLargest(entries);
            double pivot = Math.Abs(entries[column]), expected = left[row];
            left[row] = pivot;
            if (pivot > tolerance && pivot >= Slack * expected)
            {
                (left[row], left[rank]) = (left[rank], 0);
                Exchange(row, column, rank++);
            }
        }

        tableau.Truncate(rank);
    }

    /// <summary>Moves along the null vector of the last free column until one mass vanishes, and removes that column.</summary>
    [MethodImpl(Lanes.Hot)]
    private void RemoveOne(bool lowerTotal)
    {
        int last = tableau.Columns - 1;
        Span<double> column = direction.AsSpan(0, Lanes.Padded(tableau.Rows));
        tableau.ReadColumn(last, column);

        // The free column gives up its mass, unless that costs more than rounding can explain.
        bool forward = Vectors.Dot(column, basic.Cost) <= free.Cost[last] * (1 + (16 * Vectors.Epsilon));
        double step = Step(column, forward, out double rate);
        if (lowerTotal)
        {
            double gain = Vectors.Dot(column, ones) - 1;
            step = step * gain > spareMass ? Step(column, !forward, out rate) : step;
            spareMass -= step * gain;
        }

        Kernel.Run(new Move(basic.Mass, step, column));
        if (rate == 0)
        {
            tableau.RemoveColumn(last);
            return;
        }

        double remaining = free.Mass[last] - step;
        free.Mass[last] = remaining > 2 * Vectors.Epsilon * free.Mass[last] ? remaining : Vanished;

        // Any free column can replace the vanished one; that with the largest entry keeps the step stable.
        int row = Vectors.IndexOf(ratios, rate);
        Span<double> entries = tableau.ReadRow(row);
        entries[last] = column[row];
        int entering = Vectors.IndexOfLargest(entries);
        if (Math.Abs(entries[entering]) < Vanished)
        {
            entries[entering] = Vanished;
        }

        Exchange(row, entering, row);
    }

    /// <summary>The mass that the free column gives up, and the rate of the basic column that stops it; 0 if none does.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Step(Span<double> column, bool forward, out double rate)
    {
        double mass = free.Mass[tableau.Columns - 1], sign = forward ? 1 : -1;
        rate = Kernel.Run(new RatioTest(column, -sign, basic.Mass, ratios));
        rate = forward && rate * mass <= 1 ? 0 : rate;
        return rate == 0 ? mass : sign / rate;
    }

    [MethodImpl(Lanes.Inline)]
    private void Exchange(int row, int column, int place)
    {
        tableau.Pivot(row, column, place);
        int last = tableau.Columns;
        basic.Set(place, free.Column[column], free.Mass[column], free.Cost[column]);
        free.Set(column, free.Column[last], free.Mass[last], free.Cost[last]);
    }

    /// <summary>Columns of S, each with its present mass and its cost for a unit of mass.</summary>
    private sealed class Nodes
    {
        public int[] Column { get; private set; } = [];

        public double[] Mass { get; private set; } = [];

        public double[] Cost { get; private set; } = [];

        public void Reset(int count)
        {
            int length = Lanes.Padded(count);
            if (Column.Length < length)
            {
                (Column, Mass, Cost) = (new int[length], new double[length], new double[length]);
            }

            Mass.AsSpan(0, length).Fill(1);
            Cost.AsSpan(0, length).Clear();
        }

        [MethodImpl(Lanes.Inline)]
        public void Set(int place, int column, double mass, double cost) => (Column[place], Mass[place], Cost[place]) = (column, mass, cost);
    }

    private readonly ref struct Equilibration(Matrix sums, Matrix sizes, double[] masses, double[] inverses) : IKernel
    {
        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            Span<T> largest = MemoryMarshal.Cast<double, T>(masses.AsSpan(0, Lanes.Padded(sums.Columns))), inverse = MemoryMarshal.Cast<double, T>(inverses.AsSpan());
            for (int row = 0; row < sums.Rows; row++)
            {
                Span<T> entries = MemoryMarshal.Cast<double, T>(sums.PaddedRow(row));
                Span<T> terms = MemoryMarshal.Cast<double, T>(sizes.PaddedRow(row));
                double size = Vectors.SumOfSizes(sizes.PaddedRow(row));
                T scale = double.IsFinite(size) ? 1 / Math.Max(size, 1e-305) : throw MomentOverflow.Error();
                for (int i = 0; i < entries.Length; i++)
                {
                    largest[i] = T.MaxNative(largest[i], T.Abs(terms[i] * scale));
                    entries[i] *= scale;
                }
            }

            for (int i = 0; i < largest.Length; i++)
            {
                inverse[i] = T.Select(T.Less(Negligible, largest[i]), 1 / largest[i], 0);
            }

            for (int row = 0; row < sums.Rows; row++)
            {
                Span<T> entries = MemoryMarshal.Cast<double, T>(sums.PaddedRow(row));
                for (int i = 0; i < entries.Length; i++)
                {
                    entries[i] *= inverse[i];
                }
            }

            return 0;
        }
    }

    /// <summary>Writes the rate sign · direction / mass at which each mass shrinks, and returns the highest, or 0.</summary>
    private readonly ref struct RatioTest(Span<double> direction, double sign, double[] masses, double[] rates) : IKernel
    {
        private readonly Span<double> direction = direction;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            T highest = default, factor = sign;
            for (int i = 0; i < direction.Length; i += Lanes.Count<T>())
            {
                highest = T.MaxNative(highest, Lanes.At<T>(ref rates[i]) = factor * Lanes.At<T>(ref direction[i]) / Lanes.At<T>(ref masses[i]));
            }

            return T.Largest(highest);
        }
    }

    /// <summary>mass += step · direction, where a mass that cancels to rounding error has vanished.</summary>
    private readonly ref struct Move(double[] masses, double step, Span<double> direction) : IKernel
    {
        private readonly Span<double> direction = direction;

        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            T factor = step;
            for (int i = 0; i < direction.Length; i += Lanes.Count<T>())
            {
                ref T mass = ref Lanes.At<T>(ref masses[i]);
                T moved = T.MultiplyAdd(factor, Lanes.At<T>(ref direction[i]), mass);
                mass = T.Select(T.Less(T.MultiplyAdd(mass, 2 * Vectors.Epsilon, Vanished), moved), moved, Vanished);
            }

            return 0;
        }
    }
}
