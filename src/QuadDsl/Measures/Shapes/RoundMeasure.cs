using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>
/// What a ball and a sphere about the origin share. A slice of either, across the first variable, is a smaller one
/// in the other variables. So their Gauss rules are products of Gauss–Gegenbauer rules (Stroud, 1971).
/// </summary>
internal abstract class RoundMeasure : FactorMeasure
{
    protected RoundMeasure(Factor factor, double radius)
        : base(factor)
    {
        if (radius <= 0 || !double.IsFinite(radius))
        {
            throw Invalid($"the radius must be positive, but is {QuadDsl.Text.Of(radius)}");
        }

        Radius = radius;
    }

    public double Radius { get; }

    protected double SurfaceArea => 2 * Math.Pow(Math.PI, Count / 2.0) / SpecialFunctions.Gamma(Count / 2.0) * Math.Pow(Radius, Count - 1);

    public override void Enclose(Interval[] box) => Enclose(box, _ => new Interval(-Radius, Radius));

    public override IEnumerable<Node> Boundary()
    {
        Symbol slack = Radius * Radius;
        for (int i = 0; i < Count; i++)
        {
            slack -= Symbol.Pow(Node.Variable(First + i).Symbol, 2);
        }

        return [slack.Node];
    }

    /// <summary>The Gauss rule for the weight (1 − t²)^exponent on [−1, 1].</summary>
    protected static Gauss Gegenbauer(int degree, double exponent)
    {
        var rule = Gauss.Jacobi(Gauss.NodesFor(degree), exponent, exponent);
        double jacobian = Math.Pow(2, (2 * exponent) + 1);
        return new Gauss(Array.ConvertAll(rule.Nodes, t => (2 * t) - 1), Array.ConvertAll(rule.Weights, weight => weight * jacobian));
    }

    /// <summary>Maps the cube [−1, 1]ⁿ onto the ball: each coordinate is a share of the radius that the earlier ones leave.</summary>
    protected void MapFromCube(Span<double> point)
    {
        double sliceRadius = Radius;
        for (int i = 0; i < point.Length; i++)
        {
            double share = point[i];
            point[i] = share * sliceRadius;
            sliceRadius *= Math.Sqrt((1 - share) * (1 + share));
        }
    }

    /// <summary>That of this factor's part of a point.</summary>
    protected double SquaredLength(ReadOnlySpan<double> point)
    {
        var own = point.Slice(First, Count);
        return Vectors.Dot(own, own);
    }

    /// <summary>Scales this factor's part of a point to a length.</summary>
    protected void ScaleTo(Span<double> point, double length)
    {
        double scale = length / Math.Sqrt(SquaredLength(point));
        foreach (ref double x in point.Slice(First, Count))
        {
            x *= scale;
        }
    }

    /// <summary>Draws a point at a given distance from the origin. Independent normal variables favour no direction.</summary>
    protected void DrawAtDistance(ReadOnlySpan<double> uniform, Span<double> point, double distance)
    {
        for (int i = 0; i < Count; i++)
        {
            point[First + i] = Normal.InvCDF(0, 1, uniform[i]);
        }

        ScaleTo(point, distance);
    }
}
