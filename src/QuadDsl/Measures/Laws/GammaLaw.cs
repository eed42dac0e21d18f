using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>
/// A density in proportion to x^(shape − 1) exp(−rate · x). Its upper tail is a normal one and then an exponential one:
/// at most exp(−t) of the mass lies where rate · x is above shape + √(2 t · shape) + t.
/// </summary>
internal sealed class GammaLaw(Symbol shape, Symbol rate) : LawDefinition
{
    public override string Requirement => "the shape and the rate must be positive";

    public override Symbol IsValid => And(IsPositive(shape), IsPositive(rate));

    public override (Symbol Lower, Symbol Upper) Support => (0, Infinity);

    public override Symbol[] Breakpoints => [.. AroundCentre(z => FromMean(z, decay: 0)), FromMean(TailDeviations, TailDecay)];

    public override (Symbol Lower, Symbol Upper)? EffectiveSupport => (0, FromMean(UnderflowDeviations, UnderflowDecay));

    public override bool HasSingularEnds => IsSingularShape(shape);

    public override Symbol Density(Symbol x) => rate * StandardDensities.Gamma(shape, rate * x);

    public override double Quantile(double probability, LawValues at) => Gamma.InvCDF(at[shape], at[rate], probability);

    private Symbol FromMean(double deviations, double decay) => (shape + (deviations * Sqrt(shape)) + decay) / rate;
}
