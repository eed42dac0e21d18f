using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>
/// Orthonormal polynomials of one variable, by their three-term recurrence
/// b[n+1] p[n+1] = (x − Centre − a[n]) p[n] − b[n] p[n−1], with p[0] = 1 / b[0].
/// </summary>
internal sealed class Recurrence(double centre, double[] a, double[] b)
{
    private readonly double[] inverse = Array.ConvertAll(b, value => 1 / value);

    public double Centre => centre;

    /// <summary>The highest degree; lower than was asked for if the measure has too few points.</summary>
    public int Degree => b.Length - 1;

    /// <summary>The total mass of the measure.</summary>
    public double Mass => b[0] * b[0];

    /// <summary>The polynomials for the weight (1 − x)^α (1 + x)^β on [−1, 1], scaled to the given mass.</summary>
    public static Recurrence Jacobi(int degree, double alpha, double beta, double mass)
    {
        double[] a = new double[degree + 1], b = new double[degree + 1];
        (a[0], b[0]) = ((beta - alpha) / (alpha + beta + 2), Math.Sqrt(mass));
        for (int n = 1; n <= degree; n++)
        {
            double s = (2 * n) + alpha + beta, ratio = n == 1 ? 1 : (n + alpha + beta) / (s - 1);
            a[n] = ((beta * beta) - (alpha * alpha)) / (s * (s + 2));
            b[n] = Math.Sqrt(4 * n * (n + alpha) * (n + beta) * ratio / (s * s * (s + 1)));
        }

        return new(0, a, b);
    }

    /// <summary>Chebyshev polynomials of the second kind for an interval.</summary>
    public static Recurrence Chebyshev(int degree, double lower, double upper) =>
        new((lower + upper) / 2, new double[degree], [1, .. Enumerable.Repeat(upper > lower ? (upper - lower) / 4 : 1, degree)]);

    /// <summary>The Stieltjes procedure on weighted points.</summary>
    /// <param name="points">The points.</param>
    /// <param name="remainders">What each point loses by being a double; may be empty.</param>
    /// <param name="roots">The square roots of the weights.</param>
    /// <param name="degree">The degree wanted.</param>
    public static Recurrence Fit(ReadOnlySpan<double> points, ReadOnlySpan<double> remainders, ReadOnlySpan<double> roots, int degree)
    {
        double[] now = roots.ToArray(), before = new double[now.Length], next = new double[now.Length], x = new double[now.Length];
        List<double> a = [], b = [Norms.Normalise(now)];
        double centre = 0;
        HashSet<double> distinct = [];
        for (int m = 0; m < x.Length; m++)
        {
            centre += now[m] * now[m] * points[m];
            _ = now[m] != 0 && distinct.Count <= degree && distinct.Add(points[m]);
        }

        for (int m = 0; m < x.Length; m++)
        {
            x[m] = points[m] - centre + (remainders.IsEmpty ? 0 : remainders[m]);
        }

        for (int n = 0; n < Math.Min(degree, distinct.Count - 1); n++)
        {
            TensorPrimitives.Multiply(x, now, next);
            Vectors.AddScaled(next, n == 0 ? 0 : -b[n], before);
            double shift = Vectors.Dot(next, now);
            Vectors.AddScaled(next, -shift, now);
            double length = Norms.Normalise(next);
            if (!(length > 1e-14 * Math.Abs(shift)))
            {
                break;
            }

            a.Add(shift);
            b.Add(length);
            (before, now, next) = (now, next, before);
        }

        return new(centre, [.. a], [.. b]);
    }

    /// <summary>Writes p[0] to p[degree] into consecutive rows.</summary>
    /// <param name="x">The points, less <see cref="Centre"/>.</param>
    /// <param name="values">The rows to fill.</param>
    /// <param name="degree">The highest degree to write.</param>
    /// <param name="first">The value to give p[0]; the others are scaled alike.</param>
    public void Evaluate<T>(ReadOnlySpan<T> x, Rows<T> values, int degree, double first)
        where T : struct, ILanes<T>
    {
        values[0].Fill(first);
        for (int n = 0; n < degree; n++)
        {
            Span<T> before = values[Math.Max(n - 1, 0)], now = values[n], next = values[n + 1];
            T shift = a[n], back = n == 0 ? 0 : -b[n], scale = inverse[n + 1];
            for (int c = 0; c < next.Length; c++)
            {
                next[c] = T.MultiplyAdd(x[c] - shift, now[c], back * before[c]) * scale;
            }
        }
    }

    /// <summary>Writes the derivatives of the rows that <see cref="Evaluate"/> wrote, as x moves by <paramref name="change"/>.</summary>
    public void Differentiate<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> change, Rows<T> values, Rows<T> slopes, int degree)
        where T : struct, ILanes<T>
    {
        slopes[0].Fill(0);
        for (int n = 0; n < degree; n++)
        {
            Span<T> before = slopes[Math.Max(n - 1, 0)], now = slopes[n], next = slopes[n + 1], value = values[n];
            for (int c = 0; c < next.Length; c++)
            {
                next[c] = (((x[c] - a[n]) * now[c]) + (change[c] * value[c]) - (b[n] * before[c])) * inverse[n + 1];
            }
        }
    }

    /// <summary>The Gauss rule with at most <see cref="Degree"/> nodes, which are given less <see cref="Centre"/>.</summary>
    public (double[] Nodes, double[] Weights) Gauss(int count)
    {
        double[] nodes = new double[count], weights = new double[count];
        double bound = Enumerable.Range(0, count).Max(n => Math.Abs(a[n]) + (n > 0 ? b[n] : 0) + b[n + 1]);
        for (int k = 0; k < count; k++)
        {
            double low = k > 0 ? nodes[k - 1] : -bound, high = bound, x = (low + high) / 2;
            for (int step = 0; step < 120 && x > low && x < high; step++, x = (low + high) / 2)
            {
                (low, high) = NodesBelow(x, count) > k ? (low, x) : (x, high);
            }

            double before = 0, now = inverse[0], christoffel = 0;
            for (int n = 0; n < count; n++)
            {
                christoffel += now * now;
                (before, now) = (now, (((x - a[n]) * now) - (b[n] * before)) * inverse[n + 1]);
            }

            (nodes[k], weights[k]) = (x, 1 / christoffel);
        }

        return (nodes, weights);
    }

    /// <summary>Sturm's count of the eigenvalues of the Jacobi matrix below x.</summary>
    private int NodesBelow(double x, int count)
    {
        int below = 0;
        double pivot = double.PositiveInfinity;
        for (int n = 0; n < count; n++)
        {
            pivot = a[n] - x - (b[n] * (b[n] / pivot));
            below += pivot < 0 ? 1 : 0;
        }

        return below;
    }
}
