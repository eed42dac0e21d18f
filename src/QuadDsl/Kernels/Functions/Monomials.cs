using System.ComponentModel;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.CodeModel;

/// <summary>Powers of one base. A whole exponent that follows the last one costs one multiplication.</summary>
/// <typeparam name="T">The arithmetic.</typeparam>
/// <param name="x">The base.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public struct Monomials<T>(T x)
    where T : struct, ILanes<T>
{
    // Each multiplication may add half a unit in the last place; starting afresh bounds their sum.
    private const int RestartInterval = 32;

    private T current = 1.0;
    private double reached;

    /// <summary>The base raised to an exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(double exponent)
    {
        int whole = double.ConvertToIntegerNative<int>(exponent);

        // The engine reads the order of a zero or pole from the exponent, so symbols keep it.
        if (default(T) is not ITracing
            && whole > 0
            && whole - 1 == reached
            && whole == exponent
            && whole % RestartInterval != 0)
        {
            current *= x;
        }
        else if (exponent != reached)
        {
            current = exponent == 0 ? 1.0 : T.Pow(x, exponent);
        }

        reached = exponent;
        return current;
    }
}
