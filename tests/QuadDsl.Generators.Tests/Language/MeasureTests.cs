using NetTopologySuite.Geometries;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Language;
using QuadDsl.Sampling;

namespace QuadDsl.Generators.Tests.Language;

public class MeasureTests
{
    private const string Triangle = "POLYGON ((0 0, 2 0, 0 3, 0 0))";

    [Fact]
    public void EveryLawOfTheEngineCanBeDeclared()
    {
        Law[] laws = Enum.GetValues<Law>();
        string measures = string.Concat(laws.Select(law => $"Measure: x{law} ~ {law}({Arguments(law)})\n"));
        var factors = Formula.Of(measures + "Basis: 1").Declaration.Factors.Cast<LawFactor>();
        Assert.Equal(
            laws.Select(law => (law, Arguments(law))),
            factors.Select(factor => (factor.Law, string.Join(", ", factor.Arguments.Select(node => node.Value)))));

        static string Arguments(Law law) => string.Join(", ", Enumerable.Range(1, LawSignatures.Parameters(law).Length));
    }

    [Fact]
    public void VariablesAreNumberedInTheOrderOfTheMeasures()
    {
        var formula = Formula.Of(
            """
            Measure: (s, t) ~ Normal(0, 1)
            Measure: x[0..d - 1] ~ Uniform(0, t^2)
            Measure: (u, y[1..2]) ~ Exponential(1)
            Measure: z ~ Lebesgue(-h, h + x[d - 1])
            Let: h = width * y2
            Let: width = 2 * d
            Basis: z, u, x0, x[2], y[k] for k in 1..2
            """,
            "int d",
            3);
        double[] point = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        Assert.Equal(["s", "t", "x0", "x1", "x2", "u", "y1", "y2", "z"], formula.Declaration.Variables);
        Assert.Equal([9, 6, 3, 5, 7, 8], formula.Rows(point));
        Assert.Equal([-48, 53], ((LawFactor)formula.Declaration.Factors[^1]).Arguments.Select(node => Formula.Evaluate(node, point)));
    }

    [Fact]
    public void DomainsGetTheirArguments()
    {
        var factors = Formula.Of(
            """
            Measure: (a, b) ~ MultiNormal((1, r), ((1, 0.6), (0.6, r^2)))
            Measure: (c, d) ~ Simplex((0, 0), (r, 0), (0, 1/4))
            Measure: x[1..r] ~ Simplex()
            Measure: y[1..3] ~ Ball(r / 4)
            Measure: (u, v) ~ Sphere(r)
            Measure: z[1..2] ~ MultiNormal(mean, covariance)
            Measure: w[1..2] ~ Simplex(corners)
            Basis: 1
            """,
            "int r, double[] mean, double[,] covariance, double[][] corners",
            2,
            (double[])[5, 6],
            new double[,] { { 2, 1 }, { 1, 3 } },
            (double[][])[[0, 0], [7, 0], [0, 8]]).Declaration.Factors;
        Assert.Equal([1, 2], ((MultiNormalFactor)factors[0]).Mean);
        Assert.Equal([[1, 0.6], [0.6, 4]], ((MultiNormalFactor)factors[0]).Covariance);
        Assert.Equal([[0, 0], [2, 0], [0, 0.25]], ((SimplexFactor)factors[1]).Vertices);
        Assert.Equal([[0, 0], [1, 0], [0, 1]], ((SimplexFactor)factors[2]).Vertices);
        Assert.Equal((3, 0.5), (factors[3].Count, ((BallFactor)factors[3]).Radius));
        Assert.Equal(2, ((SphereFactor)factors[4]).Radius);
        Assert.Equal([[2, 1], [1, 3]], ((MultiNormalFactor)factors[5]).Covariance);
        Assert.Equal([[0, 0], [7, 0], [0, 8]], ((SimplexFactor)factors[6]).Vertices);
    }

