using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;
using static QuadDsl.Measures.StandardDensities;

namespace QuadDsl.Measures;

/// <summary>Student's t. With infinitely many degrees of freedom it is the normal law.</summary>
internal sealed class StudentTLaw(Symbol location, Symbol scale, Symbol freedom) : LawDefinition
{
    public override string Requirement => "the location must be finite, and the scale and degrees of freedom positive";

    public override Symbol IsValid => And(IsFinite(location), And(IsPositive(scale), Less(0, freedom)));

    public override (Symbol Lower, Symbol Upper) Support => (-Infinity, Infinity);

    public override Symbol[] Breakpoints => AroundCentre(z => location + (z * scale));

    public override (Symbol Lower, Symbol Upper)? EffectiveSupport => AsNormal?.EffectiveSupport;

    private NormalLaw? AsNormal => freedom.Node.Is(Infinity) ? new NormalLaw(location, scale) : null;

    public override Symbol Density(Symbol x)
    {
        if (AsNormal is { } normal)
        {
            return normal.Density(x);
        }

        // ln(Γ((ν + 1)/2) / (Γ(ν/2) √(ν/2))), by Stirling's formula, so that nothing large cancels.
        var remainders = StirlingRemainder((freedom + 1) / 2) - StirlingRemainder(freedom / 2);
        var logRatio = remainders + (freedom / 2 * LogOnePlus(1 / freedom)) - 0.5;
        var peak = Exp(logRatio) / (Math.Sqrt(Math.Tau) * scale);
        var z = (x - location) / scale;
        return peak * Exp(-(freedom + 1) / 2 * LogOnePlus(Pow(z, 2) / freedom));
    }

    public override double Quantile(double probability, LawValues at) =>
        StudentT.InvCDF(at[location], at[scale], at[freedom], probability);
}
