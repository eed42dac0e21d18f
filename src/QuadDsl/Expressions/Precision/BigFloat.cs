using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Expressions;

/// <summary>
/// A binary floating-point number with as many digits as <see cref="Bits"/> asks for, and an exponent that does not
/// overflow. It serves where an expression cancels in doubles. A condition is 1 or 0.
/// </summary>
/// <remarks>
/// It is written here because the libraries for .NET lack the trigonometric and special functions of the language.
/// </remarks>
internal readonly struct BigFloat : ILanes<BigFloat>
{
    private const int DoubleBits = 53;

    [ThreadStatic]
    private static int bits;

    private readonly BigInteger mantissa;
    private readonly long exponent;

    /// <summary>An infinity or NaN, if the value is one; else 0.</summary>
    private readonly double special;

    private BigFloat(BigInteger mantissa, long exponent, double special = 0)
    {
        this.mantissa = mantissa;
        this.exponent = exponent;
        this.special = special;
    }

    /// <summary>The precision of this thread's operations: see <see cref="Using"/>.</summary>
    public static int Bits => bits;

    public bool IsFinite => special == 0;

    public bool IsZero => mantissa.IsZero && IsFinite;

    public bool IsNegative => mantissa.Sign < 0 || special < 0;

    /// <summary>The power of two just above |x|, for x that is finite and not zero.</summary>
    public long Magnitude => exponent + mantissa.GetBitLength();

    public Wide Wide
    {
        get
        {
            int excess = Math.Max(0, (int)mantissa.GetBitLength() - DoubleBits);
            return IsFinite ? Wide.Of((double)ShiftRounded(mantissa, excess), exponent + excess) : special;
        }
    }

    public static implicit operator BigFloat(double value)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return new BigFloat(0, 0, value == 0 ? 0 : value);
        }

        int scale = Math.ILogB(value) - (DoubleBits - 1);
        long whole = (long)Math.ScaleB(value, -scale);
        int zeros = BitOperations.TrailingZeroCount(whole);
        return new BigFloat(whole >> zeros, scale + zeros);
    }

    public static BigFloat operator +(BigFloat a, BigFloat b)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return a.special + b.special;
        }

        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        long gap = a.Magnitude - b.Magnitude;
        if (Math.Abs(gap) > bits + 2)
        {
            return gap > 0 ? a : b;
        }

        long common = Math.Min(a.exponent, b.exponent);
        return Of((a.mantissa << (int)(a.exponent - common)) + (b.mantissa << (int)(b.exponent - common)), common);
    }

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator -(BigFloat a) => new(-a.mantissa, a.exponent, -a.special);

    public static BigFloat operator *(BigFloat a, BigFloat b) =>
        a.IsFinite && b.IsFinite ? Of(a.mantissa * b.mantissa, a.exponent + b.exponent) : a.Outline * b.Outline;

    public static BigFloat operator /(BigFloat a, BigFloat b)
    {
        if (!a.IsFinite || !b.IsFinite || b.IsZero)
        {
            return a.Outline / b.Outline;
        }

        int shift = Math.Max(0, bits + 2 + (int)(b.mantissa.GetBitLength() - a.mantissa.GetBitLength()));
        return Of((a.mantissa << shift) / b.mantissa, a.exponent - b.exponent - shift);
    }

    /// <summary>The value's sign, or itself if it is not finite: all that an operation with an infinity depends on.</summary>
    private double Outline => IsFinite ? mantissa.Sign : special;

    /// <summary>Sets the precision of this thread's operations until the result is disposed.</summary>
    public static PrecisionScope Using(int precision)
    {
        var scope = new PrecisionScope(bits);
        bits = precision;
        return scope;
    }

    /// <summary>The value mantissa · 2^exponent, rounded to the precision.</summary>
    public static BigFloat Of(BigInteger mantissa, long exponent)
    {
        int excess = Math.Max(0, (int)mantissa.GetBitLength() - Math.Max(bits, DoubleBits));
        return mantissa.IsZero ? default : new BigFloat(ShiftRounded(mantissa, excess), exponent + excess);
    }

    public static BigFloat MultiplyAdd(BigFloat a, BigFloat b, BigFloat c) => (a * b) + c;

    public static BigFloat Abs(BigFloat x) => x.IsNegative ? -x : x;

    public static BigFloat Sqrt(BigFloat x) => x.IsPositive ? BigFunctions.Sqrt(x) : Math.Sqrt(x.Outline);

    public static BigFloat Exp(BigFloat x) => x.IsFinite ? BigFunctions.Exp(x) : Math.Exp(x.special);

    public static BigFloat Log(BigFloat x) => x.IsPositive ? BigFunctions.Log(x) : Math.Log(x.Outline);

    public static BigFloat Sin(BigFloat x) => x.IsFinite ? BigFunctions.Sine(x, quarterTurns: 0) : double.NaN;

    public static BigFloat Cos(BigFloat x) => x.IsFinite ? BigFunctions.Sine(x, quarterTurns: 1) : double.NaN;

    public static BigFloat Pow(BigFloat x, double exponent) => Pow(x, (BigFloat)exponent);

    public static BigFloat Pow(BigFloat x, BigFloat exponent) => x.IsFinite && !x.IsZero && exponent.IsFinite
        ? BigFunctions.Pow(x, exponent)
        : Math.Pow(x.Wide.Value, exponent.Wide.Value);

    public static BigFloat Floor(BigFloat x) => x.IsFinite && x.exponent < 0 ? new BigFloat(x.WholePart(), 0) : x;

    public static BigFloat Sign(BigFloat x) => Scalar.Sign(x.Outline).Value;

    public static BigFloat Min(BigFloat a, BigFloat b) => double.IsNaN(a.special) || Compare(a, b) < 0 ? a : b;

    public static BigFloat Max(BigFloat a, BigFloat b) => -Min(-a, -b);

    public static BigFloat Atan2(BigFloat y, BigFloat x) => x.IsFinite && y.IsFinite && !(x.IsZero && y.IsZero)
        ? BigFunctions.Atan2(y, x)
        : Math.Atan2(y.Outline, x.Outline);

    public static BigFloat Apply(Special kind, BigFloat x, double order = 0) => BigSpecialFunctions.Of(kind, x, order);

    public static BigFloat Less(BigFloat a, BigFloat b) => Compare(a, b) < 0 ? 1 : 0;

    public static BigFloat LessOrEqual(BigFloat a, BigFloat b) => Compare(a, b) <= 0 ? 1 : 0;

    public static BigFloat Equal(BigFloat a, BigFloat b) => Compare(a, b) == 0 ? 1 : 0;

    public static BigFloat And(BigFloat a, BigFloat b) => a * b;

    public static BigFloat Or(BigFloat a, BigFloat b) => a.IsZero ? b : a;

    public static BigFloat Not(BigFloat a) => a.IsZero ? 1 : 0;

    public static BigFloat Select(BigFloat condition, BigFloat a, BigFloat b) => condition.IsZero ? b : a;

    public bool IsPositive => mantissa.Sign > 0;

    /// <summary>This times 2^power, exactly.</summary>
    public BigFloat Scaled(long power) => mantissa.IsZero ? this : new BigFloat(mantissa, exponent + power);

    /// <summary>The largest whole number not above this.</summary>
    public BigInteger WholePart() => exponent >= 0
        ? mantissa << (int)exponent
        : mantissa >> (int)Math.Min(-exponent, mantissa.GetBitLength() + 1);

    private static double Compare(BigFloat a, BigFloat b) => !a.IsFinite && a.special == b.special ? 0 : (a - b).Outline;

    private static BigInteger ShiftRounded(BigInteger value, int shift) => shift == 0 ? value : ((value >> (shift - 1)) + 1) >> 1;

    /// <summary>Restores the precision that held before <see cref="Using"/>.</summary>
    internal readonly struct PrecisionScope(int before) : IDisposable
    {
        public void Dispose() => bits = before;
    }
}
