using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>What a ball and a sphere about the origin share.</summary>
internal abstract class RoundMeasure : FactorMeasure
{
    protected RoundMeasure(Factor factor, double radius)
        : base(factor) => Radius = radius > 0 && double.IsFinite(radius) ? radius : throw Invalid($"the radius must be positive, but is {QuadDsl.Text.Of(radius)}");

    public double Radius { get; }

    public override void Enclose(Interval[] box) => Enclose(box, _ => new(-Radius, Radius));

    public override IEnumerable<Node> Boundary() =>
        [Enumerable.Range(First, Count).Aggregate((Symbol)(Radius * Radius), (left, i) => left - Symbol.Pow(Node.Variable(i).Symbol, 2)).Node];

    protected double Area => 2 * Math.Pow(Math.PI, Count / 2.0) / SpecialFunctions.Gamma(Count / 2.0) * Math.Pow(Radius, Count - 1);

    /// <summary>The Gauss rule for the weight (1 − t²)^exponent on [−1, 1].</summary>
    protected static Gauss Slices(int degree, double exponent)
    {
        var rule = Gauss.Jacobi((degree / 2) + 1, exponent, exponent);
        return new(Array.ConvertAll(rule.Nodes, t => (2 * t) - 1), Array.ConvertAll(rule.Weights, w => w * Math.Pow(2, (2 * exponent) + 1)));
    }

    /// <summary>Takes each coordinate as a share of the half-chord that the earlier ones leave.</summary>
    protected void Slice(Span<double> t)
    {
        double chord = Radius;
        foreach (ref double share in t)
        {
            (share, chord) = (share * chord, chord * Math.Sqrt((1 - share) * (1 + share)));
        }
    }

    protected double SquaredLength(ReadOnlySpan<double> point) => Vectors.Dot(point.Slice(First, Count), point.Slice(First, Count));

    /// <summary>Scales this factor's part of a point to a length.</summary>
    public void Stretch(Span<double> point, double length)
    {
        double scale = length / Math.Sqrt(SquaredLength(point));
        foreach (ref double x in point.Slice(First, Count))
        {
            x *= scale;
        }
    }

    protected void DrawDirection(ReadOnlySpan<double> uniform, Span<double> point, double length)
    {
        for (int i = 0; i < Count; i++)
        {
            point[First + i] = Normal.InvCDF(0, 1, uniform[i]);
        }

        Stretch(point, length);
    }
}

/// <summary>Volume on a ball.</summary>
internal sealed class BallMeasure(BallFactor factor) : RoundMeasure(factor, factor.Radius)
{
    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        var result = new Axis[Count];
        Symbol chord = Radius;
        for (int k = 0; k < Count; k++)
        {
            result[k] = new(Text, (-chord).Node, chord.Node);
            chord = Symbol.Sqrt(Symbol.Abs((chord - axes[k].Symbol) * (chord + axes[k].Symbol)));
        }

        return (result, axes);
    }

    public override FactorRule Exact(int degree) =>
        FactorRule.Tensor(Origin, [.. Enumerable.Range(1, Count).Select(k => Slices(degree, (Count - k) / 2.0))], Math.Pow(Radius, Count), Slice);

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        DrawDirection(uniform, point, Radius * Math.Pow(uniform[Count], 1.0 / Count));
        return Area * Radius / Count;
    }

    public override bool Contains(ReadOnlySpan<double> point) => SquaredLength(point) <= Radius * Radius;
}

/// <summary>Surface area on a sphere.</summary>
internal sealed class SphereMeasure(SphereFactor factor) : RoundMeasure(factor, factor.Radius)
{
    public override int AxisCount => Count > 1 ? Count - 1 : throw Invalid("a sphere needs at least two variables");

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        var (result, coordinates) = (new Axis[Count - 1], new Node[Count]);
        Symbol chord = Radius;
        for (int k = 0; k < Count - 2; chord *= Symbol.Sin(axes[k++].Symbol))
        {
            result[k] = new(Text, Node.Zero, Node.Constant(Math.PI)) { Density = chord.Node };
            coordinates[Count - 1 - k] = (chord * Symbol.Cos(axes[k].Symbol)).Node;
        }

        result[^1] = new(Text, Node.Constant(-Math.PI), Node.Constant(Math.PI)) { Density = chord.Node };
        (coordinates[0], coordinates[1]) = ((chord * Symbol.Cos(axes[^1].Symbol)).Node, (chord * Symbol.Sin(axes[^1].Symbol)).Node);
        return (result, coordinates);
    }

    public override double ExactCount(int degree) => 2 * Math.Pow((degree / 2) + 1, AxisCount);

    public override FactorRule Exact(int degree) => FactorRule.Tensor(
        Origin, [.. Enumerable.Range(1, AxisCount).Select(k => Slices(degree, (Count - k - 2) / 2.0)), new([-1, 1], [1, 1])], Math.Pow(Radius, Count - 1), Slice);

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        DrawDirection(uniform, point, Radius);
        return Area;
    }

    public override bool Contains(ReadOnlySpan<double> point) => Math.Abs((SquaredLength(point) / (Radius * Radius)) - 1) <= 1e-15 * (1 + Count);
}
