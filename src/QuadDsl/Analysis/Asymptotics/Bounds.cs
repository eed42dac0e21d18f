using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>What is known of the size of a function: it lies between multiples of two growths.</summary>
internal sealed record Bounds(Growth Lower, Growth Upper)
{
    public static Bounds Zero { get; } = Of(Growth.Zero);

    public static Bounds One { get; } = Of(Growth.One);

    public static Bounds Unknown { get; } = new(Growth.Zero, Growth.Infinite);

    public bool IsZero => Upper.IsZero;

    /// <summary>Whether the function is known to be bounded.</summary>
    public bool IsBounded => Upper.Trend <= 0;

    /// <summary>Whether the function is known to tend to infinity.</summary>
    public bool IsUnbounded => Lower.Trend > 0;

    /// <summary>Whether the function is known not to vanish, though it may tend to zero.</summary>
    public bool HasLowerBound => !Lower.IsZero;

    /// <summary>Whether the function stays between positive constants.</summary>
    public bool IsOrderOne => Lower.Trend == 0 && Upper.Trend == 0;

    public static Bounds Of(Growth growth) => new(growth, growth);

    /// <summary>For a function whose values lie in a range.</summary>
    public static Bounds Of(Interval range)
    {
        if (range.IsEmpty)
        {
            return Unknown;
        }

        var lower = range.HasZero ? Growth.Zero : Growth.One;
        var upper = double.IsFinite(range.High - range.Low) ? Growth.One : Growth.Infinite;
        return new Bounds(lower, upper);
    }

    public static Bounds operator *(Bounds a, Bounds b) => new(a.Lower * b.Lower, a.Upper * b.Upper);

    public static Bounds operator /(Bounds a, Bounds b) => a * b.Pow(-1);

    /// <summary>For a sum of nonnegative functions.</summary>
    public static Bounds operator +(Bounds a, Bounds b) => new(Growth.Max(a.Lower, b.Lower), Growth.Max(a.Upper, b.Upper));

    /// <summary>For a sum of one or more nonnegative functions.</summary>
    public static Bounds Sum(IEnumerable<Bounds> terms) => terms.Aggregate((a, b) => a + b);

    public Bounds Pow(double exponent) => exponent > 0
        ? new Bounds(Lower.Pow(exponent), Upper.Pow(exponent))
        : new Bounds(Upper.Pow(exponent), Lower.Pow(exponent));

    /// <summary>For the integral from t to ∞.</summary>
    public Bounds TailIntegral() => new(Lower.TailIntegral(), Upper.TailIntegral());

    public Bounds WithoutLowerBound() => this with { Lower = Growth.Zero };

    /// <summary>What follows from these and other bounds on the same function.</summary>
    public Bounds Intersect(Bounds other) => IsZero || other.IsZero
        ? Zero
        : new Bounds(Growth.Max(Lower, other.Lower), Growth.Min(Upper, other.Upper));
}
