using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>One point. The reference that the vector types are tested against; a condition is 1 or 0.</summary>
internal readonly struct Scalar(double value) : IKernelLanes<Scalar>
{
    public readonly double Value = value;

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator +(Scalar a, Scalar b) => a.Value + b.Value;

    public static Scalar operator -(Scalar a, Scalar b) => a.Value - b.Value;

    public static Scalar operator *(Scalar a, Scalar b) => a.Value * b.Value;

    public static Scalar operator /(Scalar a, Scalar b) => a.Value / b.Value;

    public static Scalar operator -(Scalar a) => -a.Value;

    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => double.MultiplyAddEstimate(a.Value, b.Value, c.Value);

    public static Scalar Abs(Scalar x) => Math.Abs(x.Value);

    public static Scalar Sqrt(Scalar x) => Math.Sqrt(x.Value);

    public static Scalar Exp(Scalar x) => Math.Exp(x.Value);

    public static Scalar Log(Scalar x) => Math.Log(x.Value);

    public static Scalar Sin(Scalar x) => Math.Sin(x.Value);

    public static Scalar Cos(Scalar x) => Math.Cos(x.Value);

    public static Scalar Floor(Scalar x) => Math.Floor(x.Value);

    public static Scalar Sign(Scalar x) => double.IsNaN(x.Value) ? x.Value : Math.Sign(x.Value);

    public static Scalar Pow(Scalar x, double exponent) => exponent == 2 ? x.Value * x.Value : Math.Pow(x.Value, exponent);

    public static Scalar Pow(Scalar x, Scalar exponent) => Math.Pow(x.Value, exponent.Value);

    public static Scalar Atan2(Scalar y, Scalar x) => Math.Atan2(y.Value, x.Value);

    public static Scalar Apply(Special kind, Scalar x, double order = 0) => SpecialValues.Of(kind, x.Value, order);

    public static Scalar Min(Scalar a, Scalar b) => Math.Min(a.Value, b.Value);

    public static Scalar Max(Scalar a, Scalar b) => Math.Max(a.Value, b.Value);

    public static Scalar Less(Scalar a, Scalar b) => a.Value < b.Value ? 1 : 0;

    public static Scalar LessOrEqual(Scalar a, Scalar b) => a.Value <= b.Value ? 1 : 0;

    public static Scalar Equal(Scalar a, Scalar b) => a.Value == b.Value ? 1 : 0;

    public static Scalar And(Scalar a, Scalar b) => a.Value * b.Value;

    public static Scalar Or(Scalar a, Scalar b) => Math.Max(a.Value, b.Value);

    public static Scalar Not(Scalar a) => 1 - a.Value;

    public static Scalar Select(Scalar condition, Scalar a, Scalar b) => condition.Value != 0 ? a : b;

    public static Scalar MaxNative(Scalar a, Scalar b) => double.MaxNative(a.Value, b.Value);

    public static double Sum(Scalar x) => x.Value;

    public static Vector256<double> Sums(Scalar a, Scalar b, Scalar c, Scalar d) =>
        Vector256.Create(a.Value, b.Value, c.Value, d.Value);

    public static double Largest(Scalar x) => x.Value;
}
