using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>
/// The zeros of a long sum in one variable, on which interval arithmetic is too coarse. The grid must
/// resolve the function; each change of sign and each dip between its points is then followed down.
/// </summary>
/// <param name="function">The function.</param>
/// <param name="errorBound">A bound on its error.</param>
internal sealed class ZeroScan(Node function, Node errorBound)
{
    /// <summary>How far rounding may move a zero that a scan finds, relative to the domain.</summary>
    public const double RelativeError = 1e-13;

    // Each zero costs a bisection on the whole sum, and two expansions of it.
    private const int MostZeros = 500;

    // A minimum so far below the values on either side is a double zero, which the errors of the coefficients have moved off the axis.
    private const double DoubleZeroDepth = 1e-9;

    private readonly Tape tape = new(function, Derivative.Of(function, 0), errorBound);

    public List<double> Zeros { get; } = [];

    /// <summary>Whether the function came within its error of zero without a clear change of sign.</summary>
    public bool TouchesZero { get; private set; }

    /// <summary>Scans an ascending grid; false if there are too many zeros to list.</summary>
    public bool Run(IEnumerable<double> grid)
    {
        // The last point at which the sign was clear.
        Evaluation? previous = null;
        foreach (double x in grid)
        {
            var current = At(x);
            bool isWithinError = Math.Abs(current.Value) <= current.Error;
            if (isWithinError && current.Error > 0)
            {
                TouchesZero = true;
            }

            if (isWithinError || !double.IsFinite(current.Value))
            {
                continue;
            }

            if (previous is { } left)
            {
                SearchBetween(left, current);
            }

            if (Zeros.Count >= MostZeros)
            {
                return false;
            }

            previous = current;
        }

        return true;
    }

    private void SearchBetween(Evaluation left, Evaluation right)
    {
        if (left.IsPositive != right.IsPositive)
        {
            Zeros.Add(ZeroBetween(left.X, right.X));
            return;
        }

        int sign = Math.Sign(right.Value);
        bool turnsBackFromZero = sign * left.Slope < 0 && sign * right.Slope > 0;
        if (turnsBackFromZero)
        {
            FollowDip(left, right);
        }
    }

    /// <summary>Where |f| has a minimum between two points, it may touch zero or cross it twice.</summary>
    private void FollowDip(Evaluation left, Evaluation right)
    {
        var higher = Math.Abs(right.Value) > Math.Abs(left.Value) ? right : left;
        var bottom = At(Bisect(left.X, right.X, point => point.Slope > 0));
        if (Math.Abs(bottom.Value) <= Math.Max(bottom.Error, DoubleZeroDepth * Math.Abs(higher.Value)))
        {
            Zeros.Add(bottom.X);
            TouchesZero = true;
        }
        else if (bottom.IsPositive != higher.IsPositive)
        {
            Zeros.Add(ZeroBetween(left.X, bottom.X));
            Zeros.Add(ZeroBetween(bottom.X, right.X));
        }
    }

    private double ZeroBetween(double low, double high) => Bisect(low, high, point => point.IsPositive);

    /// <summary>Where a test changes its answer.</summary>
    private double Bisect(double low, double high, Func<Evaluation, bool> test)
    {
        bool atLow = test(At(low));
        var bracket = new Interval(low, high);
        while (!bracket.IsNarrow(ProbePoints.NearestToZero))
        {
            double middle = bracket.Split();
            bracket = test(At(middle)) == atLow ? new Interval(middle, bracket.High) : new Interval(bracket.Low, middle);
        }

        return bracket.Simplest();
    }

    private Evaluation At(double x)
    {
        var values = tape.At([x]);
        return new Evaluation(x, values[0].Value, values[1].Value, values[2].Value);
    }

    private readonly record struct Evaluation(double X, double Value, double Slope, double Error)
    {
        public bool IsPositive => Value > 0;
    }
}
