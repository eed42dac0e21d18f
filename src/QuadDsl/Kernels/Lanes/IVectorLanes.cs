using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// A hardware vector, whose bits the elementary functions work on. A condition is a mask, and
/// <see cref="ILanes{T}.And"/> and <see cref="ILanes{T}.Or"/> act on bits.
/// </summary>
internal interface IVectorLanes<T> : IKernelLanes<T>
    where T : struct, IVectorLanes<T>
{
    /// <summary>Whether the condition holds in every lane.</summary>
    static abstract bool All(T condition);

    static abstract T Xor(T a, T b);

    static abstract T ShiftLeft(T bits, int count);

    /// <summary>A logical shift, which brings in zeros.</summary>
    static abstract T ShiftRight(T bits, int count);

    /// <summary>The sum of the bit patterns, as integers.</summary>
    static abstract T AddBits(T bits, long addend);
}
