using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>The law of x if ln x is normal, with this mean and standard deviation.</summary>
internal sealed class LogNormalLaw(Symbol mean, Symbol deviation) : LawDefinition
{
    public override string Requirement => "the mean must be finite and the standard deviation positive";

    public override Symbol IsValid => And(IsFinite(mean), IsPositive(deviation));

    public override (Symbol Lower, Symbol Upper) Support => (0, Infinity);

    public override Symbol[] Breakpoints => AroundCentre(z => Exp(mean + (z * deviation)));

    public override bool HasSingularEnds => true;

    public override Symbol Density(Symbol x) => StandardDensities.Normal((Log(x) - mean) / deviation) / (deviation * x);

    public override double Quantile(double probability, LawValues at) => LogNormal.InvCDF(at[mean], at[deviation], probability);
}
