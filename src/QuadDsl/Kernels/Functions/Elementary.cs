using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// Vector exp, log, sin and cos, within 2 ulps. Each reduces its argument to a small range (Cody and Waite), and sums
/// a Taylor series there by Estrin's scheme, whose parts do not wait for each other. The runtime's own functions choose
/// an algorithm for the whole vector, so that a lane's last bits depend on its neighbours; here a point has one value,
/// wherever it stands in a batch.
/// </summary>
internal static class Elementary<T>
    where T : struct, ILanes<T>, IVectorLanes<T>
{
    /// <summary>ln 2 to 32 bits, so that its product with an exponent is exact.</summary>
    public const double Ln2High = 0.6931471803691238;

    /// <summary>ln 2 − <see cref="Ln2High"/>.</summary>
    public const double Ln2Low = 1.9082149292705877e-10;

    private const double Log2OfE = 1.4426950408889634;

    // π/2 as a sum of three doubles, which holds 160 bits.
    private const double HalfPiHigh = Math.PI / 2;
    private const double HalfPiMiddle = 6.123233995736766e-17;
    private const double HalfPiLow = -1.4973849048591698e-33;

    // The layout of a double.
    private const int FractionBits = 52;
    private const int SignBit = 63;
    private const int ExponentBias = 1023;
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>1.5 · 2⁵²: adding it rounds to a whole number, and leaves that number in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>Leaves the biased exponent of 2ⁿ in the low bits, when it is added to n.</summary>
    private const double BiasedRounder = Rounder + ExponentBias;

    /// <summary>exp is ∞ above 709.8 and 0 below −745.2, so clamping here changes no result, and bounds the power of two.</summary>
    private const double ExpSaturation = 750;

    /// <summary>
    /// Up to here, n · <see cref="HalfPiLow"/> is below 1e-24. No double comes nearer than about 2⁻⁶¹ to a multiple of
    /// π/2, so the last step of the reduction cannot cancel the digits that the step before it rounded.
    /// </summary>
    private const double LargestReducedAngle = 1e9;

    /// <summary>Whether <c>MultiplyAdd</c> rounds once, which exact products rely on.</summary>
    public static bool IsFused => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    [MethodImpl(Lanes.Inline)]
    public static T Sign(T x)
    {
        // |x| serves for both 0 and NaN.
        T unlessPositive = T.Select(T.Less(x, 0), -1, T.Abs(x));
        return T.Select(T.Less(0, x), 1, unlessPositive);
    }

    [MethodImpl(Lanes.Hot)]
    public static T Exp(T x) => Exp(x, 0);

    /// <summary>exp(x + tail) for a tiny tail, as 2ⁿ exp(r) with |r| ≤ ln 2 / 2.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp(T x, T tail)
    {
        T boundedBelow = T.Select(T.Less(x, -ExpSaturation), -ExpSaturation, x);
        x = T.Select(T.Less(ExpSaturation, x), ExpSaturation, boundedBelow);
        T n = T.MultiplyAdd(x, Log2OfE, Rounder) - Rounder;
        T r = T.MultiplyAdd(n, -Ln2High, x) + T.MultiplyAdd(n, -Ln2Low, tail);

        // exp r = 1 + r + r² (1/2! + r/3! + … + r¹¹/13!).
        T r2 = r * r;
        T r4 = r2 * r2;
        T low = Cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120);
        T middle = Cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880);
        T high = Cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
        T higherTerms = T.MultiplyAdd(T.MultiplyAdd(high, r4, middle), r4, low);
        T series = T.MultiplyAdd(higherTerms, r2, r) + 1;

        // Two factors of about 2^(n/2) reach the subnormal and infinite results that one power of two cannot.
        T firstHalf = T.MultiplyAdd(n, 0.5, BiasedRounder);
        T secondHalf = n - (firstHalf - BiasedRounder) + BiasedRounder;
        return series * T.ShiftLeft(firstHalf, FractionBits) * T.ShiftLeft(secondHalf, FractionBits);
    }

    /// <summary>ln x, as exponent · ln 2 + ln(1 + f).</summary>
    [MethodImpl(Lanes.Hot)]
    public static T Log(T x)
    {
        T f = Mantissa(x, out T exponent) - 1;

        // ln(1 + f) = 2 atanh s, and 2s = f − s f keeps the leading term exact.
        T s = f / (f + 2);
        T z = s * s;
        T correction = T.MultiplyAdd(s, T.MultiplyAdd(z, AtanhSeries(z), -f), exponent * Ln2Low);
        T result = T.MultiplyAdd(exponent, Ln2High, f + correction);
        T valid = IsPositiveNormal(x);
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Log(a));
    }

    [MethodImpl(Lanes.Hot)]
    public static T Sin(T x)
    {
        // The reduction would lose the sign of −0.
        T result = T.Select(T.Equal(x, 0), x, ShiftedSine(x, quarterTurns: 0, out T valid));
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Sin(a));
    }

    [MethodImpl(Lanes.Hot)]
    public static T Cos(T x)
    {
        T result = ShiftedSine(x, quarterTurns: 1, out T valid);
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Cos(a));
    }

    [MethodImpl(Lanes.Inline)]
    public static T IsPositiveNormal(T x) => T.And(T.LessOrEqual(SmallestNormal, x), T.LessOrEqual(x, double.MaxValue));

    /// <summary>The m in [√½, √2) with x = m · 2^exponent, for a positive normal x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Mantissa(T x, out T exponent)
    {
        const long BitsOfOne = 0x3FF0000000000000;
        const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;
        const double TwoTo52 = 4503599627370496;

        // The largest subnormal number: its bits are those of the fraction.
        const double FractionMask = 2.225073858507201e-308;

        // The addition carries into the exponent just where the mantissa reaches √2.
        T shifted = T.AddBits(x, BitsOfOne - BitsOfRootHalf);

        // An integer in the low bits of 2⁵² reads as 2⁵² plus that integer.
        exponent = T.Or(T.ShiftRight(shifted, FractionBits), TwoTo52) - (TwoTo52 + ExponentBias);
        return T.AddBits(T.And(shifted, FractionMask), BitsOfRootHalf);
    }

    /// <summary>(2 atanh s − 2s) / s³ = 2/3 + 2z/5 + 2z²/7 + … with z = s², for |s| ≤ (√2 − 1) / (√2 + 1).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T AtanhSeries(T z)
    {
        T z2 = z * z;
        T z4 = z2 * z2;
        T high = T.MultiplyAdd(T.MultiplyAdd(z, 2.0 / 23, 2.0 / 21), z4, Cubic(z, z2, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19));
        T higherTerms = T.MultiplyAdd(high, z4, Cubic(z, z2, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11));
        return T.MultiplyAdd(higherTerms, z, 2.0 / 3);
    }

    /// <summary>sin(x + quarterTurns · π/2), from the sine or cosine of r = x − n · π/2 with |r| ≤ π/4.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T ShiftedSine(T x, double quarterTurns, out T valid)
    {
        // Without fused steps the products with n are rounded, so only n = 0 will do.
        valid = T.Less(T.Abs(x), IsFused ? LargestReducedAngle : Math.PI / 4);
        T rounded = T.MultiplyAdd(x, 2 / Math.PI, Rounder);
        T n = rounded - Rounder;
        T r = T.MultiplyAdd(n, -HalfPiHigh, x);
        r = T.MultiplyAdd(n, -HalfPiMiddle, r);
        r = T.MultiplyAdd(n, -HalfPiLow, r);

        // With z = r², sin r = r + r z (−1/3! + … + z⁷/17!) and cos r = 1 + z (−1/2! + … + z⁷/16!).
        T z = r * r;
        T z2 = z * z;
        T z4 = z2 * z2;
        T sineSeries = T.MultiplyAdd(
            Cubic(z, z2, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000),
            z4,
            Cubic(z, z2, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880));
        T cosineSeries = T.MultiplyAdd(
            Cubic(z, z2, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000),
            z4,
            Cubic(z, z2, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320));

        // The quadrant's low bit chooses the series, and its next bit the sign. Each is shifted into the sign bit.
        T quadrant = rounded + quarterTurns;
        T isOdd = T.Less(T.Or(T.ShiftLeft(quadrant, SignBit), 1), 0);
        T value = T.Select(isOdd, T.MultiplyAdd(cosineSeries, z, 1), T.MultiplyAdd(sineSeries, z * r, r));
        T sign = T.And(T.ShiftLeft(quadrant, SignBit - 1), -0.0);
        return T.Xor(value, sign);
    }

    /// <summary>c₀ + c₁ x + c₂ x² + c₃ x³.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Cubic(T x, T square, double c0, double c1, double c2, double c3) =>
        T.MultiplyAdd(T.MultiplyAdd(x, c3, c2), square, T.MultiplyAdd(x, c1, c0));
}
