using System.ComponentModel;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.CodeModel;

/// <summary>The cosine and sine of multiples of one angle. A multiple that follows the last one costs one rotation.</summary>
/// <typeparam name="T">The arithmetic.</typeparam>
/// <param name="angle">The angle.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public struct Harmonics<T>(T angle)
    where T : struct, ILanes<T>
{
    // Each rotation adds about one rounding error; starting afresh bounds their sum.
    private const int RestartInterval = 16;

    private readonly T stepCos = T.Cos(angle);
    private readonly T stepSin = T.Sin(angle);
    private T cos = 1.0;
    private T sin = 0.0;
    private double reached = double.NaN;
    private int rotations;

    /// <summary>exp(j · multiple · angle).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Re, T Im) At(double multiple)
    {
        // The engine reads the frequency from the argument, so symbols keep it.
        if (default(T) is ITracing)
        {
            return (T.Cos(multiple * angle), T.Sin(multiple * angle));
        }

        if (multiple == 0)
        {
            // Rotating to here would leave rounding noise, which the engine would take for a function.
            // The product keeps the NaN of an undefined angle.
            sin = 0.0 * angle;
            cos = 1.0 + sin;
            rotations = 0;
        }
        else if (multiple == 1)
        {
            cos = stepCos;
            sin = stepSin;
            rotations = 0;
        }
        else if (multiple == reached + 1 && rotations < RestartInterval - 1)
        {
            (cos, sin) = (T.MultiplyAdd(cos, stepCos, -(sin * stepSin)), T.MultiplyAdd(sin, stepCos, cos * stepSin));
            rotations++;
        }
        else if (multiple != reached)
        {
            cos = T.Cos(multiple * angle);
            sin = T.Sin(multiple * angle);
            rotations = 0;
        }

        reached = multiple;
        return (cos, sin);
    }
}
