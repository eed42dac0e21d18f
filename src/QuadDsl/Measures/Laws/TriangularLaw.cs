using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

internal sealed class TriangularLaw(Symbol lower, Symbol upper, Symbol mode) : LawDefinition
{
    public override string Requirement => "the order is lower end, upper end, mode, with the mode between the ends";

    public override Symbol IsValid => And(IsPositive(upper - lower), IsBetween(mode, lower, upper));

    public override (Symbol Lower, Symbol Upper) Support => (lower, upper);

    public override Symbol[] Breakpoints => [];

    public override Symbol[] Kinks => [mode];

    public override Symbol Density(Symbol x)
    {
        var peak = 2 / (upper - lower);
        var rising = (x - lower) / (mode - lower);
        var falling = (upper - x) / (upper - mode);
        return peak * Select(Less(x, mode), rising, falling);
    }

    public override double Quantile(double probability, LawValues at) => Triangular.InvCDF(at[lower], at[upper], at[mode], probability);
}
