using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>The coordinates of straight paths as germs in t, and the volume that they sweep out.</summary>
internal static class Paths
{
    /// <summary>slope · δ, where δ = 1/t.</summary>
    public static Germ ToZero(Interval slope) => Germ.Of(slope, Growth.Of(-1));

    /// <summary>point + slope · δ.</summary>
    public static Germ ToPoint(double point, Interval slope) => point + ToZero(slope);

    /// <summary>slope · t.</summary>
    public static Germ ToInfinity(Interval slope) => Germ.Of(slope, Growth.Of(1));

    /// <summary>The volume for each unit of t on the way to a set of codimension c: δ^(c − 1) dδ is t^(−c − 1) dt.</summary>
    public static Bounds VolumeElement(int codimension) => Bounds.Of(Growth.Of(-codimension - 1));
}
