using QuadDsl.Kernels;

namespace QuadDsl.Sampling;

/// <summary>A finite measure on the domain that points can be drawn from. Drawing allocates nothing.</summary>
internal abstract class PointLaw
{
    public abstract double Mass { get; }

    /// <summary>Fills some columns with independent points.</summary>
    public abstract void Draw(ref RandomStream random, Matrix points, int start, int count);
}
