using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// Adds each term w f to the sum of its group, and |w f| to its size unless <paramref name="sizes"/> is empty.
/// The terms are dealt to the groups in turn, as in a <see cref="WeightedSupport"/>.
/// </summary>
internal readonly ref struct GroupSums(
    ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> sums, Span<double> sizes) : IKernel
{
    private readonly ReadOnlySpan<double> values = values, weights = weights;
    private readonly Span<double> sums = sums, sizes = sizes;

    [MethodImpl(Lanes.Hot)]
    public double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        // The whole stripes go by vectors, but for the groups past the last whole vector.
        int groups = sums.Length;
        int vectorGroups = Lanes.WholeVectors<T>(groups);
        int wholeStripesEnd = values.Length / groups * groups;
        Add<T>(0, vectorGroups, 0, wholeStripesEnd);
        Add<Scalar>(vectorGroups, groups, 0, wholeStripesEnd);

        // So does the short stripe at the end.
        int lastGroups = values.Length - wholeStripesEnd;
        int lastVectorGroups = Lanes.WholeVectors<T>(lastGroups);
        Add<T>(0, lastVectorGroups, wholeStripesEnd, values.Length);
        Add<Scalar>(lastVectorGroups, lastGroups, wholeStripesEnd, values.Length);
        return 0;
    }

    [MethodImpl(Lanes.Inline)]
    private void Add<T>(int firstGroup, int endGroup, int firstTerm, int endTerm)
        where T : struct, ILanes<T>
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double weight = ref MemoryMarshal.GetReference(weights);
        for (int group = firstGroup; group < endGroup; group += Lanes.Count<T>())
        {
            T sum = default;
            T size = default;
            for (nint at = firstTerm + group; at < endTerm; at += sums.Length)
            {
                T term = Lanes.At<T>(ref value, at) * Lanes.At<T>(ref weight, at);
                sum += term;
                size += T.Abs(term);
            }

            Lanes.At<T>(ref sums[group]) += sum;
            if (!sizes.IsEmpty)
            {
                Lanes.At<T>(ref sizes[group]) += size;
            }
        }
    }
}
