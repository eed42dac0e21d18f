using QuadDsl.Campaign;
using static System.Math;
using static QuadDsl.Campaign.Declaration;
using static QuadDsl.Campaign.Probe;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>Polygons with slivers, round shapes in many variables, and cut cells.</summary>
public sealed class ShapeTests
{
    private const int ManyVariables = 1000;

    /// <summary>The volume is then near 4e17, though 500! and the power of the radius are both out of range.</summary>
    private const double Radius = 8;

    /// <summary>The campaign has all from 3 to 130.</summary>
    public static TheoryData<int> Sides => [3, 5, 6, 7, 12, 17, 31, 50, 64, 97, 128, 130];

    /// <summary>Every two variables multiply the volume by 2π r² / n.</summary>
    private static double BallVolume => Indexed.Product(ManyVariables / 2, k => PI * Radius * Radius / (k + 1));

    [Theory]
    [MemberData(nameof(Sides))]
    public void DistanceOnARegularPolygon(int sides) => Expect.Right(RegularPolygons.WithSides(sides));

    [Fact]
    public void BallInAThousandVariables() =>
        On($"x[1..{ManyVariables}] ~ Ball({Radius})").Basis("polynomials(0)").Gives(Mass(BallVolume));

    [Fact]
    public void SphereInAThousandVariables() =>
        On($"x[1..{ManyVariables}] ~ Sphere({Radius})").Basis("polynomials(0)").Gives(Mass(BallVolume * ManyVariables / Radius));

    [Fact]
    public void CutCellsOfAnEllipsoidAddUpWithoutWarnings()
    {
        const double Side = 0.7;
        double[] semiAxes = [0.9, 0.7, 0.5];
        double[] gridCorner = [-1.01, -1.13, -0.94];
        var cell = On("x ~ Lebesgue(x0, x0 + h)", "y ~ Lebesgue(y0, y0 + h)", "z ~ Lebesgue(z0, z0 + h)")
            .Where("(x/0.9)^2 + (y/0.7)^2 + (z/0.5)^2 < 1")
            .Basis("polynomials(2)")
            .Set("h", Side);
        bool IsMet(double[] corner) => Indexed.Sum(3, k => Pow(Clamp(0, corner[k], corner[k] + Side) / semiAxes[k], 2)) < 1;
        var parts =
            from i in Enumerable.Range(0, 3)
            from j in Enumerable.Range(0, 3)
            from k in Enumerable.Range(0, 3)
            let corner = new[] { gridCorner[0] + (i * Side), gridCorner[1] + (j * Side), gridCorner[2] + (k * Side) }
            where IsMet(corner)
            select new Part(cell.Set("x0", corner[0]).Set("y0", corner[1]).Set("z0", corner[2]), [_ => 1, x => x[0] * x[0]]);

        double volume = 4 * PI / 3 * semiAxes[0] * semiAxes[1] * semiAxes[2];
        double[] expected = [volume, volume * semiAxes[0] * semiAxes[0] / 5];
        var trial = Expect.Honest(new Problem([.. parts], expected, Sizes: expected));
        Assert.InRange(trial.Error, 0, Trial.Tolerance);
        Assert.Empty(trial.Warnings);
    }
}
