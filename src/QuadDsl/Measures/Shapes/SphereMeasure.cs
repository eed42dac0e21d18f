using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>Surface area on a sphere.</summary>
internal sealed class SphereMeasure : RoundMeasure
{
    // Doubles lie on a sphere only to rounding. Each coordinate, and the radius, may put this relative error in the squared length.
    private const double RoundingOfEach = 1e-15;

    public SphereMeasure(SphereFactor factor)
        : base(factor, factor.Radius)
    {
        if (Count < 2)
        {
            throw Invalid("a sphere needs at least two variables");
        }
    }

    public override int AxisCount => Count - 1;

    protected override Symbol Mass => SurfaceArea;

    public override (FactorMeasure Measure, Node Mass)? Normalised() =>
        (new SphereMeasure(new SphereFactor(Text, First, Count, Radius)) { IsNormalised = true }, Mass.Node);

    /// <summary>Spherical coordinates: a polar angle for each variable from the last down to the third, and then the azimuth.</summary>
    public override FactorChart Chart(ChartFrame frame)
    {
        var angles = new Axis[AxisCount];
        var coordinates = new Node[Count];
        Symbol sliceRadius = Radius;
        for (int k = 0; k < AxisCount - 1; k++)
        {
            var polar = frame.Axes[k].Symbol;
            angles[k] = new Axis(Text, Node.Zero, Node.Constant(Math.PI)) { Density = sliceRadius.Node };
            coordinates[Count - 1 - k] = (sliceRadius * Symbol.Cos(polar)).Node;
            sliceRadius *= Symbol.Sin(polar);
        }

        var azimuth = frame.Axes[^1].Symbol;
        angles[^1] = new Axis(Text, Node.Constant(-Math.PI), Node.Constant(Math.PI)) { Density = (ChartUnit * sliceRadius).Node };
        coordinates[0] = (sliceRadius * Symbol.Cos(azimuth)).Node;
        coordinates[1] = (sliceRadius * Symbol.Sin(azimuth)).Node;
        return new FactorChart(angles, coordinates);
    }

    public override double ExactCount(int degree) => PrefersAxes(degree) ? 2 * Count : 2 * Math.Pow(Gauss.NodesFor(degree), AxisCount);

    /// <summary>The last slice is a sphere in one variable: two points.</summary>
    public override FactorRule Exact(int degree)
    {
        if (PrefersAxes(degree))
        {
            return OnAxes(Radius);
        }

        var slices = Enumerable.Range(1, AxisCount).Select(k => Gegenbauer(degree, (Count - k - 2) / 2.0));
        var twoPoints = new Gauss(Nodes: [-1, 1], Weights: [0.5, 0.5]);
        return FactorRule.Tensor(Origin, [.. slices, twoPoints], scale: 1, MapFromCube);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        DrawAtDistance(uniform, point, Radius);
        return 1;
    }

    public override bool Contains(ReadOnlySpan<double> point) =>
        Math.Abs((SquaredLength(point) / (Radius * Radius)) - 1) <= RoundingOfEach * (1 + Count);

    public override void Project(Span<double> point) => ScaleTo(point, Radius);
}
