using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Sampling;

/// <summary>A law of one continuous variable, drawn through its inverse distribution function.</summary>
internal sealed class LineLaw(LineSampler quantiles) : PointLaw
{
    public override double Mass => quantiles.Mass;

    public LineSampler Quantiles => quantiles;

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        var drawn = points.Row(0).Slice(start, count);
        random.Fill(drawn);
        quantiles.Map(drawn);
    }
}
