using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

internal sealed class DiscreteUniformLaw(Symbol lower, Symbol upper) : DiscreteLaw
{
    public override string Requirement => "the ends must be whole numbers, in ascending order";

    public override Symbol IsValid => And(And(IsWhole(lower), IsWhole(upper)), LessOrEqual(lower, upper));

    public override bool IsEndless => false;

    public override (Symbol Lower, Symbol Upper) Support => (lower, upper);

    public override Symbol Density(Symbol x) => 1 / (upper - lower + 1);

    protected override double Cumulative(double x, LawValues at) => (x - at[lower] + 1) / (at[upper] - at[lower] + 1);
}
