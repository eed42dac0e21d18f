using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Vector powers, within a few ulps of <see cref="Math.Pow"/> and with its special cases.</summary>
internal static class Powers<T>
    where T : struct, ILanes<T>, IVectorLanes<T>
{
    /// <summary>Each multiplication may lose half an ulp, so longer products go by the logarithm.</summary>
    private const int LongestProduct = 6;

    /// <summary>The logarithm carries about 58 bits, which a larger exponent would use up.</summary>
    private const int LargestExponent = 64;

    [MethodImpl(Lanes.Hot)]
    public static T Of(T x, double exponent)
    {
        double size = Math.Abs(exponent);
        if (!(size <= LongestProduct) || 2 * size != Math.Floor(2 * size))
        {
            return Of(x, (T)exponent);
        }

        int whole = double.ConvertToIntegerNative<int>(size);
        T result = whole == size ? 1 : T.Sqrt(x), square = x * x;
        result = (whole & 1) != 0 ? result * x : result;
        result = (whole & 2) != 0 ? result * square : result;
        result = (whole & 4) != 0 ? result * (square * square) : result;
        if (whole == exponent)
        {
            return result;
        }

        T valid = Elementary<T>.IsPositiveNormal(T.Abs(result));
        result = exponent < 0 ? 1 / result : result;
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, exponent, Math.Pow);
    }

    /// <summary>exp(y ln |x|), with the logarithm and the product each held as a sum of two doubles.</summary>
    [MethodImpl(Lanes.Hot)]
    public static T Of(T x, T y)
    {
        if (!Elementary<T>.IsFused)
        {
            return EachLane<T>.Patch(default, default, x, y, Math.Pow);
        }

        T size = T.Abs(x);
        T f = Elementary<T>.Split(size, out T exponent) - 1;
        T reciprocal = 1 / (f + 2), s = f * reciprocal, z = s * s;
        T sLow = T.MultiplyAdd(-s, f, T.MultiplyAdd(s, -2, f)) * reciprocal;

        T whole = exponent * Elementary<T>.Ln2High, lead = T.MultiplyAdd(s, 2, whole);
        T rest = T.MultiplyAdd(sLow, T.MultiplyAdd(z, 2, 2), T.MultiplyAdd(exponent, Elementary<T>.Ln2Low, T.MultiplyAdd(s, 2, whole - lead)));
        rest = T.MultiplyAdd(s * z, Elementary<T>.AtanhSeries(z), rest);
        T log = lead + rest, product = y * log;
        T result = Elementary<T>.Exp(product, T.MultiplyAdd(y, lead - log + rest, T.MultiplyAdd(y, log, -product)));

        T moderate = T.LessOrEqual(T.Abs(y), LargestExponent);
        if (T.All(T.And(moderate, Elementary<T>.IsPositiveNormal(x))))
        {
            return result;
        }

        T isEven = T.Equal(T.Floor(y * 0.5) * 2, y), signed = T.Select(isEven, result, T.Select(T.Equal(T.Floor(y), y), -result, double.NaN));
        result = T.Select(T.Less(x, 0), signed, result);
        T valid = T.And(moderate, Elementary<T>.IsPositiveNormal(size));
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, y, Math.Pow);
    }
}
