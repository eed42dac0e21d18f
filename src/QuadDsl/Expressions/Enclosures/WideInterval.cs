using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// An interval that is rounded outwards, with bounds on the logarithm of its size that hold where doubles overflow or underflow.
/// </summary>
/// <remarks>
/// A range that holds zero counts as no smaller than <see cref="NearestToZero"/>. A pole then has a huge but finite
/// size, and a density that is smaller still can make it negligible.
/// </remarks>
internal readonly struct WideInterval
{
    /// <summary>ln 1e-150: with <see cref="Interval.Farthest"/>, the range of sizes in which squares are doubles.</summary>
    public const double NearestToZero = -345;

    // Sizes within these need no logarithms of their own.
    private const double LargestPlain = 1e290;
    private const double SmallestPlain = 1e-290;

    // Each operation is taken to be right to two units in the last place.
    private const double Slack = 4.5e-16;

    // The size of a function that intervals cannot bound, as tan near a pole: about the largest double.
    private const double Unbounded = 700;

    private static readonly double Ln2 = Math.Log(2);

    private readonly double logLow;
    private readonly double logHigh;
    private readonly bool hasLogarithms;

    public WideInterval(Interval values, bool hasPole = false)
    {
        Values = values;
        HasPole = hasPole;
    }

    private WideInterval(Interval values, bool hasPole, double logLow, double logHigh)
        : this(values, hasPole)
    {
        this.logLow = logLow;
        this.logHigh = logHigh;
        hasLogarithms = true;
    }

    public Interval Values { get; }

    /// <summary>Whether a quotient, a negative power or a logarithm on the way had an operand that may be zero.</summary>
    public bool HasPole { get; }

    /// <summary>A bound above ln |x|; −∞ if x is zero throughout, and NaN if it is undefined throughout.</summary>
    public double LogHigh => hasLogarithms ? logHigh : Math.Log(Values.LargestSize);

    /// <summary>A bound below ln |x|, as far as the remarks allow.</summary>
    public double LogLow => hasLogarithms ? logLow : Values.HasZero ? Floor(LogHigh) : Math.Log(Values.SmallestSize);

    public static WideInterval Of(Node constant)
    {
        if (constant.Value == 0 || IsPlainSize(Math.Abs(constant.Value)))
        {
            return new WideInterval(constant.Value);
        }

        double size = Constants.Widely(constant).LogSize;
        return FromLogarithms(Outwards(constant.Value), hasPole: false, size, size);
    }

    /// <summary>The exponential of every value in a range.</summary>
    public static WideInterval Exp(Interval exponent, bool hasPole) =>
        FromLogarithms(new Interval(0, double.PositiveInfinity, exponent.IsBroken), hasPole, exponent.Low, exponent.High);

    /// <summary>Performs a node's operation. An operand that it does not have is <c>default</c>.</summary>
    public static WideInterval Apply(Node node, in WideInterval a, in WideInterval b, in WideInterval c)
    {
        var operation = node.Operation;
        if (operation == Operation.Select && (a.Values.Low == 1 || a.Values.High == 0))
        {
            return a.Values.Low == 1 ? b : c;
        }

        var values = Node.Apply(operation, a.Values, b.Values, c.Values, node.Value, node.Index);
        if (node.IsStep || values.IsEmpty)
        {
            return new WideInterval(values);
        }

        bool hasPole = a.HasPole || b.HasPole || c.HasPole || DividesByZero(node, a, b);
        values = Outwards(values);
        bool isSmallByRight = values.SmallestSize >= SmallestPlain || (values.HasZero && !CanUnderflow(operation, a, b));
        if (!a.hasLogarithms && !b.hasLogarithms && !c.hasLogarithms && IsPlainSize(values.LargestSize) && isSmallByRight)
        {
            return new WideInterval(values, hasPole);
        }

        return WithLogarithms(node, values, hasPole, a, b, c);
    }

    private static WideInterval WithLogarithms(
        Node node,
        Interval values,
        bool hasPole,
        in WideInterval a,
        in WideInterval b,
        in WideInterval c)
    {
        switch (node.Operation)
        {
            case Operation.Negate or Operation.Abs:
                return FromLogarithms(values, hasPole, a.LogLow, a.LogHigh);
            case Operation.Multiply or Operation.Divide when double.IsNegativeInfinity(a.LogHigh):
            case Operation.Multiply when double.IsNegativeInfinity(b.LogHigh):
                return new WideInterval(0);
            case Operation.Multiply:
                return FromLogarithms(values, hasPole, a.LogLow + b.LogLow, a.LogHigh + b.LogHigh);
            case Operation.Divide:
                return FromLogarithms(values, hasPole, a.LogLow - b.LogHigh, a.LogHigh - b.LogLow);
            case Operation.Sqrt or Operation.Power:
                double power = node.Operation == Operation.Sqrt ? 0.5 : node.Value;
                double first = power * a.LogLow, second = power * a.LogHigh;
                return FromLogarithms(values, hasPole, Math.Min(first, second), Math.Max(first, second));
            case Operation.Exp:
                return Exp(a.Values, hasPole);
            case Operation.Log:
                return new WideInterval(Outwards(new Interval(a.LogLow, a.LogHigh, values.IsBroken)), hasPole);
            case Operation.Special when node.Function!.Kind == Special.Log1p && a.Values.Low >= 0:
                // ln(1 + a) is at most a, and at most 1 + ln a; and it is at least half of a, or of 1.
                double most = a.LogHigh < 0 ? a.LogHigh : Math.Log(1 + a.LogHigh);
                return FromLogarithms(values, hasPole, Math.Min(0, a.LogLow) - Ln2, most);
            case Operation.Add:
                return Sum(values, hasPole, a, b, a.Values, b.Values);
            case Operation.Subtract:
                return Sum(values, hasPole, a, b, a.Values, -b.Values);
            case Operation.Min or Operation.Max:
                return FromLogarithms(values, hasPole, Math.Min(a.LogLow, b.LogLow), Math.Max(a.LogHigh, b.LogHigh));
            case Operation.Select:
                double high = double.MaxNumber(b.LogHigh, c.LogHigh);
                return FromLogarithms(values, hasPole, Math.Max(Floor(high), double.MinNumber(b.LogLow, c.LogLow)), high);
            default:
                double size = Math.Min(Unbounded, Math.Log(Math.Max(values.LargestSize, double.Epsilon)));
                return FromLogarithms(values, hasPole || size == Unbounded, Floor(size), size);
        }
    }

    private static WideInterval Sum(Interval values, bool hasPole, in WideInterval a, in WideInterval b, Interval first, Interval second)
    {
        double high = Math.Max(a.LogHigh, b.LogHigh);
        if (double.IsFinite(high))
        {
            high += Math.Log(1 + Math.Exp(Math.Min(a.LogHigh, b.LogHigh) - high));
        }

        if ((first.Low >= 0 && second.Low >= 0) || (first.High <= 0 && second.High <= 0))
        {
            return FromLogarithms(values, hasPole, Math.Max(a.LogLow, b.LogLow), high);
        }

        // A term that is more than twice the other gives the sum its sign, and at least half of its size.
        bool isFirstLarger = a.LogLow > b.LogLow;
        var larger = isFirstLarger ? first : second;
        double least = Math.Max(a.LogLow, b.LogLow) - Ln2;
        if (least > (isFirstLarger ? b.LogHigh : a.LogHigh) && (larger.Low >= 0 || larger.High <= 0))
        {
            var side = larger.Low >= 0 ? new Interval(0, double.PositiveInfinity) : new Interval(double.NegativeInfinity, 0);
            return FromLogarithms(values.Meet(side), hasPole, least, high);
        }

        return FromLogarithms(values, hasPole, Floor(high), high);
    }

    /// <summary>Lets the values and the logarithms each sharpen the other.</summary>
    private static WideInterval FromLogarithms(Interval values, bool hasPole, double low, double high)
    {
        low = double.IsNaN(low) ? double.NegativeInfinity : low - (Slack * Math.Min(double.MaxValue, Math.Abs(low)));
        high = double.IsNaN(high) ? double.PositiveInfinity : high + (Slack * Math.Min(double.MaxValue, Math.Abs(high)));
        if (double.IsNegativeInfinity(high))
        {
            return new WideInterval(new Interval(0, 0, values.IsBroken));
        }

        high = Math.Min(high, Math.Log(Math.Max(values.LargestSize, SmallestPlain)) + Slack);
        if (values.SmallestSize > SmallestPlain)
        {
            low = Math.Max(low, Math.Log(values.SmallestSize) - Slack);
        }

        double most = Math.Max(Math.Exp(high) * (1 + Slack), double.Epsilon);
        if (values.LargestSize < SmallestPlain)
        {
            // The values may have underflowed to zeros, which keep only their signs. Times infinity, they must not give zero.
            values = new Interval(double.IsNegative(values.Low) ? -most : 0, double.IsNegative(values.High) ? 0 : most, values.IsBroken);
        }

        double least = low > NearestToZero ? Math.Min(Math.Exp(low) * (1 - Slack), double.MaxValue) : 0;
        values = values.Meet(new Interval(values.Low >= 0 ? least : -most, values.High <= 0 ? -least : most));
        return IsPlainSize(values.LargestSize) && values.SmallestSize >= SmallestPlain
            ? new WideInterval(values, hasPole)
            : new WideInterval(values, hasPole, Math.Min(low, high), high);
    }

    private static double Floor(double logHigh) => NearestToZero + Math.Min(0, logHigh);

    private static bool IsPlainSize(double size) => size is >= SmallestPlain and <= LargestPlain;

    /// <summary>Whether a zero among the results may be a value that has underflowed.</summary>
    private static bool CanUnderflow(Operation operation, in WideInterval a, in WideInterval b) => operation switch
    {
        Operation.Exp => true,
        Operation.Multiply => !a.Values.HasZero && !b.Values.HasZero,
        Operation.Divide or Operation.Power => !a.Values.HasZero,
        _ => false,
    };

    private static bool DividesByZero(Node node, in WideInterval a, in WideInterval b) => node.Operation switch
    {
        Operation.Divide => b.MayVanish,
        Operation.Log => a.MayVanish,
        Operation.Power => node.Value < 0 && a.MayVanish,
        _ => false,
    };

    private bool MayVanish => Values.HasZero && (!hasLogarithms || logLow <= Floor(logHigh));

    /// <summary>An end that has overflowed towards the inside is the largest double, not infinity.</summary>
    private static Interval Outwards(Interval values)
    {
        double low = Math.Min(values.Low, double.MaxValue);
        double high = Math.Max(values.High, double.MinValue);
        return new Interval(low - (Slack * Math.Abs(low)), high + (Slack * Math.Abs(high)), values.IsBroken);
    }
}
