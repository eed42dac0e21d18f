namespace QuadDsl.Campaign;

/// <summary>A measure of one variable whose support includes (0, 1), and which can be declared on any axis.</summary>
/// <param name="Measure">Its text.</param>
/// <param name="CanShift">Whether it has a location.</param>
/// <param name="IsLength">Whether its mass grows with the scale, as no probability's does.</param>
/// <param name="Density">What it is multiplied by, as an expression in the standard variable.</param>
internal sealed record RandomLaw(
    Func<Axis, string> Measure, bool CanShift = true, bool IsLength = false, Func<string, string>? Density = null)
{
    public static RandomLaw Choose(Draw draw, bool mustShift)
    {
        // Multiples of 1/16 take a dyadic shift without rounding.
        var lower = draw.Named(draw.Whole(-16, 0) / 16.0);
        var upper = draw.Named(draw.Whole(16, 32) / 16.0);
        var middle = draw.Named(draw.Whole(1, 15) / 16.0);
        var width = draw.Named(draw.Whole(4, 24) / 16.0);
        var shape = draw.Named(draw.Whole(12, 48) / 16.0);
        RandomLaw[] laws =
        [
            new(x => $"Lebesgue({x.Place(lower)}, {x.Place(upper)})", IsLength: true),
            new(x => $"Uniform({x.Place(lower)}, {x.Place(upper)})"),
            new(x => $"Triangular({x.Place(lower)}, {x.Place(upper)}, {x.Place(middle)})"),
            new(x => $"Normal({x.Place(middle)}, {x.Length(width)})"),
            new(x => $"StudentT({x.Place(middle)}, {x.Length(width)}, 12)"),
            new(x => $"Gamma({shape}, 1/({x.Length(width)}))", CanShift: false),
            new(x => $"Weibull({shape}, {x.Length(width)})", CanShift: false),
            new(x => $"Lebesgue({x.Place(lower)}, inf)", IsLength: true, Density: u => $"exp(-{u}/{width})"),
            new(_ => "Lebesgue(-inf, inf)", IsLength: true, Density: u => $"exp(-(({u} - {middle})/{width})^2)"),
        ];
        return draw.OneOf(Array.FindAll(laws, law => law.CanShift || !mustShift));
    }
}
