using System.Diagnostics;

namespace QuadDsl.Benchmarks;

/// <summary>
/// Node counts beside those of Xiao and Gimbutas (2010), "A numerical algorithm for the construction of efficient quadrature
/// rules in two and higher dimensions".
/// </summary>
internal sealed partial class MinimalCounts : IComparison
{
    private const int Effort = 16;

    private static readonly (int Variables, int Degree, int Published)[] Tables =
        [(2, 5, 7), (2, 10, 25), (2, 15, 49), (2, 20, 79), (3, 5, 14), (3, 8, 44), (3, 10, 74)];

    public string Name => "minimal";

    public IEnumerable<Figure> Measure()
    {
        foreach (var (variables, degree, published) in Tables)
        {
            var (usual, usualTime) = Find(variables, degree, new());
            bool enough = usual.Count < published || usual.Count <= usual.EstimatedLeastCount;
            var (best, bestTime) = enough ? (usual, usualTime) : Find(variables, degree, new() { Effort = Effort });
            string shape = variables == 2 ? "Triangle" : "Tetrahedron";
            yield return new Figure(
                $"{shape}, degree {degree}, N = {best.Evidence.Dimension}, estimate {best.EstimatedLeastCount}",
                $"{usual.Count} in {usualTime:F1} s" + (enough ? "" : $"; at effort {Effort}, {best.Count} in {bestTime:F1} s"),
                $"{published}",
                $"{best.Count - published:+0;−0;equal}",
                $"≤ {published}",
                best.Count <= published);
        }
    }

    private static (QuadratureRule Rule, double Seconds) Find(int variables, int degree, QuadratureOptions options)
    {
        var clock = Stopwatch.StartNew();
        return (Quadrature.Minimal(new Simplex(variables, degree), options), clock.Elapsed.TotalSeconds);
    }

    [Measure("x[1..D] ~ Simplex()")]
    [Basis("polynomials(Degree)")]
    private sealed partial class Simplex(int D, int Degree);
}
