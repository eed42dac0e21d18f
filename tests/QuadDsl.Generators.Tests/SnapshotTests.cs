namespace QuadDsl.Generators.Tests;

/// <summary>How generated code looks. Each snapshot is also compiled and run at one point, with its gradient.</summary>
public class SnapshotTests
{
    [Fact]
    public Task PaperExample()
    {
        double psi = Math.Pow(3.75, 0.49), pole = Math.Pow(6, -0.24);
        return Snapshot(
            """
            [Measure("x ~ Normal(0, 1)")]
            [Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
            [Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
            [Basis("hermite(n, x) for n in 1..N-3")]
            [Functional("integral(psi * f)")]
            partial class S(int N);
            """,
            6,
            [2],
            [1, psi, pole, 2, 3, 2],
            [0, 0.49 * psi * 4 / 3.75, -0.24 * pole * 11 / 6, 1, 4, 9],
            whole: true);
    }

    [Fact]
    public Task IndexedVariables() => Snapshot(
        """
        [Measure("x[1..d] ~ Uniform(-1, 1)")]
        [Basis("product(1 + x[k] for k in 1..d) * polynomials(2, hyperbolic)")]
        [Basis("legendre(n, x[k]) * x[k + 1] for k in 1..d - 1 for n in 1..2")]
        partial record S(int d);
        """,
        2,
        [2, 3],
        [12, 6, 16.5],
        [7, 5, 23.5],
        whole: true);

    [Fact]
    public Task ComplexValues() => Snapshot(
        """
        [Measure("x ~ Uniform(0, 2*pi)")]
        [Basis("exp(j * n * x) for n in -p..p")]
        [Functional("integral(exp(10 * j * x) * f) + sum(diff(f, x)(k * pi) for k in 0..p) / p")]
        partial class S(int p);
        """,
        1,
        [Math.PI / 2],
        [0, -1, 1, 0, 0, 1],
        [-1, 0, 0, 0, -1, 0]);

    [Fact]
    public Task CurvedDomain() => Snapshot(
        """
        [Measure("x ~ Lebesgue(0, R)"), Measure("y ~ Lebesgue(0, sqrt(R^2 - x^2))")]
        [Let("r = sqrt(x^2 + y^2)"), Density("1 / r"), Where("R / 4 < r")]
        [Basis("x^n * y^m / gamma(n + 1) for n in 0..1 for m in 0..1 if n + m > 0")]
        [Basis("if(r < R, ln(r), 0)"), ApproximationWeight("1 + r")]
        partial class S(double R);
        """,
        6,
        [3, 4],
        [4, 3, 12, Math.Log(5)],
        [1, 1, 7, 7.0 / 25]);

    /// <summary>The members after the formula change little, so most snapshots leave them out.</summary>
    private static Task Snapshot(string source, int parameter, double[] point, double[] values, double[] slopes, bool whole = false)
    {
        var build = new Build(source);
        var formula = new Formula(build.New("S", parameter));
        Near.Equal(values, formula.Rows(point));
        Near.Equal(slopes, formula.Gradient(point, 1, 1));
        string code = build.Files["S.g.cs"];
        int start = code.IndexOf("    private readonly struct", StringComparison.Ordinal);
        int end = code.IndexOf("\n    private readonly global::QuadDsl.Space", StringComparison.Ordinal);
        return Verify(whole ? code : code[start..end]).UseDirectory("Snapshots");
    }
}
