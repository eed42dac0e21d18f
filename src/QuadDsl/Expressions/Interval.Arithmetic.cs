using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <content>The operations of the language on ranges.</content>
internal readonly partial struct Interval : ILanes<Interval>
{
    // Well within the scale of 1 on which a slowly varying function turns.
    private const double WidestSampled = 0.5;

    private static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity, isBroken: true);

    public static implicit operator Interval(double value) => new(value, value);

    public static Interval operator +(Interval a, Interval b)
    {
        if (a.IsEmpty || b.IsEmpty)
        {
            return Nothing;
        }

        // ∞ − ∞ could be anything.
        double low = double.MaxNumber(a.Low + b.Low, double.NegativeInfinity);
        double high = double.MinNumber(a.High + b.High, double.PositiveInfinity);
        return new Interval(low, high, a.IsBroken || b.IsBroken);
    }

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
            return a * b.ReciprocalThroughZero();
        }

        var quotient = Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High, a.IsBroken || b.IsBroken);
        return quotient.IsEmpty ? a * new Interval(1 / b.High, 1 / b.Low, b.IsBroken) : quotient;
    }

    public static Interval MultiplyAdd(Interval a, Interval b, Interval c) => (a * b) + c;

    public static Interval Abs(Interval x) => x.IsEmpty ? x : new(x.SmallestSize, x.LargestSize, x.IsBroken);

    public static Interval Sqrt(Interval x) => x.Within(0).Map(Math.Sqrt);

    public static Interval Exp(Interval x) => x.Map(Math.Exp);

    public static Interval Log(Interval x) => x.Within(0).Map(Math.Log);

    public static Interval Sin(Interval x) => x.Wave(Math.Sin, crest: Math.PI / 2);

    public static Interval Cos(Interval x) => x.Wave(Math.Cos, crest: 0);

    public static Interval Pow(Interval x, double exponent)
    {
        if (exponent < 0)
        {
            return 1 / Pow(x, -exponent);
        }

        x = double.IsEvenInteger(exponent) ? Abs(x) : x;
        x = double.IsInteger(exponent) ? x : x.Within(0);
        return new Interval(Scalar.Pow(x.Low, exponent).Value, Scalar.Pow(x.High, exponent).Value, x.IsBroken);
    }

    public static Interval Pow(Interval x, Interval exponent) =>
        exponent.Low == exponent.High ? Pow(x, exponent.Low) : Exp(exponent * Log(x));

    public static Interval Floor(Interval x) => x.Map(Math.Floor).Stepped();

    public static Interval Sign(Interval x) => x.Map(static value => Scalar.Sign(value).Value).Stepped();

    public static Interval Min(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High), a.IsBroken || b.IsBroken);

    public static Interval Max(Interval a, Interval b) => -Min(-a, -b);

    public static Interval Atan2(Interval y, Interval x)
    {
        if (y.HasZero && x.Low <= 0)
        {
            return new Interval(-Math.PI, Math.PI, isBroken: true);
        }

        bool isBroken = x.IsBroken || y.IsBroken;
        return Hull(Math.Atan2(y.Low, x.Low), Math.Atan2(y.Low, x.High), Math.Atan2(y.High, x.Low), Math.Atan2(y.High, x.High), isBroken);
    }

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
            _ => x.IsEmpty ? x : x.SlowlyVarying(function, order, Value),
        };
    }

    public static Interval Less(Interval a, Interval b) => Truth(a.High < b.Low, a.Low < b.High, a, b);

    public static Interval LessOrEqual(Interval a, Interval b) => Truth(a.High <= b.Low, a.Low <= b.High, a, b);

    public static Interval Equal(Interval a, Interval b) => And(LessOrEqual(a, b), LessOrEqual(b, a));

    public static Interval And(Interval a, Interval b) => Min(a, b);

    public static Interval Or(Interval a, Interval b) => Max(a, b);

    public static Interval Not(Interval a) => 1 - a;

    public static Interval Select(Interval condition, Interval a, Interval b)
    {
        if (condition.Low == 1 || condition.High == 0)
        {
            return condition.Low == 1 ? a : b;
        }

        return new Interval(double.MinNumber(a.Low, b.Low), double.MaxNumber(a.High, b.High), isBroken: true);
    }

    private static Interval Truth(bool always, bool possible, Interval a, Interval b) =>
        new(always && !double.IsNaN(a.Low + b.Low) ? 1 : 0, possible ? 1 : 0);

    private static Interval Hull(double a, double b, double c, double d, bool isBroken) =>
        new(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)), isBroken);

    private Interval ReciprocalThroughZero() => (Low, High) switch
    {
        (0, _) => new Interval(1 / Math.Abs(High), double.PositiveInfinity, isBroken: true),
        (_, 0) => new Interval(double.NegativeInfinity, 1 / Low, isBroken: true),
        _ => Everything,
    };

    private Interval SlowlyVarying(SpecialFunction function, double order, Func<double, double> value)
    {
        var (firstTurn, lastTurn) = function.Turns(order);
        bool holdsTurn = Low < lastTurn && High > firstTurn;
        if (Low >= 0 && (!holdsTurn || firstTurn == lastTurn))
        {
            var monotone = holdsTurn ? Map(value).Join(value(firstTurn)) : Map(value);
            if (!double.IsNaN(value(Low) + value(High)))
            {
                return monotone;
            }
        }

        if (Width <= WidestSampled && !HasZero && !HasPole(function, order))
        {
            return Sample(value);
        }

        double bound = function.Bound(order);
        return double.IsFinite(bound) ? new Interval(-bound, bound, IsBroken) : Everything;
    }

    private bool HasPole(SpecialFunction function, double order) =>
        function.Poles(Node.Variable(0), order) is Node poles && Graph.Evaluate(poles, this).HasZero;

    /// <summary>On a box well within the scale on which a function varies, three values and a margin enclose it.</summary>
    private Interval Sample(Func<double, double> function)
    {
        double middle = function(Low + (Width / 2));
        var seen = Hull(function(Low), middle, middle, function(High), IsBroken);
        double margin = seen.Width / 2;

        // Rounding can hide a pole at an end of the box from the expression for the poles.
        bool endsAtPole = seen.IsEmpty && !double.IsNaN(middle);
        return endsAtPole ? Everything : new Interval(seen.Low - margin, seen.High + margin, seen.IsBroken);
    }

    private Interval Within(double least, double most = double.PositiveInfinity) => High < least || Low > most
        ? Nothing
        : new Interval(Math.Max(Low, least), Math.Min(High, most), IsBroken || Low < least || High > most);

    private Interval Map(Func<double, double> monotone)
    {
        double a = monotone(Low);
        double b = monotone(High);
        return new Interval(Math.Min(a, b), Math.Max(a, b), IsBroken);
    }

    private Interval Stepped() => new(Low, High, IsBroken || Low != High);

    private Interval Wave(Func<double, double> wave, double crest)
    {
        if (Width >= Math.Tau || double.IsInfinity(Low))
        {
            return new Interval(-1, 1, IsBroken);
        }

        var ends = Map(wave);
        return new Interval(Passes(crest + Math.PI) ? -1 : ends.Low, Passes(crest) ? 1 : ends.High, IsBroken);
    }

    private bool Passes(double angle) => Math.Ceiling((Low - angle) / Math.Tau) <= (High - angle) / Math.Tau;
}
