using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>
/// The zeros of a long sum in one variable, on which interval arithmetic is too coarse. The grid must
/// resolve the function; each change of sign and each dip between its points is then followed down.
/// </summary>
/// <param name="function">The function.</param>
/// <param name="blur">A bound on its error.</param>
internal sealed class ZeroScan(Node function, Node blur)
{
    private const int MostZeros = 500;

    private readonly Tape tape = new(function, Derivative.Of(function, 0), blur);

    public List<double> Zeros { get; } = [];

    /// <summary>Whether the function came within its error of zero without a clear change of sign.</summary>
    public bool Grazes { get; private set; }

    /// <summary>Scans an ascending grid; false if there are too many zeros to list.</summary>
    public bool Run(IEnumerable<double> grid)
    {
        (double X, double Value, double Slope)? last = null;
        foreach (double x in grid.TakeWhile(_ => Zeros.Count < MostZeros))
        {
            var (value, slope, error) = At(x);
            Grazes |= error > 0 && Math.Abs(value) <= error;
            if (!double.IsFinite(value) || Math.Abs(value) <= error)
            {
                continue;
            }

            if (last is var (before, earlier, earlierSlope))
            {
                if (value > 0 != earlier > 0)
                {
                    Zeros.Add(Bisect(before, x, 0));
                }
                else if (Math.Sign(value) * earlierSlope < 0 && Math.Sign(value) * slope > 0)
                {
                    FollowDip(before, x, Math.Abs(value) > Math.Abs(earlier) ? value : earlier);
                }
            }

            last = (x, value, slope);
        }

        return Zeros.Count < MostZeros;
    }

    private void FollowDip(double from, double to, double rim)
    {
        double bottom = Bisect(from, to, 1);
        var (value, _, error) = At(bottom);
        if (Math.Abs(value) <= Math.Max(error, 1e-9 * Math.Abs(rim)))
        {
            Zeros.Add(bottom);
            Grazes = true;
        }
        else if (value > 0 != rim > 0)
        {
            Zeros.AddRange(Bisect(from, bottom, 0), Bisect(bottom, to, 0));
        }
    }

    private (double Value, double Slope, double Error) At(double x) => tape.At([x]) is var values ? (values[0].Value, values[1].Value, values[2].Value) : default;

    /// <summary>Where the function (0) or its slope (1) changes sign.</summary>
    private double Bisect(double low, double high, int output)
    {
        bool first = tape.At([low])[output].Value > 0;
        var bracket = new Interval(low, high);
        while (!bracket.IsNarrow() && bracket.Split() is var middle)
        {
            bracket = tape.At([middle])[output].Value > 0 == first ? new(middle, bracket.High) : new(bracket.Low, middle);
        }

        return bracket.Simplest();
    }
}
