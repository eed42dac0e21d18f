using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>A density in proportion to x^(a − 1) (1 − x)^(b − 1) on (0, 1).</summary>
internal sealed class BetaLaw(Symbol a, Symbol b) : LawDefinition
{
    // With one shape small and the other large, the mass clings to an end, and decays as exp(−(a + b) · distance).
    // Standard deviations do not reach to the end of such a tail. At this exponent it is down to 2e-22.
    private const double EndDecay = 50;

    public override string Requirement => "both shapes must be positive";

    public override Symbol IsValid => And(IsPositive(a), IsPositive(b));

    public override (Symbol Lower, Symbol Upper) Support => (0, 1);

    public override Symbol[] Breakpoints
    {
        get
        {
            var mean = a / (a + b);
            var deviation = Sqrt(a * b / (a + b + 1)) / (a + b);
            var endLayer = EndDecay / (a + b);
            return [.. AroundCentre(z => mean + (z * deviation)), 1 - endLayer, endLayer];
        }
    }

    public override bool HasSingularEnds => IsSingularShape(a) || IsSingularShape(b);

    public override Symbol Density(Symbol x) => StandardDensities.Beta(a, b, x);

    public override double Quantile(double probability, LawValues at) => Beta.InvCDF(at[a], at[b], probability);
}
