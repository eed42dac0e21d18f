using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>The vector width of this machine.</summary>
internal static class Lanes
{
    /// <summary>
    /// For a hot loop: at the JIT's first tier, code over lane types is a hundred times slower, and
    /// so it is where a caller that took the loop in has no inlining budget left for the arithmetic.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>8 for <see cref="Lanes512"/>, 1 for <see cref="Scalar"/>, else <see cref="LanesVector"/>. A constant to the JIT.</summary>
    public static int Width
    {
        [MethodImpl(Inline)]
        get => Vector512.IsHardwareAccelerated ? 8 : Vector.IsHardwareAccelerated ? Vector<double>.Count : 1;
    }

    /// <summary>A length rounded up to whole cache lines, as the rows of a <see cref="Matrix"/> are.</summary>
    [MethodImpl(Inline)]
    public static int Padded(int length) => (length + Matrix.Line - 1) & -Matrix.Line;

    [MethodImpl(Inline)]
    public static int Count<T>()
        where T : struct, ILanes<T> => Unsafe.SizeOf<T>() / sizeof(double);

    /// <summary>The vector that starts <paramref name="offset"/> doubles after <paramref name="origin"/>, unchecked.</summary>
    [MethodImpl(Inline)]
    public static ref T At<T>(ref double origin, nint offset = 0)
        where T : struct, ILanes<T> => ref Unsafe.As<double, T>(ref Unsafe.Add(ref origin, offset));
}

/// <summary>What the kernels need beyond the arithmetic of formulas.</summary>
internal interface IKernelLanes<T> : ILanes<T>
    where T : struct, IKernelLanes<T>
{
    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(T x);

    /// <summary>The sums of the lanes of four vectors.</summary>
    static abstract Vector256<double> Sums(T a, T b, T c, T d);

    /// <summary>The largest lane, if none is NaN.</summary>
    static abstract double Largest(T x);

    /// <summary>The larger value, in one instruction; undefined for NaN.</summary>
    static abstract T MaxNative(T a, T b);
}

/// <summary>A hardware vector: a condition is a mask, and <see cref="ILanes{T}.And"/> and <see cref="ILanes{T}.Or"/> act on bits.</summary>
internal interface IVectorLanes<T> : IKernelLanes<T>
    where T : struct, IVectorLanes<T>
{
    static abstract bool All(T condition);

    static abstract T Xor(T a, T b);

    static abstract T ShiftLeft(T bits, int count);

    static abstract T ShiftRight(T bits, int count);

    /// <summary>The sum of the bit patterns, as integers.</summary>
    static abstract T AddBits(T bits, long addend);
}
