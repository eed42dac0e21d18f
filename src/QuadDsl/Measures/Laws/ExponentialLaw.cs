using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

internal sealed class ExponentialLaw(Symbol rate) : LawDefinition
{
    // exp(−t) underflows from t = 745 on.
    private const double FarthestDecay = 750;

    public override string Requirement => "the rate must be positive";

    public override Symbol IsValid => IsPositive(rate);

    public override (Symbol Lower, Symbol Upper) Support => (0, Infinity);

    public override Symbol[] Breakpoints => [BulkDecay / rate, TailDecay / rate];

    public override (Symbol Lower, Symbol Upper)? EffectiveSupport => (0, FarthestDecay / rate);

    public override Symbol Density(Symbol x) => rate * Exp(-rate * x);

    public override double Quantile(double probability, LawValues at) => Exponential.InvCDF(at[rate], probability);
}
