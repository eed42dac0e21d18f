using System.ComponentModel;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.CodeModel;

/// <summary>
/// Arithmetic that generated formulas share. Nothing here throws, so a value can be computed ahead
/// of the condition that guards it; <see cref="Checks"/> finds the mistakes, once.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Formulas
{
    /// <summary>
    /// How a formula is compiled. Unoptimised lane code is a hundred times slower; and inlined into the
    /// engine's loop, a formula would use up the JIT's budget before its own operations were inlined.
    /// </summary>
    public const MethodImplOptions Hot = Lanes.Hot;

    /// <summary>A range end or a degree as an integer; 0 where <see cref="Declaration.Whole"/> would refuse its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Whole(double value) => Math.Abs(value) <= Limits.WholeNumber ? double.ConvertToIntegerNative<int>(value) : 0;

    /// <summary>How far a subscript is from the first one; 0 where it is out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Offset(int subscript, int first, int last) => subscript >= first && subscript <= last ? subscript - first : 0;

    /// <summary>−1, 0 or 1; NaN for NaN.</summary>
    public static double Sign(double x) => Scalar.Sign(x).Value;

    /// <summary>A special function of a value that is the same at every point.</summary>
    public static double Apply(Special kind, double x, double order = 0) => Scalar.Apply(kind, x, order).Value;

    /// <summary>An orthogonal polynomial of a value that is the same at every point.</summary>
    public static double Polynomial(Family family, int degree, double x, double a = 0, double b = 0) =>
        new Recurrence<Scalar>(x, a, b).At(family, degree).Value;

    /// <summary>The principal power of a complex value that is the same at every point.</summary>
    public static (double Re, double Im) Power(double re, double im, double exponent)
    {
        var power = Power<Scalar>(re, im, exponent);
        return (power.Re.Value, power.Im.Value);
    }

    /// <summary>The principal power of a complex value. A whole power is a product, so it has no branch cut.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (T Re, T Im) Power<T>(T re, T im, double exponent)
        where T : struct, ILanes<T>
    {
        if (Whole(exponent) != exponent)
        {
            T modulus = T.Pow((re * re) + (im * im), exponent / 2);
            T angle = exponent * T.Atan2(im, re);
            return (modulus * T.Cos(angle), modulus * T.Sin(angle));
        }

        if (exponent == 0)
        {
            return (1.0, 0.0);
        }

        if (exponent < 0)
        {
            T squaredModulus = (re * re) + (im * im);
            re /= squaredModulus;
            im = -im / squaredModulus;
        }

        // Square and multiply, from the highest bit of the exponent down.
        int count = Math.Abs(Whole(exponent));
        (T Re, T Im) power = (re, im);
        for (int bit = int.Log2(count) - 1; bit >= 0; bit--)
        {
            power = ((power.Re * power.Re) - (power.Im * power.Im), 2.0 * power.Re * power.Im);
            if (((count >> bit) & 1) != 0)
            {
                power = ((power.Re * re) - (power.Im * im), (power.Re * im) + (power.Im * re));
            }
        }

        return power;
    }
}
