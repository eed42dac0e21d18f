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
    // Up to this many variables a product rule of degree 3 is small, and its nodes are in more general position.
    private const int MostVariablesForProduct = 10;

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

    /// <summary>
    /// The whole mass.
    /// In a thousand variables it is far outside the range of doubles, unless the radius makes up for that.
    /// </summary>
    public override Node WeightUnit => IsNormalised ? Node.One : Mass.Node;

    protected bool IsNormalised { get; init; }

    protected abstract Symbol Mass { get; }

    /// <summary>The factor on a chart's densities.</summary>
    protected Symbol ChartUnit => IsNormalised ? 1 / Mass : 1;

    /// <summary>2 π^(n/2) rⁿ⁻¹ / Γ(n/2). The power of π is that of the true number: a double's rounding would be multiplied by n.</summary>
    protected Symbol SurfaceArea =>
        2 * Symbol.Pow(Symbol.Atan2(0, -1), Count / 2.0) / Symbol.Apply(Special.Gamma, Count / 2.0) * Symbol.Pow(Radius, Count - 1.0);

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

    /// <summary>The Gauss rule of mass 1 for the weight (1 − t²)^exponent on [−1, 1].</summary>
    protected static Gauss Gegenbauer(int degree, double exponent)
    {
        var rule = Gauss.Jacobi(Gauss.NodesFor(degree), exponent, exponent);
        return new Gauss(Array.ConvertAll(rule.Nodes, t => (2 * t) - 1), rule.Weights);
    }

    /// <summary>Whether to take <see cref="OnAxes"/> for a degree: it is exact, and smaller than a product of Gauss rules.</summary>
    protected bool PrefersAxes(int degree) => degree is 2 or 3 && Count > MostVariablesForProduct;

    /// <summary>
    /// The 2n points on the axes at some distance, equally weighted.
    /// By symmetry they have degree 3 if their second moments are right.
    /// </summary>
    protected FactorRule OnAxes(double distance)
    {
        var rule = FactorRule.Allocate(Origin, 2 * Count);
        Array.Fill(rule.Weights, 0.5 / Count);
        for (int i = 0; i < Count; i++)
        {
            rule.Offsets[i][2 * i] = distance;
            rule.Offsets[i][(2 * i) + 1] = -distance;
        }

        return rule;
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
