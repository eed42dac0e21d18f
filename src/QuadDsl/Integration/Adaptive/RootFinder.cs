using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>Finds the zeros of an expression in one variable by interval bisection, so that none is stepped over.</summary>
internal sealed class RootFinder(Switch source, int variable)
{
    private const int MostBoxes = 20_000;

    /// <summary>The expression and its derivative.</summary>
    private readonly Tape tape = new(source.Node, Derivative.Of(source.Node, variable));

    public Switch Switch => source;

    /// <summary>Appends the zeros in a finite range, with those that only touch zero first.</summary>
    /// <param name="point">Values of the earlier variables; the entry for this one is overwritten.</param>
    /// <param name="range">Where to look.</param>
    /// <param name="roots">Receives the zeros.</param>
    /// <returns>Whether the whole range was decided. If not, the zeros where the sign changes across a small box are still found.</returns>
    public bool Find(double[] point, Interval range, List<double> roots)
    {
        var box = Array.ConvertAll(point, value => (Interval)value);
        var pending = new PriorityQueue<Interval, double>();
        pending.Enqueue(range, 0);
        int boxes = 0;
        for (; pending.TryDequeue(out var part, out _); boxes++)
        {
            box[variable] = part;
            var values = tape.Run<Interval>(box);
            Interval value = values[0], slope = values[1];
            if (!value.HasZero || value.Low == value.High || (!value.IsBroken && slope.Low == 0 && slope.High == 0))
            {
                continue;
            }

            if (boxes > MostBoxes || (!value.IsBroken && (slope.Low > 0 || slope.High < 0)))
            {
                Solve(point, part, roots);
            }
            else if (part.IsNarrow())
            {
                roots.Insert(0, part.Simplest());
            }
            else if (boxes < 256 || !(Vanishes(point, double.Lerp(part.Low, part.High, 0.382)) && Vanishes(point, double.Lerp(part.Low, part.High, 0.811))))
            {
                // Wide boxes near the origin go first, in case there are too many zeros to find.
                double middle = part.Split(), nearness = 1 + Interval.Abs(part).Low;
                pending.Enqueue(new(part.Low, middle), -Math.Min(middle - part.Low, nearness) / (nearness * nearness));
                pending.Enqueue(new(middle, part.High), -Math.Min(part.High - middle, nearness) / (nearness * nearness));
            }
        }

        return boxes <= MostBoxes;
    }

    /// <summary>Whether the expression is zero at x, to within its rounding error.</summary>
    public bool Vanishes(double[] point, double x)
    {
        point[variable] = x;
        return tape.Run<Anchored>(Array.ConvertAll(point, value => Anchored.At(value)))[0].Value == 0;
    }

    public (double Value, double Slope) At(double[] point, double x)
    {
        point[variable] = x;
        var values = tape.At(point);
        return (values[0].Value, values[1].Value);
    }

    /// <summary>Newton's method, kept inside a bracket.</summary>
    private void Solve(double[] point, Interval bracket, List<double> roots)
    {
        double low = At(point, bracket.Low).Value, high = At(point, bracket.High).Value;
        if (!(Math.Min(low, high) <= 0 && Math.Max(low, high) >= 0))
        {
            return;
        }

        double x = low == 0 ? bracket.Low : high == 0 ? bracket.High : bracket.Split();
        for (int step = 0; step < 400; step++)
        {
            var (value, slope) = At(point, x);
            double next = x - (value / slope);
            bracket = value < 0 == low < 0 ? new(x, bracket.High) : new(bracket.Low, x);
            if (value == 0 || (next == x && double.IsFinite(slope)) || Math.BitIncrement(bracket.Low) >= bracket.High)
            {
                break;
            }

            x = next > bracket.Low && next < bracket.High && step % 6 != 5 ? next : bracket.Split();
        }

        roots.Add(x);
    }
}
