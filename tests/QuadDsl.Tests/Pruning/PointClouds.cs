using MathNet.Numerics.Distributions;
using QuadDsl.Kernels;
using QuadDsl.Tests.Kernels;

namespace QuadDsl.Tests.Pruning;

/// <summary>Point sets in the plane that are hard for one basis or another.</summary>
internal static class PointClouds
{
    public static string[] Kinds { get; } =
    [
        "uniform", "normal", "log-normal", "cauchy", "sorted", "grid", "clusters", "map", "scales", "circle", "line",
        "cross", "hyperbola", "outlier", "duplicates", "one point",
        "zero weights", "wide weights", "tiny weights", "gaussian weights",
    ];

    public static PointSet Of(string kind, int count, Random random)
    {
        double[] points = new double[2 * count], weights = new double[count];
        int side = (int)Math.Sqrt(count) + 1;
        for (int i = 0; i < count; i++)
        {
            double u = (2 * random.NextDouble()) - 1;
            double v = (2 * random.NextDouble()) - 1;
            double g = Normal.Sample(random, 0, 1);
            double h = Normal.Sample(random, 0, 1);
            (points[2 * i], points[(2 * i) + 1]) = kind switch
            {
                "normal" => (g, (0.9 * g) + (0.3 * h)),
                "log-normal" => (Math.Exp(2 * g), Math.Exp(h)),
                "cauchy" => (double.TanPi(u / 2), double.TanPi(v / 2)),
                "sorted" => ((2.0 * i / count) - 1, v),
                "grid" => ((i / side) - (side / 2), (i % side) - (side / 2)),
                "clusters" => ((3L * i / count) + (1e-6 * g), (3L * i / count % 2) + (1e-3 * h)),
                "map" => (500_000 + (30 * u), 5_400_000 + (20 * v)),
                "scales" => (1e-20 * u, 1e25 * g),
                "circle" => (double.CosPi(u), double.SinPi(u)),
                "line" => (u, 2 * u),
                "cross" => i % 2 == 0 ? (u, 1e-5 * v) : (1e-5 * u, v),
                "hyperbola" => (Math.Exp(g), Math.Exp(-g)),
                "outlier" => i == count / 2 ? (1e9, -1e7) : (u, v),
                "duplicates" => (Math.Round(u), Math.Round(v)),
                "one point" => (0.3, 0),
                "gaussian weights" => (14 * u, 14 * v),
                _ => (u, v),
            };
            weights[i] = kind switch
            {
                "zero weights" => i < count / 2 || (h > 0 && i < count - 1) ? 0 : 1,
                "wide weights" => Math.Pow(10, 300 * Math.Clamp(g / 3, -1, 1)),
                "tiny weights" => 1e-300,
                "gaussian weights" => Math.Exp(-98 * ((u * u) + (v * v))),
                _ => 1.0 / count,
            };
        }

        return new PointSet(2, points, weights);
    }

    /// <summary>The largest error in a moment of pᵢ(x) qⱼ(y), i + j ≤ degree, relative to the input's Σ |w f|.</summary>
    public static double Error(PointSet input, PrunedRule result, int degree, Func<int, double, double> p, Func<int, double, double> q)
    {
        double[] points = input.Coordinates.ToArray(), weights = new double[input.Count];
        foreach (var (i, index) in result.Indices.Index())
        {
            Assert.Equal(points.AsSpan(2 * (int)index, 2), result.Rule.Node(i));
            weights[index] = result.Rule.Weights[i];
        }

        Matrix x = TestTables.Of(degree + 1, input.Count, (i, m) => p(i, points[2 * m]));
        Matrix y = TestTables.Of(degree + 1, input.Count, (j, m) => q(j, points[(2 * m) + 1]));
        Matrix Products(int i) => TestTables.Of(degree + 1 - i, input.Count, (j, m) => x[i, m] * y[j, m]);
        return Enumerable.Range(0, degree + 1).Max(i => Products(i).MomentError(input.Weights.ToArray(), weights));
    }

    public static double MonomialError(PointSet input, PrunedRule result, int degree) => Error(input, result, degree, Power, Power);

    private static double Power(int k, double x) => Math.Pow(x, k);
}