    [Fact]
    public void APolygonIsTextOrAGeometry()
    {
        var build = new Build(
            Build.Class(
                $"Measure: (a, b) ~ Polygon('{Triangle}') ; Measure: (c, d) ~ Polygon(Known) ; "
                + "Measure: (u, v) ~ Polygon(text) ; Measure: x[1..2] ~ Polygon(shape) ; Basis: 1",
                "string? text, NetTopologySuite.Geometries.Polygon shape"),
            $$"""partial class S { const string Known = "{{Triangle}}"; }""");
        var shape = new Polygon(new([new(0, 0), new(2, 0), new(0, 3), new(0, 0)]));
        var factors = new Formula(build.New("S", Triangle, shape)).Declaration.Factors;
        Assert.Equal([3, 3, 3, 3], factors.Select(factor => ((PolygonFactor)factor).Shape.Area));
        Assert.Contains("null", Assert.Throws<InvalidProblemException>(() => new Formula(build.New("S", Triangle, null))).Message);
    }

    [Fact]
    public void SamplesComeInFourTypes()
    {
        var build = new Build(Build.Class(
            "Measure: x[1..2] ~ Samples(set) ; Measure: t ~ Samples(values) ; "
            + "Measure: (a, b) ~ Samples(table) ; Measure: (c, d) ~ Samples(rows) ; Basis: 1",
            "PointSet set, double[] values, double[,]? table, double[][] rows"));
        object?[] data =
        [
            new PointSet(2, (double[])[1, 2, 3, 4]),
            (double[])[1, 2, 3, 4],
            new double[,] { { 1, 2 }, { 3, 4 } },
            (double[][])[[1, 2], [3, 4]],
        ];
        Assert.All(
            new Formula(build.New("S", data)).Declaration.Factors,
            factor => Assert.Equal([1, 2, 3, 4], ((SamplesFactor)factor).Data.Coordinates.ToArray()));
        for (int missing = 0; missing < data.Length; missing++)
        {
            var space = build.New("S", [.. data.Select((value, i) => i == missing ? null : value)]);
            Assert.Contains("null", Assert.Throws<InvalidProblemException>(() => new Formula(space)).Message);
        }
    }

    [Fact]
    public void DensitiesConditionsAndTheWeightReachTheEngine()
    {
        var formula = Formula.Of(
            "Measure: x ~ Lebesgue(0, 9) ; Let: inside = 1 < x < r ; Density: x^2 ; Density: r ; "
            + "Where: inside and r > 0 ; Where: r < 0 ; Basis: inside ; ApproximationWeight: 1 + r * x",
            "float r",
            4f);
        Assert.Equal(
            [("x^2", 9), ("r", 4)],
            formula.Declaration.Densities.Select(density => (density.Text, Formula.Evaluate(density.Node, 3))));
        var conditions = formula.Declaration.Conditions.Select(condition => condition.Node);
        Assert.Equal([1, 0, 0, 0], conditions.SelectMany(node => new[] { Formula.Evaluate(node, 3), Formula.Evaluate(node, 5) }));
        Assert.Equal((13, false), (formula.Weight(3), formula.Declaration.HasInducedWeight));
    }

    [Fact]
    public void TheSourceAndTheParametersAreRecorded()
    {
        var build = new Build(
            Build.Class("Measure: x ~ Lebesgue(0, Width) ; Basis: polynomials(p) ; ApproximationWeight: induced", "long p, string note"),
            "partial class S { const decimal Width = 2.5m; const int Other = 1; public string Note => note; }");
        var formula = new Formula(build.New("S", 3L, ""));
        Assert.Equal(
            [new("Measure", "x ~ Lebesgue(0, Width)"), new("Basis", "polynomials(p)"), new("ApproximationWeight", "induced")],
            formula.Declaration.Sources);
        Assert.Equal([new("p", 3), new("Width", 2.5)], formula.Declaration.Parameters);
        Assert.Equal((1, true), (formula.Weight(2), formula.Declaration.HasInducedWeight));
    }
}
