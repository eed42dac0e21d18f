using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>What is known of the size of a function: it lies between multiples of two growths.</summary>
internal sealed record Bounds(Growth Lower, Growth Upper)
{
    public static Bounds Zero { get; } = Of(Growth.Zero);

    public static Bounds One { get; } = Of(Growth.One);

    public static Bounds Unknown { get; } = new(Growth.Zero, Growth.Infinite);

    public bool IsZero => Upper.IsZero;

    public bool IsBounded => Upper.Trend <= 0;

    public bool IsUnbounded => Lower.Trend > 0;

    public static Bounds Of(Growth growth) => new(growth, growth);

    /// <summary>For a function whose values lie in a range.</summary>
    public static Bounds Of(Interval range) => range.IsEmpty ? Unknown : new(
        range.HasZero ? Growth.Zero : Growth.One,
        double.IsFinite(range.High - range.Low) ? Growth.One : Growth.Infinite);

    public static Bounds operator *(Bounds a, Bounds b) => new(a.Lower * b.Lower, a.Upper * b.Upper);

    public static Bounds operator /(Bounds a, Bounds b) => a * b.Pow(-1);

    /// <summary>For a sum of nonnegative functions.</summary>
    public static Bounds operator +(Bounds a, Bounds b) => new(Growth.Max(a.Lower, b.Lower), Growth.Max(a.Upper, b.Upper));

    public Bounds Pow(double exponent) => exponent > 0 ? new(Lower.Pow(exponent), Upper.Pow(exponent)) : new(Upper.Pow(exponent), Lower.Pow(exponent));

    /// <summary>For the integral from t to ∞.</summary>
    public Bounds Tail() => new(Lower.Tail(), Upper.Tail());

    /// <summary>What follows from these and other bounds on the same function.</summary>
    public Bounds Meet(Bounds other) => IsZero || other.IsZero ? Zero : new(Growth.Max(Lower, other.Lower), Growth.Min(Upper, other.Upper));
}
