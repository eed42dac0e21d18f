using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>
/// Vector exp, log, sin and cos, within 2 ulps, by argument reduction and Taylor series. The
/// runtime's own choose an algorithm for the whole vector, so that a lane's last bits depend on its
/// neighbours; here a point has one value, wherever it stands in a batch.
/// </summary>
internal static class Elementary<T>
    where T : struct, ILanes<T>, IVectorLanes<T>
{
    public const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>ln 2 to 32 bits, so that its product with an exponent is exact, and the rest.</summary>
    public const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;

    /// <summary>1.5 · 2⁵²: adding it rounds to a whole number, and leaves that number in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>Whether <c>MultiplyAdd</c> rounds once, which exact products rely on.</summary>
    public static bool IsFused => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    [MethodImpl(Lanes.Inline)]
    public static T Sign(T x) => T.Select(T.Less(0, x), 1, T.Select(T.Less(x, 0), -1, T.Abs(x)));

    [MethodImpl(Lanes.Hot)]
    public static T Exp(T x) => Exp(x, 0);

    /// <summary>exp(x + tail) for a tiny tail, as 2ⁿ exp(r) with |r| ≤ ln 2 / 2.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp(T x, T tail)
    {
        x = T.Select(T.Less(750, x), 750, T.Select(T.Less(x, -750), -750, x));
        T n = T.MultiplyAdd(x, 1.4426950408889634, Rounder) - Rounder;
        T r = T.MultiplyAdd(n, -Ln2High, x) + T.MultiplyAdd(n, -Ln2Low, tail);
        T r2 = r * r, r4 = r2 * r2;
        T low = Cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120);
        T middle = Cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880);
        T high = Cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
        T series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(high, r4, middle), r4, low), r2, r) + 1;

        // Two factors reach the subnormal and infinite results that one power of two cannot.
        T half = T.MultiplyAdd(n, 0.5, Rounder + 1023);
        T rest = n - (half - (Rounder + 1023)) + (Rounder + 1023);
        return series * T.ShiftLeft(half, 52) * T.ShiftLeft(rest, 52);
    }

    [MethodImpl(Lanes.Hot)]
    public static T Log(T x)
    {
        T f = Split(x, out T exponent) - 1;
        T s = f / (f + 2), z = s * s;

        // ln(1 + f) = 2 atanh s, and 2s = f − s f keeps the leading term exact.
        T small = T.MultiplyAdd(s, T.MultiplyAdd(z, AtanhSeries(z), -f), exponent * Ln2Low);
        T result = T.MultiplyAdd(exponent, Ln2High, f + small);
        T valid = IsPositiveNormal(x);
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Log(a));
    }

    [MethodImpl(Lanes.Hot)]
    public static T Sin(T x)
    {
        T result = T.Select(T.Equal(x, 0), x, Sine(x, 0, out T valid));
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Sin(a));
    }

    [MethodImpl(Lanes.Hot)]
    public static T Cos(T x)
    {
        T result = Sine(x, 1, out T valid);
        return T.All(valid) ? result : EachLane<T>.Patch(result, valid, x, x, static (a, _) => Math.Cos(a));
    }

    [MethodImpl(Lanes.Inline)]
    public static T IsPositiveNormal(T x) => T.And(T.LessOrEqual(SmallestNormal, x), T.LessOrEqual(x, double.MaxValue));

    /// <summary>The m in [√½, √2) with x = m · 2^exponent, for a positive normal x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Split(T x, out T exponent)
    {
        const long One = 0x3FF0000000000000, RootHalf = 0x3FE6A09E667F3BCD;
        const double TwoTo52 = 4503599627370496, FractionBits = 2.225073858507201e-308;
        T shifted = T.AddBits(x, One - RootHalf);
        exponent = T.Or(T.ShiftRight(shifted, 52), TwoTo52) - (TwoTo52 + 1023);
        return T.AddBits(T.And(shifted, FractionBits), RootHalf);
    }

    /// <summary>(2 atanh s − 2s) / s³ as a function of z = s², for |s| ≤ 0.172.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T AtanhSeries(T z)
    {
        T z2 = z * z, z4 = z2 * z2;
        T high = T.MultiplyAdd(T.MultiplyAdd(z, 2.0 / 23, 2.0 / 21), z4, Cubic(z, z2, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19));
        return T.MultiplyAdd(T.MultiplyAdd(high, z4, Cubic(z, z2, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11)), z, 2.0 / 3);
    }

    /// <summary>sin(x + quarters · π/2). Three fused steps (Cody and Waite) subtract n · π/2 to 160 bits.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Sine(T x, double quarters, out T valid)
    {
        valid = T.Less(T.Abs(x), IsFused ? 1e9 : Math.PI / 4);
        T rounded = T.MultiplyAdd(x, 2 / Math.PI, Rounder), n = rounded - Rounder;
        T r = T.MultiplyAdd(n, 1.4973849048591698e-33, T.MultiplyAdd(n, -6.123233995736766e-17, T.MultiplyAdd(n, -Math.PI / 2, x)));
        T z = r * r, z2 = z * z, z4 = z2 * z2;
        T odd = T.MultiplyAdd(
            Cubic(z, z2, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000),
            z4,
            Cubic(z, z2, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880));
        T even = T.MultiplyAdd(
            Cubic(z, z2, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000),
            z4,
            Cubic(z, z2, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320));

        // The quadrant's low bit chooses the series, and its next bit the sign.
        T quadrant = rounded + quarters;
        T isOdd = T.Less(T.Or(T.ShiftLeft(quadrant, 63), 1), 0);
        T value = T.Select(isOdd, T.MultiplyAdd(even, z, 1), T.MultiplyAdd(odd, z * r, r));
        return T.Xor(value, T.And(T.ShiftLeft(quadrant, 62), -0.0));
    }

    [MethodImpl(Lanes.Inline)]
    private static T Cubic(T x, T square, double c0, double c1, double c2, double c3) =>
        T.MultiplyAdd(T.MultiplyAdd(x, c3, c2), square, T.MultiplyAdd(x, c1, c0));
}
