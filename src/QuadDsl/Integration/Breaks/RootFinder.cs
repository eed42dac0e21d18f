using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>Finds the zeros of an expression in one variable by interval bisection, so that none is stepped over.</summary>
/// <param name="source">The expression.</param>
/// <param name="variable">Its last variable. Each method takes the values of all, and overwrites that of this one.</param>
internal sealed class RootFinder(Switch source, int variable)
{
    // Halving stops at this size, below which a square is no longer a double.
    private const double NearestToZero = 1 / Interval.Farthest;

    // A search that has not ended after so many boxes may be on an expression that is zero throughout but for rounding.
    private const int BoxesBeforeIdentityTest = 256;

    // Two places in a box that no symmetry singles out.
    private const double FirstProbe = 0.382;
    private const double SecondProbe = 0.811;

    // The running error is an estimate, so a value within so many times it counts as zero.
    private const double NoiseMargin = 8;

    // Bisection alone crosses the range of doubles in far fewer steps, and every so many steps is one.
    private const int MostNewtonSteps = 400;
    private const int StepsPerBisection = 6;

    // A residual only has to place a root a little better than a double can.
    private const double ResidualTolerance = 1e-3;

    /// <summary>The expression and its derivative.</summary>
    private readonly Tape tape = new(source.Node, Derivative.Of(source.Node, variable));

    public Switch Switch => source;

    private AccurateTape Accurate => field ??= new AccurateTape(source.Node);

    /// <summary>Appends the zeros in a finite range, with those that only touch zero first.</summary>
    /// <param name="point">The variables.</param>
    /// <param name="range">Where to look.</param>
    /// <param name="mostBoxes">The budget.</param>
    /// <param name="roots">Receives the zeros.</param>
    /// <returns>The parts of the range that the budget left undecided.</returns>
    public List<Interval> Find(double[] point, Interval range, int mostBoxes, List<double> roots)
    {
        var box = Array.ConvertAll(point, value => (Interval)value);
        List<Interval> undecided = [];

        // The search goes outwards from zero: where there are endlessly many roots, the far ones matter least.
        var pending = new PriorityQueue<Interval, double>();
        pending.Enqueue(range, 0);
        for (int boxes = 0; pending.TryDequeue(out var part, out _); boxes++)
        {
            box[variable] = part;
            var values = tape.Run<Interval>(box);
            Interval value = values[0], slope = values[1];
            bool isFlat = value.Low == value.High || (!value.IsBroken && slope.Low == 0 && slope.High == 0);
            if (!value.HasZero || isFlat)
            {
                continue;
            }

            if (!value.IsBroken && (slope.Low > 0 || slope.High < 0))
            {
                Solve(point, part, roots);
            }
            else if (part.IsNarrow(NearestToZero))
            {
                roots.Insert(0, part.Simplest());
            }
            else if (boxes > mostBoxes)
            {
                undecided.Add(part);
            }
            else if (boxes < BoxesBeforeIdentityTest || !VanishesThroughout(point, part))
            {
                double middle = part.Split();
                Enqueue(new Interval(part.Low, middle));
                Enqueue(new Interval(middle, part.High));
            }
        }

        return undecided;

        // Wide boxes go first, and near ones before far ones of the same width.
        void Enqueue(Interval part)
        {
            double distance = Math.Min(1, range.Width) + part.SmallestSize;
            pending.Enqueue(part, -Math.Min(part.Width, distance) / (distance * distance));
        }
    }

    /// <summary>Whether the expression is zero at x, to within its rounding error.</summary>
    public bool Vanishes(double[] point, double x)
    {
        point[variable] = x;
        var (value, error) = Accurate.Estimate(point, root: 0);
        return Math.Abs(value) <= NoiseMargin * error && double.IsFinite(error);
    }

    /// <summary>
    /// How far the true root lies from the double that stands for it; 0 if that is surely less than a given distance,
    /// or cannot be told.
    /// </summary>
    public double Correction(double[] point, double root, double negligible)
    {
        var (value, slope) = At(point, root);
        double error = Accurate.Estimate(point, root: 0).Error;
        if (!((Math.Abs(value) + error) > negligible * Math.Abs(slope)))
        {
            return 0;
        }

        double correction = -Accurate.Values(point, ResidualTolerance)[0].Value / slope;
        return double.IsFinite(correction) ? correction : 0;
    }

    private bool VanishesThroughout(double[] point, Interval part) =>
        Vanishes(point, double.Lerp(part.Low, part.High, FirstProbe)) && Vanishes(point, double.Lerp(part.Low, part.High, SecondProbe));

    private (double Value, double Slope) At(double[] point, double x)
    {
        point[variable] = x;
        var values = tape.At(point);
        return (values[0].Value, values[1].Value);
    }

    /// <summary>Newton's method on a bracket where the expression is monotone.</summary>
    private void Solve(double[] point, Interval bracket, List<double> roots)
    {
        double atLow = At(point, bracket.Low).Value;
        double atHigh = At(point, bracket.High).Value;
        if (atLow == 0 || atHigh == 0)
        {
            roots.Add(atLow == 0 ? bracket.Low : bracket.High);
            return;
        }

        if (!(Math.Min(atLow, atHigh) < 0 && Math.Max(atLow, atHigh) > 0))
        {
            return;
        }

        double x = bracket.Split();
        for (int step = 1; step <= MostNewtonSteps; step++)
        {
            var (value, slope) = At(point, x);
            double next = x - (value / slope);
            bracket = value < 0 == atLow < 0 ? new Interval(x, bracket.High) : new Interval(bracket.Low, x);
            if (value == 0 || (next == x && double.IsFinite(slope)) || Math.BitIncrement(bracket.Low) >= bracket.High)
            {
                break;
            }

            bool isInside = next > bracket.Low && next < bracket.High;
            x = isInside && step % StepsPerBisection != 0 ? next : bracket.Split();
        }

        roots.Add(x);
    }
}
