using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Expressions;

/// <summary>
/// A function's value near an anchor, as its value at the anchor plus a change. Doubles cannot come
/// nearer than 1e-16 to x = 1, which loses 1e-8 of ∫|x − 1|^−0.48; here x − 1 is the offset itself,
/// however small. A value at the anchor that cancels to its rounding error is taken as zero, so
/// x² − 2 vanishes at the double nearest √2, and sin x at the double nearest π.
/// </summary>
internal readonly struct Anchored : ILanes<Anchored>
{
    public readonly double Base;
    public readonly double Change;

    /// <summary>Base + Change, from whichever formula loses less.</summary>
    public readonly double Value;

    private const double Epsilon = 1.1102230246251565e-16;

    // The bound below grows exponentially along a recurrence while the true error does not.
    private const double MostNoise = 1e-10;

    /// <summary>A bound on the rounding error of <see cref="Base"/>.</summary>
    private readonly double noise;

    private Anchored(double at, double change, double value, double noise)
    {
        bool split = double.IsFinite(at + change + noise);
        (Base, Change, Value, this.noise) = split ? (at, change, value, noise) : (value, 0, value, 0);
    }

    /// <summary>What <see cref="Value"/> loses by being a double.</summary>
    public double Remainder => Math.Abs(Change) < Math.Abs(Base) / 2 ? Base - Value + Change : 0;

    private bool IsNear => Math.Abs(Change) < Math.Abs(Base) / 2;

    public static implicit operator Anchored(double value) => new(value, 0, value, Epsilon * Math.Abs(value));

    /// <summary>A variable. Its anchor is a computed root, so it may be off by a unit or two in the last place.</summary>
    public static Anchored At(double anchor, double offset = 0) => new(anchor, offset, anchor + offset, 4 * Epsilon * Math.Abs(anchor));

    public static Anchored operator +(Anchored a, Anchored b)
    {
        double at = a.Base + b.Base, change = a.Change + b.Change, noise = a.noise + b.noise + (Epsilon * Math.Abs(at));
        (at, noise) = Math.Abs(at) <= Math.Min(noise, MostNoise * Math.Abs(a.Base)) ? (0, 0) : (at, noise);
        bool better = Math.Abs(at) + Math.Abs(a.Change) + Math.Abs(b.Change) < Math.Abs(a.Value) + Math.Abs(b.Value);
        return new(at, change, better ? at + change : a.Value + b.Value, noise);
    }

    public static Anchored operator -(Anchored a, Anchored b) => a + -b;

    public static Anchored operator -(Anchored a) => new(-a.Base, -a.Change, -a.Value, a.noise);

    public static Anchored operator *(Anchored a, Anchored b) => Rounded(
        a.Base * b.Base, (a.Base * b.Change) + (a.Change * b.Value), a.Value * b.Value, (Math.Abs(a.Base) * b.noise) + (Math.Abs(b.Base) * a.noise));

    public static Anchored operator /(Anchored a, Anchored b)
    {
        double at = a.Base / b.Base;
        return Rounded(at, (a.Change - (at * b.Change)) / b.Value, a.Value / b.Value, (a.noise + (Math.Abs(at) * b.noise)) / Math.Abs(b.Base));
    }

    public static Anchored MultiplyAdd(Anchored a, Anchored b, Anchored c) => (a * b) + c;

    public static Anchored Abs(Anchored x) => x.Value < 0 ? -x : x;

    public static Anchored Sqrt(Anchored x)
    {
        double at = Math.Sqrt(x.Base), value = Math.Sqrt(x.Value);
        return at == 0 ? new(0, value, value, 0) : Rounded(at, x.Change / (at + value), value, x.noise / (2 * at));
    }

    public static Anchored Exp(Anchored x)
    {
        double at = Math.Exp(x.Base), value = Math.Exp(x.Value);
        return Rounded(at, Math.Abs(x.Change) < 1 ? at * ExpMinusOne(x.Change) : value - at, value, at * x.noise);
    }

    public static Anchored Log(Anchored x)
    {
        if (!x.IsNear)
        {
            return Plain(Math.Log(x.Value));
        }

        double noise = x.noise / x.Base, at = Snap(Math.Log(x.Base), noise), change = LogOnePlus(x.Change / x.Base);
        return Rounded(at, change, at + change, at == 0 ? 0 : noise);
    }

    public static Anchored Sin(Anchored x) => Math.Abs(x.Change) < 1 || x.IsNear ? x.Turn(Math.Sin(x.Base), Math.Cos(x.Base)) : Plain(Math.Sin(x.Value));

    public static Anchored Cos(Anchored x) => Math.Abs(x.Change) < 1 || x.IsNear ? x.Turn(Math.Cos(x.Base), -Math.Sin(x.Base)) : Plain(Math.Cos(x.Value));

    public static Anchored Pow(Anchored x, double exponent)
    {
        if (exponent == 2)
        {
            return x * x;
        }

        double at = Math.Pow(x.Base, exponent);
        if (!x.IsNear || !double.IsNormal(at))
        {
            double value = Math.Pow(x.Value, exponent);
            return at == 0 ? new(0, value, value, 0) : Plain(value);
        }

        double growth = exponent * LogOnePlus(x.Change / x.Base);
        return Rounded(at, at * ExpMinusOne(growth), at * Math.Exp(growth), Math.Abs(at * exponent * x.noise / x.Base));
    }

    public static Anchored Pow(Anchored x, Anchored exponent) => x.Value > 0 ? Exp(exponent * Log(x)) : Plain(Math.Pow(x.Value, exponent.Value));

    public static Anchored Floor(Anchored x)
    {
        double nearest = Math.Round(x.Value);
        return (x - nearest).Value < 0 ? nearest - 1 : nearest;
    }

    public static Anchored Sign(Anchored x) => Scalar.Sign(x.Value).Value;

    public static Anchored Min(Anchored a, Anchored b) => double.IsNaN(a.Value) || Less(a, b).Value != 0 ? a : b;

    public static Anchored Max(Anchored a, Anchored b) => -Min(-a, -b);

    public static Anchored Atan2(Anchored y, Anchored x) => Plain(Math.Atan2(y.Value, x.Value));

    public static Anchored Apply(Special kind, Anchored x, double order = 0) => kind switch
    {
        Special.Tan => Sin(x) / Cos(x),
        Special.Acos => Atan2(Sqrt((1 - x) * (1 + x)), x),
        Special.Asin => Atan2(x, Sqrt((1 - x) * (1 + x))),
        Special.Atanh when Math.Abs(x.Value) > 0.5 => 0.5 * Log((1 + x) / (1 - x)),
        Special.Acosh when x.Value is > 0 and < 2 => Log(x + Sqrt((x - 1) * (x + 1))),
        Special.Erf when Math.Abs(x.Value) > 1 => Saturated(x.Value, MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(x.Value))),
        Special.Tanh when Math.Abs(x.Value) > 1 => Saturated(x.Value, 2 / (1 + Math.Exp(2 * Math.Abs(x.Value)))),
        Special.Cosh when Math.Abs(x.Value) < 1 => 1 + (2 * Pow(Apply(Special.Sinh, x / 2), 2)),
        _ => SpecialValues.Of(kind, x.Value, order) is var value && x.Base == 0 && Math.Abs(value) < 0.5 ? new(0, value, value, 0) : Plain(value),
    };

    public static Anchored Less(Anchored a, Anchored b) => (a - b).Value < 0 ? 1 : 0;

    public static Anchored LessOrEqual(Anchored a, Anchored b) => (a - b).Value <= 0 ? 1 : 0;

    public static Anchored Equal(Anchored a, Anchored b) => (a - b).Value == 0 ? 1 : 0;

    public static Anchored And(Anchored a, Anchored b) => a.Value * b.Value;

    public static Anchored Or(Anchored a, Anchored b) => Math.Max(a.Value, b.Value);

    public static Anchored Not(Anchored a) => 1 - a.Value;

    public static Anchored Select(Anchored condition, Anchored a, Anchored b) => condition.Value != 0 ? a : b;

    private static Anchored Plain(double value) => value;

    /// <summary>±(1 − gap), with the gap kept so that 1 + erf(x) and 1 − tanh²(x) have their digits in the tails.</summary>
    private static Anchored Saturated(double sign, double gap) => new(Math.Sign(sign), -Math.Sign(sign) * gap, Math.Sign(sign) * (1 - gap), Epsilon);

    private static Anchored Rounded(double at, double change, double value, double noise) => new(at, change, value, noise + (Epsilon * Math.Abs(at)));

    private static double Snap(double value, double noise) => Math.Abs(value) <= Math.Min(noise, MostNoise) ? 0 : value;

    // The runtime's ExpM1 and LogP1 subtract and add 1, which loses small arguments.
    private static double ExpMinusOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

    private static double LogOnePlus(double x) => 2 * Math.Atanh(x / (2 + x));

    /// <summary>The angle-sum formula, for a sinusoid with this value and slope at the anchor.</summary>
    private Anchored Turn(double at, double slope)
    {
        (at, slope) = (Snap(at, noise), Snap(slope, noise));
        double half = Math.Sin(Change / 2), change = (slope * Math.Sin(Change)) - (2 * at * half * half);
        return Rounded(at, change, at + change, at == 0 ? 0 : noise * Math.Abs(slope));
    }
}
