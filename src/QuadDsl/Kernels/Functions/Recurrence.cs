using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QuadDsl.CodeModel;

/// <summary>
/// A three-term recurrence at one argument. It keeps its last two values, so rising degrees cost
/// one step each and need no table.
/// </summary>
/// <typeparam name="T">The arithmetic.</typeparam>
/// <param name="x">The argument.</param>
/// <param name="a">The family's first parameter.</param>
/// <param name="b">The family's second parameter.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public struct Recurrence<T>(T x, double a = 0, double b = 0)
    where T : struct, ILanes<T>
{
    private T previous = 0.0;
    private T current = 1.0;
    private int reached;

    /// <summary>The polynomial of a degree; 0 for a negative one, which is what derivatives need.</summary>
    /// <param name="family">The same at every call. As a constant, it leaves one case after inlining.</param>
    /// <param name="degree">The degree.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(Family family, int degree)
    {
        if (degree < reached)
        {
            if (degree < 0)
            {
                return 0.0;
            }

            previous = 0.0;
            current = 1.0;
            reached = 0;
        }

        while (reached < degree)
        {
            // p(k+1) = slope · p(k) − lag · p(k−1). Neither coefficient depends on an earlier step,
            // so a step waits for one multiply-add only. The coefficients are those of DLMF 18.9.
            T slope = Coefficients(family, reached, out double lag);
            T next = T.MultiplyAdd(slope, current, -lag * previous);
            previous = current;
            current = next;
            reached++;
        }

        return current;
    }

    /// <summary>The slope and the lag of the step from degree k. The JIT folds these tests, for a constant family, as it inlines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Coefficients(Family family, double k, out double lag)
    {
        if (family == Family.Hermite)
        {
            lag = k;
            return x;
        }

        if (family == Family.Chebyshev)
        {
            lag = 1;
            return k == 0 ? x : 2.0 * x;
        }

        if (family == Family.Legendre)
        {
            // The subtraction is exact, so P(1) stays exactly 1 at every degree.
            double rise = ((2 * k) + 1) / (k + 1);
            lag = rise - 1;
            return rise * x;
        }

        double scale = 1 / (k + 1);
        if (family == Family.Laguerre)
        {
            lag = (k + a) * scale;
            return (((2 * k) + a + 1) - x) * scale;
        }

        if (family == Family.Gegenbauer)
        {
            lag = (k + (2 * a) - 1) * scale;
            return 2 * (k + a) * scale * x;
        }

        // Jacobi. At k = 0 the general coefficients are 0/0 for a + b = 0 or −1.
        if (k == 0)
        {
            lag = 0;
            return T.MultiplyAdd((a + b + 2) / 2, x, (a - b) / 2);
        }

        double s = (2 * k) + a + b;
        scale /= 2 * (k + a + b + 1) * s;
        lag = 2 * (k + a) * (k + b) * (s + 2) * scale;
        return T.MultiplyAdd((s + 1) * (s + 2) * s * scale, x, (s + 1) * (a - b) * (a + b) * scale);
    }
}
