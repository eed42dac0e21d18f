using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// The range of an expression over a box. Rounding is monotone, so without outward rounding this
/// still encloses the values that doubles give. A condition is a range within [0, 1].
/// </summary>
internal readonly struct Interval(double low, double high, bool isBroken = false) : ILanes<Interval>
{
    public readonly double Low = low;
    public readonly double High = high;

    /// <summary>Whether the expression may jump, or be undefined, somewhere in the box.</summary>
    public readonly bool IsBroken = isBroken;

    // Well within the scale of 1 on which a slowly varying function turns.
    private const double WidestSampled = 0.5;

    private static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity, true);

    private static Interval Nothing => new(double.NaN, double.NaN, true);

    /// <summary>Whether the expression is undefined in all of the box.</summary>
    public bool IsEmpty => double.IsNaN(Low);

    public bool HasZero => Low <= 0 && High >= 0;

    public static implicit operator Interval(double value) => new(value, value);

    public static Interval operator +(Interval a, Interval b) => a.IsEmpty || b.IsEmpty ? Nothing : new(
        double.MaxNumber(a.Low + b.Low, double.NegativeInfinity), double.MinNumber(a.High + b.High, double.PositiveInfinity), a.IsBroken || b.IsBroken);

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator -(Interval a) => new(-a.High, -a.Low, a.IsBroken);

    public static Interval operator *(Interval a, Interval b)
    {
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
        return a.IsEmpty || b.IsEmpty
            ? Nothing
            : Hull(Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High), a.IsBroken || b.IsBroken);
    }

    public static Interval operator /(Interval a, Interval b)
    {
        if (b.HasZero)
        {
            return a * (b.Low == 0 ? new(1 / b.High, double.PositiveInfinity, true)
                : b.High == 0 ? new(double.NegativeInfinity, 1 / b.Low, true) : Everything);
        }

        var quotient = Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High, a.IsBroken || b.IsBroken);
        return quotient.IsEmpty ? a * new Interval(1 / b.High, 1 / b.Low, b.IsBroken) : quotient;
    }

    public static Interval MultiplyAdd(Interval a, Interval b, Interval c) => (a * b) + c;

    public static Interval Abs(Interval x) => x.HasZero ? new(0, Math.Max(-x.Low, x.High), x.IsBroken) : x.Low > 0 ? x : -x;

    public static Interval Sqrt(Interval x) => x.Within(0).Map(Math.Sqrt);

    public static Interval Exp(Interval x) => x.Map(Math.Exp);

    public static Interval Log(Interval x) => x.Within(0).Map(Math.Log);

    public static Interval Sin(Interval x) => x.Wave(Math.Sin, Math.PI / 2);

    public static Interval Cos(Interval x) => x.Wave(Math.Cos, 0);

    public static Interval Pow(Interval x, double exponent)
    {
        if (exponent < 0)
        {
            return 1 / Pow(x, -exponent);
        }

        x = !double.IsInteger(exponent) ? x.Within(0) : double.IsEvenInteger(exponent) ? Abs(x) : x;
        return new(Scalar.Pow(x.Low, exponent).Value, Scalar.Pow(x.High, exponent).Value, x.IsBroken);
    }

    public static Interval Pow(Interval x, Interval exponent) => exponent.Low == exponent.High ? Pow(x, exponent.Low) : Exp(exponent * Log(x));

    public static Interval Floor(Interval x) => x.Map(Math.Floor).Stepped();

    public static Interval Sign(Interval x) => x.Map(static value => Scalar.Sign(value).Value).Stepped();

    public static Interval Min(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High), a.IsBroken || b.IsBroken);

    public static Interval Max(Interval a, Interval b) => -Min(-a, -b);

    public static Interval Atan2(Interval y, Interval x) => y.HasZero && x.Low <= 0
        ? new(-Math.PI, Math.PI, true)
        : Hull(Math.Atan2(y.Low, x.Low), Math.Atan2(y.Low, x.High), Math.Atan2(y.High, x.Low), Math.Atan2(y.High, x.High), x.IsBroken || y.IsBroken);

    public static Interval Apply(Special kind, Interval x, double order = 0)
    {
        double Value(double at) => SpecialValues.Of(kind, at, order);
        var function = FunctionTable.Of(kind);
        x = x.Within(function.Domain.Least, function.Domain.Most);
        return function.Shape switch
        {
            FunctionShape.Monotone => x.Map(Value),
            FunctionShape.Even => Abs(x).Map(Value),
            FunctionShape.MonotoneBetweenPoles => x.HasPole(function, order) ? Everything : x.Map(Value),
            _ => x.High - x.Low > WidestSampled || x.HasZero || x.HasPole(function, order) ? Everything : x.Sample(Value),
        };
    }

    public static Interval Less(Interval a, Interval b) => Truth(a.High < b.Low, a.Low < b.High, a, b);

    public static Interval LessOrEqual(Interval a, Interval b) => Truth(a.High <= b.Low, a.Low <= b.High, a, b);

    public static Interval Equal(Interval a, Interval b) => And(LessOrEqual(a, b), LessOrEqual(b, a));

    public static Interval And(Interval a, Interval b) => Min(a, b);

    public static Interval Or(Interval a, Interval b) => Max(a, b);

    public static Interval Not(Interval a) => 1 - a;

    public static Interval Select(Interval condition, Interval a, Interval b) => condition.Low == 1 ? a
        : condition.High == 0 ? b
        : new(double.MinNumber(a.Low, b.Low), double.MaxNumber(a.High, b.High), true);

    /// <summary>A point inside that halves a finite interval, on a logarithmic scale if it is very wide.</summary>
    public double Split() =>
        Low < 0 && High > 0 ? 0
        : High <= 0 ? -new Interval(Math.Abs(High), -Low).SplitPositive() : SplitPositive();

    /// <summary>Whether halving is of no more use: the ends are a few doubles apart, or all but zero.</summary>
    public bool IsNarrow() => High - Low <= Math.Max(4e-16 * Math.Max(-Low, High), 1e-30);

    /// <summary>The number with the fewest decimals inside: most likely the one that the user wrote.</summary>
    public double Simplest()
    {
        double middle = Low + ((High - Low) / 2);
        for (double scale = 1; scale <= 1e22 && !HasZero; scale *= 10)
        {
            if (Math.Round(middle * scale) / scale is var rounded && rounded >= Low && rounded <= High)
            {
                return rounded;
            }
        }

        return HasZero ? 0 : middle;
    }

    private double SplitPositive() =>
        Low == 0 && High > 1e3 ? Math.Sqrt(High)
        : Low > 0 && High > 1e3 * Low ? Math.Sqrt(Low) * Math.Sqrt(High)
        : Low + ((High - Low) / 2);

    private static Interval Truth(bool always, bool possible, Interval a, Interval b) =>
        new(always && !double.IsNaN(a.Low + b.Low) ? 1 : 0, possible ? 1 : 0);

    private static Interval Hull(double a, double b, double c, double d, bool isBroken) =>
        new(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)), isBroken);

    private Interval Within(double least, double most = double.PositiveInfinity) => High < least || Low > most
        ? Nothing
        : new(Math.Max(Low, least), Math.Min(High, most), IsBroken || Low < least || High > most);

    private Interval Map(Func<double, double> monotone)
    {
        double a = monotone(Low), b = monotone(High);
        return new(Math.Min(a, b), Math.Max(a, b), IsBroken);
    }

    private bool HasPole(SpecialFunction function, double order) =>
        function.Poles(Node.Variable(0), order) is Node poles && Enclose(poles).HasZero;

    /// <summary>The range of a small expression in one variable. No tape serves: this is called while one runs.</summary>
    private Interval Enclose(Node? node) => node switch
    {
        null => default,
        { Operation: Operation.Variable } => this,
        _ => Node.Apply(node.Operation, Enclose(node.A), Enclose(node.B), Enclose(node.C), node.Value, node.Index),
    };

    /// <summary>On a box well within the scale on which a function varies, three values and a margin enclose it.</summary>
    private Interval Sample(Func<double, double> function)
    {
        double first = function(Low), middle = function(Low + ((High - Low) / 2)), last = function(High);
        var seen = Hull(first, middle, middle, last, IsBroken);
        double margin = (seen.High - seen.Low) / 2;

        // Rounding can hide a pole at an end of the box from the expression for the poles.
        bool endsAtPole = seen.IsEmpty && !double.IsNaN(middle);
        return endsAtPole ? Everything : new(seen.Low - margin, seen.High + margin, seen.IsBroken);
    }

    private Interval Stepped() => new(Low, High, IsBroken || Low != High);

    private Interval Wave(Func<double, double> wave, double crest)
    {
        if (High - Low >= Math.Tau || double.IsInfinity(Low))
        {
            return new(-1, 1, IsBroken);
        }

        var ends = Map(wave);
        return new(Passes(crest + Math.PI) ? -1 : ends.Low, Passes(crest) ? 1 : ends.High, IsBroken);
    }

    private bool Passes(double angle) => Math.Ceiling((Low - angle) / Math.Tau) <= (High - angle) / Math.Tau;
}
