using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>Volume on a ball.</summary>
internal sealed class BallMeasure(BallFactor factor) : RoundMeasure(factor, factor.Radius)
{
    /// <summary>A direction, and a distance.</summary>
    public override int UniformCount => Count + 1;

    /// <summary>The user's own variables, each across the slice that the earlier ones leave.</summary>
    public override FactorChart Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        var slices = new Axis[Count];
        Symbol sliceRadius = Radius;
        for (int k = 0; k < Count; k++)
        {
            slices[k] = new Axis(Text, (-sliceRadius).Node, sliceRadius.Node);

            // At the rim, rounding may make this difference of squares negative.
            var x = axes[k].Symbol;
            sliceRadius = Symbol.Sqrt(Symbol.Abs((sliceRadius - x) * (sliceRadius + x)));
        }

        return new FactorChart(slices, Coordinates: axes);
    }

    /// <summary>The slice across the k-th variable is a ball in Count − k variables, whose volume is the weight.</summary>
    public override FactorRule Exact(int degree)
    {
        Gauss[] rules = [.. Enumerable.Range(1, Count).Select(k => Gegenbauer(degree, (Count - k) / 2.0))];
        return FactorRule.Tensor(Origin, rules, Math.Pow(Radius, Count), MapFromCube);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        double distance = Radius * Math.Pow(uniform[Count], 1.0 / Count);
        DrawAtDistance(uniform, point, distance);
        return SurfaceArea * Radius / Count;
    }

    public override bool Contains(ReadOnlySpan<double> point) => SquaredLength(point) <= Radius * Radius;
}
