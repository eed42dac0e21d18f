using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>The vector width of this machine, and access to memory by vectors. A lane is one double of a vector.</summary>
internal static class Lanes
{
    /// <summary>
    /// For a hot loop: at the JIT's first tier, code over lane types is a hundred times slower, and
    /// so it is where a caller that took the loop in has no inlining budget left for the arithmetic.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>For a part of a hot loop, whose vectors must stay in the caller's registers.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The lanes of <see cref="Lanes512"/>, the widest vector.</summary>
    public const int Widest = 8;

    /// <summary>The lanes of this machine's vectors; 1 if it has none. A constant to the JIT.</summary>
    public static int Width
    {
        [MethodImpl(Inline)]
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return Widest;
            }

            return Vector.IsHardwareAccelerated ? Vector<double>.Count : 1;
        }
    }

    /// <summary>A length rounded up to whole cache lines, as the rows of a <see cref="Matrix"/> are.</summary>
    [MethodImpl(Inline)]
    public static int Padded(int length) => (length + Matrix.Line - 1) & -Matrix.Line;

    /// <summary>An index rounded down to the start of its cache line.</summary>
    [MethodImpl(Inline)]
    public static int LineStart(int index) => index & -Matrix.Line;

    /// <summary>The lanes of a type.</summary>
    [MethodImpl(Inline)]
    public static int Count<T>()
        where T : struct, ILanes<T> => Unsafe.SizeOf<T>() / sizeof(double);

    /// <summary>A length rounded down to whole vectors.</summary>
    [MethodImpl(Inline)]
    public static int WholeVectors<T>(int length)
        where T : struct, ILanes<T> => length & -Count<T>();

    /// <summary>The vector that starts <paramref name="offset"/> doubles after <paramref name="origin"/>, unchecked.</summary>
    [MethodImpl(Inline)]
    public static ref T At<T>(ref double origin, nint offset = 0)
        where T : struct, ILanes<T> => ref Unsafe.As<double, T>(ref Unsafe.Add(ref origin, offset));
}
