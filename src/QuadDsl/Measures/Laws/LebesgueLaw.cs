using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>Length between two limits, either of which may be infinite. It alone is no probability law.</summary>
internal sealed class LebesgueLaw(Symbol lower, Symbol upper) : LawDefinition
{
    // Curved limits may meet, and then cross by a rounding error.
    private const double CrossingTolerance = 1e-14;

    public override string Requirement => HasFixedLimits
        ? "the lower limit must lie below the upper, or the domain is empty"
        : "the lower limit must not lie above the upper";

    public override Symbol IsValid => HasFixedLimits
        ? Less(lower, upper)
        : Or(Less(lower, upper), LessOrEqual(lower - upper, CrossingTolerance * Abs(lower)));

    public override (Symbol Lower, Symbol Upper) Support => (lower, upper);

    public override Symbol[] Breakpoints => [];

    public override LocationScale? AsLocationScale =>
        IsUnbounded ? null : new LocationScale(lower, Scale: upper - lower, Mass: upper - lower, Gauss.Legendre);

    private bool HasFixedLimits => lower.Node.IsConstant && upper.Node.IsConstant;

    private bool IsUnbounded => lower.Node.Is(-Infinity) || upper.Node.Is(Infinity);

    public override Symbol Density(Symbol x) => 1;

    public override double Quantile(double probability, LawValues at) => Substitute(probability, at.Lower, at.Upper).Point;

    public override double Weight(double probability, LawValues at) => Substitute(probability, at.Lower, at.Upper).Jacobian;

    /// <summary>An infinite length has no quantiles, so a change of variable from u in (0, 1) stands in for them.</summary>
    private static (double Point, double Jacobian) Substitute(double u, double from, double to)
    {
        double length = to - from;
        if (double.IsFinite(length))
        {
            return (from + (u * length), length);
        }

        if (!double.IsFinite(from) && !double.IsFinite(to))
        {
            return (double.TanPi(u - 0.5), Math.PI / Math.Pow(double.SinPi(u), 2));
        }

        double distance = u / (1 - u);
        double point = double.IsFinite(from) ? from + distance : to - distance;
        return (point, 1 / ((1 - u) * (1 - u)));
    }
}
