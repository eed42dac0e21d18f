using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <content>The vector loops. All their operands are padded to whole vectors.</content>
internal sealed partial class SteinitzElimination
{
    /// <summary>
    /// Divides each row of the sums by its total size, raises each column's mass to its largest share in a row,
    /// and divides the column by that mass. A column of negligible mass becomes zero.
    /// </summary>
    private readonly ref struct Equilibration(Matrix sums, Matrix sizes, double[] masses, double[] scratch) : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            Span<T> columnMasses = MemoryMarshal.Cast<double, T>(masses.AsSpan(0, Lanes.Padded(sums.Columns)));
            ScaleRows(columnMasses);
            ScaleColumns(columnMasses);
            return 0;
        }

        [MethodImpl(Lanes.Hot)]
        private void ScaleRows<T>(Span<T> columnMasses)
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            for (int row = 0; row < sums.Rows; row++)
            {
                double rowSize = Vectors.SumOfSizes(sizes.PaddedRow(row));
                if (!double.IsFinite(rowSize))
                {
                    throw MomentOverflow.Error();
                }

                Span<T> entries = MemoryMarshal.Cast<double, T>(sums.PaddedRow(row));
                Span<T> entrySizes = MemoryMarshal.Cast<double, T>(sizes.PaddedRow(row));
                T scale = 1 / Math.Max(rowSize, Vectors.SafeMinimum);
                for (int i = 0; i < entries.Length; i++)
                {
                    columnMasses[i] = T.MaxNative(columnMasses[i], T.Abs(entrySizes[i] * scale));
                    entries[i] *= scale;
                }
            }
        }

        [MethodImpl(Lanes.Hot)]
        private void ScaleColumns<T>(Span<T> columnMasses)
            where T : struct, ILanes<T>
        {
            Span<T> scales = MemoryMarshal.Cast<double, T>(scratch.AsSpan());
            for (int i = 0; i < columnMasses.Length; i++)
            {
                scales[i] = T.Select(T.Less(NegligibleMass, columnMasses[i]), 1 / columnMasses[i], 0);
            }

            for (int row = 0; row < sums.Rows; row++)
            {
                Span<T> entries = MemoryMarshal.Cast<double, T>(sums.PaddedRow(row));
                for (int i = 0; i < entries.Length; i++)
                {
                    entries[i] *= scales[i];
                }
            }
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
            T highest = default;
            T factor = sign;
            for (int i = 0; i < direction.Length; i += Lanes.Count<T>())
            {
                T rate = factor * Lanes.At<T>(ref direction[i]) / Lanes.At<T>(ref masses[i]);
                Lanes.At<T>(ref rates[i]) = rate;
                highest = T.MaxNative(highest, rate);
            }

            return T.Largest(highest);
        }
    }

    /// <summary>mass += step · direction, where a mass that cancels to rounding error has vanished.</summary>
    private readonly ref struct MassUpdate(double[] masses, double step, Span<double> direction) : IKernel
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
                T roundingError = T.MultiplyAdd(mass, CancelledShare, Vanished);
                mass = T.Select(T.Less(roundingError, moved), moved, Vanished);
            }

            return 0;
        }
    }
}
