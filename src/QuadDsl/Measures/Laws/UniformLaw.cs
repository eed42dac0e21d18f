using QuadDsl.CodeModel;

namespace QuadDsl.Measures;

internal sealed class UniformLaw(Symbol lower, Symbol upper) : LawDefinition
{
    public override string Requirement => "the ends must be finite, with the lower below the upper";

    public override Symbol IsValid => IsPositive(upper - lower);

    public override (Symbol Lower, Symbol Upper) Support => (lower, upper);

    public override Symbol[] Breakpoints => [];

    public override LocationScale AsLocationScale => new(lower, Scale: upper - lower, Mass: 1, Gauss.Legendre);

    public override Symbol Density(Symbol x) => 1 / (upper - lower);

    public override double Quantile(double probability, LawValues at) => at[lower] + (probability * (at[upper] - at[lower]));
}
