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

    /// <summary>A small multiple of ½ as the exponent costs a square root at most, and a few multiplications.</summary>
    [MethodImpl(Lanes.Hot)]
    public static T Of(T x, double exponent)
    {
        double size = Math.Abs(exponent);
        bool isShortProduct = size <= LongestProduct && 2 * size == Math.Floor(2 * size);
        if (!isShortProduct)
        {
            return Of(x, (T)exponent);
        }

        // Binary powering, by the three bits of the whole part.
        int whole = double.ConvertToIntegerNative<int>(size);
        T result = whole == size ? 1 : T.Sqrt(x);
        T square = x * x;
        if ((whole & 1) != 0)
        {
            result *= x;
        }

        if ((whole & 2) != 0)
        {
            result *= square;
        }

        if ((whole & 4) != 0)
        {
            result *= square * square;
        }

        if (whole == exponent)
        {
            return result;
        }

        // A root or a reciprocal differs from Math.Pow where the product is zero, subnormal, infinite or NaN.
        T valid = Elementary<T>.IsPositiveNormal(T.Abs(result));
        if (exponent < 0)
        {
            result = 1 / result;
        }

        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, exponent, Math.Pow);
    }

    /// <summary>exp(y ln |x|), with the logarithm and the product each held as a sum of two doubles.</summary>
    [MethodImpl(Lanes.Hot)]
    public static T Of(T x, T y)
    {
        if (!Elementary<T>.IsFused)
        {
            return EachLane<T>.Pow(x, y);
        }

        // |x| = 2^exponent (1 + f), and ln(1 + f) = 2 atanh s with s = f / (f + 2). The quotient is s + sLow.
        T size = T.Abs(x);
        T f = Elementary<T>.Mantissa(size, out T exponent) - 1;
        T reciprocal = 1 / (f + 2);
        T s = f * reciprocal;
        T z = s * s;
        T sLow = T.MultiplyAdd(-s, f, T.MultiplyAdd(s, -2, f)) * reciprocal;

        // ln |x| = lead + rest, where the rest gathers what exponent · ln 2 + 2s leaves out.
        T exponentPart = exponent * Elementary<T>.Ln2High;
        T lead = T.MultiplyAdd(s, 2, exponentPart);
        T rest = T.MultiplyAdd(s, 2, exponentPart - lead);
        rest = T.MultiplyAdd(exponent, Elementary<T>.Ln2Low, rest);
        rest = T.MultiplyAdd(sLow, T.MultiplyAdd(z, 2, 2), rest);
        rest = T.MultiplyAdd(s * z, Elementary<T>.AtanhSeries(z), rest);

        T log = lead + rest;
        T product = y * log;
        T logLow = lead - log + rest;
        T productLow = T.MultiplyAdd(y, logLow, T.MultiplyAdd(y, log, -product));
        T result = Elementary<T>.Exp(product, productLow);

        T isModerate = T.LessOrEqual(T.Abs(y), LargestExponent);
        if (T.All(T.And(isModerate, Elementary<T>.IsPositiveNormal(x))))
        {
            return result;
        }

        // A negative base has a real power only for a whole exponent, whose parity gives the sign.
        T isEven = T.Equal(T.Floor(y * 0.5) * 2, y);
        T unlessEven = T.Select(T.Equal(T.Floor(y), y), -result, double.NaN);
        T forNegativeBase = T.Select(isEven, result, unlessEven);
        result = T.Select(T.Less(x, 0), forNegativeBase, result);
        T valid = T.And(isModerate, Elementary<T>.IsPositiveNormal(size));
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, y, Math.Pow);
    }
}
