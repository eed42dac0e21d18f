using System.Numerics.Tensors;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Polynomials;

/// <summary>
/// The discretised Stieltjes procedure (Gautschi, 1982): the recurrence for weighted points of one variable. A polynomial
/// is held as its values times the roots of the weights, so orthonormal polynomials are orthonormal vectors. Each is x
/// times the one before, less its parts along the last two.
/// </summary>
internal static class Stieltjes
{
    // What is left of x · p[n] below this share of the part that was removed is rounding noise: the points have no higher degree.
    private const double Cancellation = 1e-14;

    /// <summary>The recurrence, up to the degree wanted or the highest that the points can tell from lower ones.</summary>
    /// <param name="points">The points.</param>
    /// <param name="remainders">What each point loses by being a double.</param>
    /// <param name="roots">The square roots of the weights.</param>
    /// <param name="degree">The degree wanted.</param>
    public static Recurrence Fit(ReadOnlySpan<double> points, ReadOnlySpan<double> remainders, ReadOnlySpan<double> roots, int degree)
    {
        double[] current = roots.ToArray();
        List<double> a = [];
        List<double> b = [Norms.Normalise(current)];
        double centre = Mean(points, current);
        var x = new double[points.Length];
        for (int m = 0; m < x.Length; m++)
        {
            x[m] = points[m] - centre + remainders[m];
        }

        int highest = CountDistinct(points, current, most: degree + 1) - 1;
        var previous = new double[x.Length];
        var next = new double[x.Length];
        for (int n = 0; n < highest; n++)
        {
            TensorPrimitives.Multiply(x, current, next);
            Vectors.AddScaled(next, n == 0 ? 0 : -b[n], previous);
            double shift = Vectors.Dot(next, current);
            Vectors.AddScaled(next, -shift, current);
            double length = Norms.Normalise(next);
            if (!(length > Cancellation * Math.Abs(shift)))
            {
                break;
            }

            a.Add(shift);
            b.Add(length);
            (previous, current, next) = (current, next, previous);
        }

        return new Recurrence(centre, [.. a], [.. b]);
    }

    /// <summary>The mean of the points, given roots of weights that add up to 1.</summary>
    private static double Mean(ReadOnlySpan<double> points, double[] roots)
    {
        double mean = 0;
        for (int m = 0; m < points.Length; m++)
        {
            mean += roots[m] * roots[m] * points[m];
        }

        return mean;
    }

    /// <summary>The number of distinct points that have weight, counted no further than <paramref name="most"/>.</summary>
    private static int CountDistinct(ReadOnlySpan<double> points, double[] roots, int most)
    {
        HashSet<double> distinct = [];
        for (int m = 0; m < points.Length && distinct.Count < most; m++)
        {
            if (roots[m] != 0)
            {
                distinct.Add(points[m]);
            }
        }

        return distinct.Count;
    }
}
