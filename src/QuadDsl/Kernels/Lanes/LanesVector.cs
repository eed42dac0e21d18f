using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Four or two points, in a register of 256 or 128 bits.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct LanesVector(Vector<double> value) : IVectorLanes<LanesVector>
{
    public readonly Vector<double> Value = value;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator LanesVector(double value) => new(Vector.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector operator +(LanesVector a, LanesVector b) => new(a.Value + b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector operator -(LanesVector a, LanesVector b) => new(a.Value - b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector operator *(LanesVector a, LanesVector b) => new(a.Value * b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector operator /(LanesVector a, LanesVector b) => new(a.Value / b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector operator -(LanesVector a) => new(-a.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector MultiplyAdd(LanesVector a, LanesVector b, LanesVector c) =>
        new LanesVector(Vector.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Abs(LanesVector x) => new(Vector.Abs(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Sqrt(LanesVector x) => new(Vector.SquareRoot(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Floor(LanesVector x) => new(Vector.Floor(x.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Exp(LanesVector x) => Elementary<LanesVector>.Exp(x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Log(LanesVector x) => Elementary<LanesVector>.Log(x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Sin(LanesVector x) => Elementary<LanesVector>.Sin(x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Cos(LanesVector x) => Elementary<LanesVector>.Cos(x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Sign(LanesVector x) => Elementary<LanesVector>.Sign(x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Pow(LanesVector x, double exponent) =>
        exponent == 2 ? x * x : Powers<LanesVector>.Of(x, exponent);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Pow(LanesVector x, LanesVector exponent) => Powers<LanesVector>.Of(x, exponent);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Atan2(LanesVector y, LanesVector x) => EachLane<LanesVector>.Atan2(y, x);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Apply(Special kind, LanesVector x, double order = 0) =>
        EachLane<LanesVector>.Apply(kind, x, order);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Min(LanesVector a, LanesVector b) => new(Vector.Min(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Max(LanesVector a, LanesVector b) => new(Vector.Max(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector MaxNative(LanesVector a, LanesVector b) => new(Vector.MaxNative(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Less(LanesVector a, LanesVector b) => new(Vector.LessThan<double>(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector LessOrEqual(LanesVector a, LanesVector b) =>
        new LanesVector(Vector.LessThanOrEqual<double>(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Equal(LanesVector a, LanesVector b) => new(Vector.Equals<double>(a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static LanesVector And(LanesVector a, LanesVector b) => new(a.Value & b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Or(LanesVector a, LanesVector b) => new(a.Value | b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Xor(LanesVector a, LanesVector b) => new(a.Value ^ b.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Not(LanesVector a) => new(~a.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector Select(LanesVector condition, LanesVector a, LanesVector b) =>
        new LanesVector(Vector.ConditionalSelect(condition.Value, a.Value, b.Value));

    [MethodImpl(Lanes.Inline)]
    public static bool All(LanesVector condition) => Vector.AllWhereAllBitsSet(condition.Value);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector ShiftLeft(LanesVector bits, int count) => new(bits.Value << count);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector ShiftRight(LanesVector bits, int count) => new(bits.Value >>> count);

    [MethodImpl(Lanes.Inline)]
    public static LanesVector AddBits(LanesVector bits, long addend) =>
        new LanesVector((bits.Value.As<double, long>() + Vector.Create(addend)).As<long, double>());

    [MethodImpl(Lanes.Inline)]
    public static double Sum(LanesVector x) => Vector.Sum(x.Value);

    [MethodImpl(Lanes.Inline)]
    public static Vector256<double> Sums(LanesVector a, LanesVector b, LanesVector c, LanesVector d) =>
        Vector256.Create(Sum(a), Sum(b), Sum(c), Sum(d));

    [MethodImpl(Lanes.Inline)]
    public static double Largest(LanesVector x)
    {
        double largest = x.Value[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, x.Value[lane]);
        }

        return largest;
    }
}
