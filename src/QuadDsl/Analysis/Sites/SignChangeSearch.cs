using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>Looks between probe points for a surface, in the domain or on its boundary, on which an expression changes sign.</summary>
internal sealed class SignChangeSearch(Node function, Node errorBound, Domain domain, ProbePoints probes)
{
    // A surface on the boundary has its other side outside, so some segments go on to this multiple of their length.
    private const double Overshoot = 3;

    // A crossing may lie outside the domain. So many are tried before the search gives up.
    private const int MostSegments = 32;

    // More halvings than a double has bits.
    private const int BisectionSteps = 60;

    // A segment runs inside the domain up to its crossing if it does so at both these shares of its length before it.
    private const double NearShare = 1e-6;
    private const double NearerShare = 1e-10;

    private readonly Tape tape = new(function, errorBound);

    /// <summary>Points on the surface, each with a direction into the domain.</summary>
    public IEnumerable<(double[] Point, double[] Inwards)> Crossings()
    {
        var segments = Segments().Where(segment => ClearSign(segment.From) * ClearSign(segment.To) < 0);
        foreach (var (from, to) in segments.Take(MostSegments))
        {
            double share = Bisect(from, to);
            var point = Between(from, to, share);
            var near = Between(from, to, share - NearShare);
            if (domain.Contains(near) && domain.Contains(Between(from, to, share - NearerShare)))
            {
                yield return (point, [.. near.Zip(point, (a, b) => a - b)]);
            }
        }
    }

    /// <summary>From the first probe to each other; then from each through the next and beyond.</summary>
    private IEnumerable<(double[] From, double[] To)> Segments()
    {
        var points = probes.All;
        for (int m = 1; m < points.Length; m++)
        {
            yield return (points[0], points[m]);
        }

        for (int m = 1; m < points.Length; m++)
        {
            yield return (points[m - 1], Between(points[m - 1], points[m], Overshoot));
        }
    }

    /// <summary>The share of a segment up to which the expression keeps its first sign.</summary>
    private double Bisect(double[] from, double[] to)
    {
        int sign = ClearSign(from);
        double low = 0;
        double high = 1;
        for (int step = 0; step < BisectionSteps; step++)
        {
            double middle = (low + high) / 2;
            if (sign * tape.Values(Between(from, to, middle))[0] > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>0 where the value is within its error of zero.</summary>
    private int ClearSign(double[] point)
    {
        double[] outputs = tape.Values(point);
        double value = outputs[0];
        double error = outputs[1];
        return Math.Abs(value) > error ? Math.Sign(value) : 0;
    }

    /// <summary>A coordinate that both ends share is kept exactly, since it may be an atom.</summary>
    private double[] Between(double[] from, double[] to, double share)
    {
        double[] point = [.. from.Zip(to, (a, b) => a == b ? a : double.Lerp(a, b, share))];
        domain.Project(point);
        return point;
    }
}
