using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>
/// Orthonormal polynomials of one variable, by their three-term recurrence
/// b[n+1] p[n+1] = (x − Centre − a[n]) p[n] − b[n] p[n−1], with p[0] = 1 / b[0].
/// </summary>
internal sealed class Recurrence(double centre, double[] a, double[] b)
{
    // Bisection ends at neighbouring doubles. Only a node at zero would take longer, and this puts it within 1e-36 of the range.
    private const int MostBisections = 120;

    private readonly double[] inverse = Array.ConvertAll(b, value => 1 / value);

    /// <summary>What x is measured from, so that a narrow measure far from zero keeps its digits.</summary>
    public double Centre => centre;

    /// <summary>The highest degree; lower than was asked for if the measure has too few points.</summary>
    public int Degree => b.Length - 1;

    /// <summary>The total mass of the measure.</summary>
    public double Mass => b[0] * b[0];

    /// <summary>The polynomials for the weight (1 − x)^α (1 + x)^β on [−1, 1], scaled to the given mass.</summary>
    public static Recurrence Jacobi(int degree, double alpha, double beta, double mass)
    {
        var a = new double[degree + 1];
        var b = new double[degree + 1];
        a[0] = (beta - alpha) / (alpha + beta + 2);
        b[0] = Math.Sqrt(mass);
        for (int n = 1; n <= degree; n++)
        {
            double s = (2 * n) + alpha + beta;

            // For n = 1 the quotient is 1, but reads 0/0 if α + β = −1.
            double ratio = n == 1 ? 1 : (n + alpha + beta) / (s - 1);
            a[n] = ((beta * beta) - (alpha * alpha)) / (s * (s + 2));
            b[n] = Math.Sqrt(4 * n * (n + alpha) * (n + beta) * ratio / (s * s * (s + 1)));
        }

        return new Recurrence(centre: 0, a, b);
    }

    /// <summary>The polynomials for the standard normal law.</summary>
    public static Recurrence Hermite(int degree) =>
        new(centre: 0, a: new double[degree + 1], b: [1, .. Enumerable.Range(1, degree).Select(n => Math.Sqrt(n))]);

    /// <summary>Chebyshev polynomials of the second kind for an interval. One of no length is given the length 4.</summary>
    public static Recurrence Chebyshev(int degree, double lower, double upper)
    {
        double quarter = upper > lower ? (upper - lower) / 4 : 1;
        return new Recurrence((lower + upper) / 2, a: new double[degree], b: [1, .. Enumerable.Repeat(quarter, degree)]);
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
            // There is no p[−1]: p[0] stands in for it, with the coefficient 0.
            var previous = values[Math.Max(n - 1, 0)];
            var current = values[n];
            var next = values[n + 1];
            T shift = a[n];
            T previousCoefficient = n == 0 ? 0 : -b[n];
            T scale = inverse[n + 1];
            for (int c = 0; c < next.Length; c++)
            {
                next[c] = T.MultiplyAdd(x[c] - shift, current[c], previousCoefficient * previous[c]) * scale;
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
            var previous = slopes[Math.Max(n - 1, 0)];
            var current = slopes[n];
            var next = slopes[n + 1];
            var value = values[n];
            for (int c = 0; c < next.Length; c++)
            {
                next[c] = (((x[c] - a[n]) * current[c]) + (change[c] * value[c]) - (b[n] * previous[c])) * inverse[n + 1];
            }
        }
    }

    /// <summary>
    /// Turns the derivatives of order − 1 of all the polynomials at some points, less the centre, into those of an
    /// order.
    /// </summary>
    public Matrix NextDerivatives(ReadOnlySpan<double> x, Matrix lower, int order)
    {
        var next = new Matrix(lower.Rows, x.Length);
        for (int n = 0; n < Degree; n++)
        {
            for (int m = 0; m < x.Length; m++)
            {
                double previous = n == 0 ? 0 : b[n] * next[n - 1, m];
                next[n + 1, m] = (((x[m] - a[n]) * next[n, m]) + (order * lower[n, m]) - previous) * inverse[n + 1];
            }
        }

        return next;
    }

    /// <summary>
    /// The Gauss rule with at most <see cref="Degree"/> nodes, which are given less <see cref="Centre"/>. They are the
    /// eigenvalues of the Jacobi matrix, found by bisection on Sturm's count (Barth, Martin and Wilkinson, 1967).
    /// A weight is 1 / Σ p[n]², which keeps its digits however small it is.
    /// </summary>
    public (double[] Nodes, double[] Weights) Gauss(int count)
    {
        var nodes = new double[count];
        var weights = new double[count];
        double gershgorinBound = Enumerable.Range(0, count).Max(n => Math.Abs(a[n]) + (n > 0 ? b[n] : 0) + b[n + 1]);
        for (int k = 0; k < count; k++)
        {
            double below = k > 0 ? nodes[k - 1] : -gershgorinBound;
            nodes[k] = Eigenvalue(k, count, below, gershgorinBound);
            weights[k] = 1 / SumOfSquares(nodes[k], count);
        }

        return (nodes, weights);
    }

    /// <summary>The eigenvalue that has <paramref name="index"/> others below it, given a bracket.</summary>
    private double Eigenvalue(int index, int count, double low, double high)
    {
        double middle = (low + high) / 2;
        for (int step = 0; step < MostBisections && low < middle && middle < high; step++)
        {
            if (EigenvaluesBelow(middle, count) > index)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }

            middle = (low + high) / 2;
        }

        return middle;
    }

    /// <summary>Sturm's count: the number of negative pivots when x is subtracted from the diagonal.</summary>
    private int EigenvaluesBelow(double x, int count)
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

    /// <summary>Σ p[n](x)² over the first <paramref name="count"/> polynomials.</summary>
    private double SumOfSquares(double x, int count)
    {
        double sum = 0;
        double previous = 0;
        double current = inverse[0];
        for (int n = 0; n < count; n++)
        {
            sum += current * current;
            double next = (((x - a[n]) * current) - (b[n] * previous)) * inverse[n + 1];
            previous = current;
            current = next;
        }

        return sum;
    }
}
