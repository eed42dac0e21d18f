using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>Volume on a ball.</summary>
internal sealed class BallMeasure(BallFactor factor) : RoundMeasure(factor, factor.Radius)
{
    /// <summary>A direction, and a distance.</summary>
    public override int UniformCount => Count + 1;

    protected override Symbol Mass => SurfaceArea * Radius / Count;

    public override (FactorMeasure Measure, Node Mass)? Normalised() => (new BallMeasure(factor) { IsNormalised = true }, Mass.Node);

    public override double ExactCount(int degree) => PrefersAxes(degree) ? 2 * Count : base.ExactCount(degree);

    /// <summary>The user's own variables, each across the slice that the earlier ones leave.</summary>
    public override FactorChart Chart(ChartFrame frame)
    {
        var slices = new Axis[Count];
        Symbol sliceRadius = Radius;
        for (int k = 0; k < Count; k++)
        {
            slices[k] = new Axis(Text, (-sliceRadius).Node, sliceRadius.Node) { Density = k == 0 ? ChartUnit.Node : Node.One };

            // At the rim, rounding may make this difference of squares negative.
            var x = frame.Axes[k].Symbol;
            sliceRadius = Symbol.Sqrt(Symbol.Abs((sliceRadius - x) * (sliceRadius + x)));
        }

        return new FactorChart(slices, Coordinates: frame.Axes);
    }

    /// <summary>The slice across the k-th variable is a ball in Count − k variables, whose volume is the weight.</summary>
    public override FactorRule Exact(int degree)
    {
        if (PrefersAxes(degree))
        {
            return OnAxes(Radius * Math.Sqrt(Count / (Count + 2.0)));
        }

        Gauss[] rules = [.. Enumerable.Range(1, Count).Select(k => Gegenbauer(degree, (Count - k) / 2.0))];
        return FactorRule.Tensor(Origin, rules, scale: 1, MapFromCube);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        double distance = Radius * Math.Pow(uniform[Count], 1.0 / Count);
        DrawAtDistance(uniform, point, distance);
        return 1;
    }

    public override bool Contains(ReadOnlySpan<double> point) => SquaredLength(point) <= Radius * Radius;
}
