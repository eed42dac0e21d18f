using MathNet.Numerics;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

internal sealed class PoissonLaw(Symbol mean) : DiscreteLaw
{
    public override string Requirement => "the mean must be positive";

    public override Symbol IsValid => IsPositive(mean);

    public override bool IsEndless => true;

    public override (Symbol Lower, Symbol Upper) Support
    {
        get
        {
            var spread = UnderflowDeviations * Sqrt(mean);
            return (Max(0, Floor(mean - spread)), Floor(mean + spread + UnderflowMargin));
        }
    }

    /// <summary>mean^x exp(−mean) / x!, which is a gamma density at the mean.</summary>
    public override Symbol Density(Symbol x) => StandardDensities.Gamma(x + 1, mean);

    protected override double Cumulative(double x, LawValues at) => SpecialFunctions.GammaUpperRegularized(x + 1, at[mean]);
}
