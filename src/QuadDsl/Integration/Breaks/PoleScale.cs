namespace QuadDsl.Integration;

/// <summary>The distance from a point over which a pole's expression stays much the same: the width of the peak that it makes.</summary>
internal static class PoleScale
{
    /// <summary>
    /// An expression that grows by less than this factor across a panel has no zero near enough to slow a Gauss rule
    /// much.
    /// </summary>
    public const double Change = 16;

    private const double Nearest = 1e-280;

    // The scale is found to within this factor.
    private const double Precision = 2;

    public static bool HasChanged(double atAnchor, double further) => atAnchor > 0 && Math.Abs(further) > Change * atAnchor;

    /// <summary>
    /// About the largest distance without a change, by bisection of its logarithm; infinite if there is none up to a
    /// limit.
    /// </summary>
    public static double Find(Func<double, bool> hasChanged, double limit)
    {
        if (!hasChanged(limit))
        {
            return double.PositiveInfinity;
        }

        // Most scales are near the limit, so the steps down from it start small.
        double far = limit;
        double near = limit / Precision;
        for (double step = Precision; near > Nearest && hasChanged(near); step *= step)
        {
            far = near;
            near = Math.Max(Nearest, near / step);
        }

        while (far > Precision * near)
        {
            double middle = Math.Sqrt(near) * Math.Sqrt(far);
            (near, far) = hasChanged(middle) ? (near, middle) : (middle, far);
        }

        return near;
    }
}
