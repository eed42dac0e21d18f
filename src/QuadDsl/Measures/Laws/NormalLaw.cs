using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

internal sealed class NormalLaw(Symbol mean, Symbol deviation) : LawDefinition
{
    /// <summary>The least whole z at which exp(−z²/2) underflows.</summary>
    public const double FarthestDeviations = 39;

    public override string Requirement => "the mean must be finite and the standard deviation positive";

    public override Symbol IsValid => And(IsFinite(mean), IsPositive(deviation));

    public override (Symbol Lower, Symbol Upper) Support => (-Infinity, Infinity);

    public override Symbol[] Breakpoints => AroundCentre(z => mean + (z * deviation));

    public override (Symbol Lower, Symbol Upper)? EffectiveSupport =>
        (mean - (FarthestDeviations * deviation), mean + (FarthestDeviations * deviation));

    public override LocationScale AsLocationScale => new(mean, deviation, Mass: 1, Gauss.Hermite, StandardArguments: [0, 1]);

    public override Symbol Density(Symbol x) => StandardDensities.Normal((x - mean) / deviation) / deviation;

    public override double Quantile(double probability, LawValues at) => Normal.InvCDF(at[mean], at[deviation], probability);
}
