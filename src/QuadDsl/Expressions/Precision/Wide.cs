using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Expressions;

/// <summary>
/// A double with an exponent of its own, so that x^139 · exp(−x) or a raw likelihood neither overflows
/// nor underflows on the way. It rounds as doubles do. A condition is 1 or 0.
/// </summary>
internal readonly struct Wide : ILanes<Wide>
{
    /// <summary>
    /// Exponentials saturate beyond this argument.
    /// A low power of one is still larger, but a quotient of two means nothing.
    /// </summary>
    public const double LargestLogarithm = 5e16;

    // Values within 2^±500 keep the exponent 0. Their products stay in range, so most operations are plain ones.
    private const double LargestPlain = 3.273390607896142e150;
    private const double SmallestPlain = 1 / LargestPlain;

    // Exponents saturate here, where a sum of two still fits in a long.
    private const long LargestExponent = 1L << 60;

    // A shift by more bits takes any double to zero or to infinity.
    private const int LongestShift = 2200;

    // ln 2 in two parts, so that a multiple of it can be taken off an argument without losing digits.
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;

    // exp is a normal double up to this size of its argument.
    private const double LargestPlainLogarithm = 700;

    // Below these two arguments a function that vanishes at 0 is a pure power, to far more digits than doubles have.
    private const double SmallArgument = 1e-40;
    private const double SmallerArgument = 1e-80;

    private readonly double mantissa;
    private readonly long exponent;

    private Wide(double mantissa, long exponent)
    {
        this.mantissa = mantissa;
        this.exponent = exponent;
    }

    /// <summary>The nearest double, which may be zero or infinite.</summary>
    public double Value => exponent == 0 ? mantissa : Math.ScaleB(mantissa, (int)Math.Clamp(exponent, -LongestShift, LongestShift));

    /// <summary>ln |x|.</summary>
    public double LogSize => Math.Log(Math.Abs(mantissa)) + (exponent * Ln2);

    public bool IsFinite => double.IsFinite(mantissa);

    public bool IsNaN => double.IsNaN(mantissa);

    public bool IsZero => mantissa == 0;

    public bool IsNegative => mantissa < 0;

    /// <summary>Whether <see cref="Value"/> keeps all its digits.</summary>
    public bool FitsDouble => exponent == 0 || double.IsNormal(Value);

    public static implicit operator Wide(double value) => Of(value, 0);

    public static Wide operator +(Wide a, Wide b)
    {
        if (a.exponent == b.exponent)
        {
            return Of(a.mantissa + b.mantissa, a.exponent);
        }

        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        long common = Math.Max(a.exponent, b.exponent);
        return Of(new Wide(a.mantissa, a.exponent - common).Value + new Wide(b.mantissa, b.exponent - common).Value, common);
    }

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator -(Wide a) => new(-a.mantissa, a.exponent);

    public static Wide operator *(Wide a, Wide b) => Of(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static Wide operator /(Wide a, Wide b) => Of(a.mantissa / b.mantissa, a.exponent - b.exponent);

    /// <summary>The value mantissa · 2^exponent.</summary>
    public static Wide Of(double mantissa, long exponent)
    {
        double size = Math.Abs(mantissa);
        if ((exponent == 0 && size is > SmallestPlain and < LargestPlain) || size == 0 || !double.IsFinite(size))
        {
            return new Wide(mantissa, 0);
        }

        int own = Math.ILogB(mantissa);
        var normal = new Wide(Math.ScaleB(mantissa, -own), Math.Clamp(exponent + own, -LargestExponent, LargestExponent));
        return Math.Abs(normal.Value) is > SmallestPlain and < LargestPlain ? new Wide(normal.Value, 0) : normal;
    }

    public static Wide MultiplyAdd(Wide a, Wide b, Wide c) => (a * b) + c;

    public static Wide Abs(Wide x) => new(Math.Abs(x.mantissa), x.exponent);

    public static Wide Sqrt(Wide x) => Of(Math.Sqrt(x.mantissa * (1 + (x.exponent & 1))), x.exponent >> 1);

    public static Wide Exp(Wide x)
    {
        double argument = x.Value;
        if (Math.Abs(argument) < LargestPlainLogarithm || !x.IsFinite)
        {
            return Math.Exp(argument);
        }

        double twos = Math.Round(Math.Clamp(argument, -LargestLogarithm, LargestLogarithm) / Ln2);
        if (Math.Abs(argument) > LargestLogarithm)
        {
            return Of(1, (long)twos);
        }

        double rest = Math.FusedMultiplyAdd(-twos, Ln2, argument) - (twos * Ln2Rest);
        return Of(Math.Exp(rest), (long)twos);
    }

    public static Wide Log(Wide x) => x.IsNegative ? double.NaN : x.LogSize;

    public static Wide Sin(Wide x) => x.exponent < 0 ? x : Math.Sin(x.Value);

    public static Wide Cos(Wide x) => Math.Cos(x.Value);

    public static Wide Pow(Wide x, double exponent)
    {
        double plain = Scalar.Pow(x.mantissa, exponent).Value;
        if ((x.exponent == 0 && double.IsNormal(plain)) || x.IsZero || !x.IsFinite || double.IsNaN(plain) || !double.IsFinite(exponent))
        {
            return plain;
        }

        // With |x| = m · 2^e, the power is m^p · 2^(e p). The product e p is split exactly into a whole and a small part.
        int own = Math.ILogB(x.mantissa);
        double m = Math.ScaleB(Math.Abs(x.mantissa), -own);
        double e = x.exponent + own;
        double whole = Math.Clamp(Math.Round(e * exponent), -LargestExponent, LargestExponent);
        double fraction = Math.Clamp(Math.FusedMultiplyAdd(e, exponent, -whole), -1, 1);
        Wide ofMantissa = Math.Abs(exponent) < LargestPlainLogarithm ? Math.Pow(m, exponent) : Exp(exponent * Math.Log(m));
        return ofMantissa * Of(Math.CopySign(Math.Pow(2, fraction), plain), (long)whole);
    }

    public static Wide Pow(Wide x, Wide exponent) => Pow(x, exponent.Value);

    public static Wide Floor(Wide x) => x.exponent > 0 ? x : Math.Floor(x.exponent < 0 ? x.mantissa / LargestPlain : x.mantissa);

    public static Wide Sign(Wide x) => Scalar.Sign(x.mantissa).Value;

    public static Wide Min(Wide a, Wide b) => a.IsNaN || Compare(a, b) < 0 ? a : b;

    public static Wide Max(Wide a, Wide b) => -Min(-a, -b);

    public static Wide Atan2(Wide y, Wide x)
    {
        long common = x.IsZero ? y.exponent : Math.Max(x.exponent, y.IsZero ? x.exponent : y.exponent);
        return Math.Atan2(new Wide(y.mantissa, y.exponent - common).Value, new Wide(x.mantissa, x.exponent - common).Value);
    }

    public static Wide Apply(Special kind, Wide x, double order = 0)
    {
        double plain = SpecialValues.Of(kind, x.Value, order);
        if ((x.FitsDouble && double.IsNormal(plain)) || x.IsZero || !x.IsFinite)
        {
            return plain;
        }

        if (Math.Abs(x.Value) < SmallerArgument && TryPowerLaw(kind, x, order) is { } small)
        {
            return small;
        }

        return Expansions.Of(kind, order) is { } expansion ? Graph.Evaluate(expansion, x) : plain;
    }

    public static Wide Less(Wide a, Wide b) => Compare(a, b) < 0 ? 1 : 0;

    public static Wide LessOrEqual(Wide a, Wide b) => Compare(a, b) <= 0 ? 1 : 0;

    public static Wide Equal(Wide a, Wide b) => Compare(a, b) == 0 ? 1 : 0;

    public static Wide And(Wide a, Wide b) => a * b;

    public static Wide Or(Wide a, Wide b) => Math.Max(a.mantissa, b.mantissa);

    public static Wide Not(Wide a) => 1 - a.mantissa;

    public static Wide Select(Wide condition, Wide a, Wide b) => condition.IsZero ? b : a;

    /// <summary>Whether |this| ≤ share · |other|; false if either is NaN.</summary>
    public bool IsWithin(double share, Wide other) => Compare(Abs(this), share * Abs(other)) <= 0;

    /// <summary>A number with the sign of a − b; NaN if either is.</summary>
    private static double Compare(Wide a, Wide b) => a.mantissa == b.mantissa && a.exponent == b.exponent ? 0 : (a - b).mantissa;

    /// <summary>A function that vanishes at 0, continued as a power to an argument or a value that doubles cannot hold.</summary>
    private static Wide? TryPowerLaw(Special kind, Wide x, double order)
    {
        double sign = Math.Sign(x.mantissa);
        double outer = SpecialValues.Of(kind, sign * SmallArgument, order);
        double inner = SpecialValues.Of(kind, sign * SmallerArgument, order);
        if (SpecialValues.Of(kind, 0, order) != 0 || !double.IsNormal(inner))
        {
            return null;
        }

        double power = Math.Log(inner / outer) / Math.Log(SmallerArgument / SmallArgument);
        return inner * Pow(Abs(x) / SmallerArgument, (float)power);
    }
}
