using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// Scalar functions applied lane by lane: those with no vector form, and the rare arguments that a vector form leaves out.
/// </summary>
internal static class EachLane<T>
    where T : struct, IVectorLanes<T>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Apply(Special kind, T x, double order)
    {
        foreach (ref double lane in Of(ref x))
        {
            lane = SpecialValues.Of(kind, lane, order);
        }

        return x;
    }

    public static T Atan2(T y, T x) => Patch(result: default, valid: default, y, x, Math.Atan2);

    public static T Pow(T x, T y) => Patch(result: default, valid: default, x, y, Math.Pow);

    /// <summary><paramref name="result"/> where <paramref name="valid"/> holds, else f(a, b).</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Patch(T result, T valid, T a, T b, Func<double, double, double> f)
    {
        for (int lane = 0; lane < Lanes.Count<T>(); lane++)
        {
            if (Of(ref valid)[lane] == 0)
            {
                Of(ref result)[lane] = f(Of(ref a)[lane], Of(ref b)[lane]);
            }
        }

        return result;
    }

    private static Span<double> Of(ref T x) => MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref x), Lanes.Count<T>());
}
