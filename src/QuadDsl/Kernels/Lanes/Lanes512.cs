using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Eight points in an AVX-512 register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes512(Vector512<double> value) : IVectorLanes<Lanes512>
{
    public readonly Vector512<double> Value = value;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.Value + b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.Value - b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.Value * b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.Value / b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 a) => new(-a.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new Lanes512(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Floor(Lanes512 x) => new(Vector512.Floor(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Exp(Lanes512 x) => Elementary<Lanes512>.Exp(x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Log(Lanes512 x) => Elementary<Lanes512>.Log(x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sin(Lanes512 x) => Elementary<Lanes512>.Sin(x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Cos(Lanes512 x) => Elementary<Lanes512>.Cos(x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sign(Lanes512 x) => Elementary<Lanes512>.Sign(x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Pow(Lanes512 x, double exponent) => exponent == 2 ? x * x : Powers<Lanes512>.Of(x, exponent);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Pow(Lanes512 x, Lanes512 exponent) => Powers<Lanes512>.Of(x, exponent);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Atan2(Lanes512 y, Lanes512 x) => EachLane<Lanes512>.Atan2(y, x);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Apply(Special kind, Lanes512 x, double order = 0) => EachLane<Lanes512>.Apply(kind, x, order);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.Min(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.Max(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 MaxNative(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 LessOrEqual(Lanes512 a, Lanes512 b) => new(Vector512.LessThanOrEqual(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Equal(Lanes512 a, Lanes512 b) => new(Vector512.Equals(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 And(Lanes512 a, Lanes512 b) => new(a.Value & b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Or(Lanes512 a, Lanes512 b) => new(a.Value | b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Xor(Lanes512 a, Lanes512 b) => new(a.Value ^ b.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Not(Lanes512 a) => new(~a.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Select(Lanes512 condition, Lanes512 a, Lanes512 b) =>
        new Lanes512(Vector512.ConditionalSelect(condition.Value, a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static bool All(Lanes512 condition) => Vector512.AllWhereAllBitsSet(condition.Value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 ShiftLeft(Lanes512 bits, int count) => new(bits.Value << count);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 ShiftRight(Lanes512 bits, int count) => new(bits.Value >>> count);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 AddBits(Lanes512 bits, long addend) =>
        new Lanes512((bits.Value.As<double, long>() + Vector512.Create(addend)).As<long, double>());

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes512 x) => Vector256.Sum(x.Value.GetLower() + x.Value.GetUpper());

    [MethodImpl(Lanes.Inline)]
    public static Vector256<double> Sums(Lanes512 a, Lanes512 b, Lanes512 c, Lanes512 d)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector256.Create(Sum(a), Sum(b), Sum(c), Sum(d));
        }

        // Add neighbouring lanes, then neighbouring 128-bit parts, then halves, transposing on the way.
        var ab = Avx512F.UnpackLow(a.Value, b.Value) + Avx512F.UnpackHigh(a.Value, b.Value);
        var cd = Avx512F.UnpackLow(c.Value, d.Value) + Avx512F.UnpackHigh(c.Value, d.Value);
        var all = Avx512F.Shuffle4x128(ab, cd, 0b10_00_10_00) + Avx512F.Shuffle4x128(ab, cd, 0b11_01_11_01);
        all = Avx512F.Shuffle4x128(all, all, 0b11_01_10_00);
        return all.GetLower() + all.GetUpper();
    }

    [MethodImpl(Lanes.Inline)]
    public static double Largest(Lanes512 x)
    {
        var half = Vector256.MaxNative(x.Value.GetLower(), x.Value.GetUpper());
        var quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        return double.MaxNative(quarter[0], quarter[1]);
    }
}
