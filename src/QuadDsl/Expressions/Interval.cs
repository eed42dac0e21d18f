using System.Globalization;

namespace QuadDsl.Expressions;

/// <summary>
/// The range of an expression over a box. Rounding is monotone, so without outward rounding this
/// still encloses the values that doubles give. A condition is a range within [0, 1].
/// </summary>
internal readonly partial struct Interval(double low, double high, bool isBroken = false)
{
    /// <summary>How far out anything is sought. Squares stay finite up to here.</summary>
    public const double Farthest = 1e150;

    // Ends this near, relative to their size, are a few doubles apart.
    private const double FewDoubles = 4e-16;

    // A range whose ends differ by more than this factor is halved on a logarithmic scale.
    private const double WideRatio = 1e3;

    // A double has at most this many significant decimals.
    private const int MostDecimals = 17;

    public readonly double Low = low;
    public readonly double High = high;

    /// <summary>Whether the expression may jump, or be undefined, somewhere in the box.</summary>
    public readonly bool IsBroken = isBroken;

    public static Interval Reachable => new(-Farthest, Farthest);

    public static Interval Nothing => new(double.NaN, double.NaN, isBroken: true);

    /// <summary>Whether the expression is undefined in all of the box.</summary>
    public bool IsEmpty => double.IsNaN(Low);

    public bool HasZero => Low <= 0 && High >= 0;

    public double Width => High - Low;

    public double LargestSize => Math.Max(Math.Abs(Low), Math.Abs(High));

    public double SmallestSize => HasZero ? 0 : Math.Min(Math.Abs(Low), Math.Abs(High));

    /// <summary>The point that is nearest to zero.</summary>
    public double NearestToZero => Math.Max(Low, Math.Min(0, High));

    /// <summary>The two ranges of what is larger than some size.</summary>
    public static Interval[] Beyond(double size) => [new(-Farthest, -size), new(size, Farthest)];

    /// <summary>Joins the ranges that touch.</summary>
    public static List<Interval> Union(IEnumerable<Interval> ranges)
    {
        List<Interval> joined = [];
        foreach (var range in ranges.OrderBy(range => range.Low))
        {
            if (joined.Count > 0 && range.Low <= joined[^1].High)
            {
                joined[^1] = joined[^1].Join(range);
            }
            else
            {
                joined.Add(range);
            }
        }

        return joined;
    }

    /// <summary>What two ranges have in common. An end of the other that is NaN does not restrict.</summary>
    public Interval Meet(Interval other)
    {
        double from = Math.Max(Low, double.IsNaN(other.Low) ? Low : other.Low);
        double to = Math.Min(High, double.IsNaN(other.High) ? High : other.High);
        return from <= to ? new Interval(from, to, IsBroken) : Nothing;
    }

    /// <summary>The smallest range that holds both.</summary>
    public Interval Join(Interval other) =>
        new(double.MinNumber(Low, other.Low), double.MaxNumber(High, other.High), IsBroken || other.IsBroken);

    /// <summary>A point inside that halves a finite interval, on a logarithmic scale if it is very wide.</summary>
    public double Split()
    {
        if (Low < 0 && High > 0)
        {
            return 0;
        }

        double near = SmallestSize;
        double far = LargestSize;
        if (far <= WideRatio * (near == 0 ? 1 : near))
        {
            return Low + (Width / 2);
        }

        return Math.CopySign(Math.Sqrt(near == 0 ? 1 : near) * Math.Sqrt(far), Low + High);
    }

    /// <summary>Whether halving is of no more use: the ends are a few doubles apart, or nearer than some floor.</summary>
    public bool IsNarrow(double floor) => Width <= Math.Max(FewDoubles * LargestSize, floor);

    /// <summary>The number with the fewest decimals inside: most likely the one that the user wrote.</summary>
    public double Simplest()
    {
        double middle = Low + (Width / 2);
        for (int decimals = 1; decimals <= MostDecimals && !HasZero; decimals++)
        {
            string digits = middle.ToString($"E{decimals - 1}", CultureInfo.InvariantCulture);
            double rounded = double.Parse(digits, CultureInfo.InvariantCulture);
            if (rounded >= Low && rounded <= High)
            {
                return rounded;
            }
        }

        return HasZero ? 0 : middle;
    }

    /// <summary>Cuts a range that keeps away from zero into pieces whose ends differ by at most a factor.</summary>
    public IEnumerable<Interval> GeometricPieces(double ratio)
    {
        List<Interval> pieces = [];
        double near = SmallestSize;
        while (near > 0 && near * ratio < LargestSize)
        {
            pieces.Add(High > 0 ? new Interval(near, near * ratio) : new Interval(-near * ratio, -near));
            near *= ratio;
        }

        pieces.Add(near == 0 ? this : High > 0 ? new Interval(near, High) : new Interval(Low, -near));
        return pieces;
    }
}
