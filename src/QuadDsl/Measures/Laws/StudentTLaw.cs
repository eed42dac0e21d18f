using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;
using static QuadDsl.Measures.StandardDensities;

namespace QuadDsl.Measures;

/// <summary>Student's t. With infinitely many degrees of freedom it is the normal law.</summary>
internal sealed class StudentTLaw(Symbol location, Symbol scale, Symbol freedom) : LawDefinition
{
    // Newton's method on the logarithms converges in a few steps, to all the digits that a random point needs.
    private const int MostNewtonSteps = 60;
    private const double QuantileTolerance = 1e-10;

    // With more degrees of freedom, the law is normal to that tolerance.
    private const double NormalFrom = 1e12;

    public override string Requirement => "the location must be finite, and the scale and degrees of freedom positive";

    public override Symbol IsValid => And(IsFinite(location), And(IsPositive(scale), Less(0, freedom)));

    public override (Symbol Lower, Symbol Upper) Support => (-Infinity, Infinity);

    public override Symbol[] Breakpoints => AroundCentre(z => location + (z * scale));

    public override (Symbol Lower, Symbol Upper)? EffectiveSupport => AsNormal?.EffectiveSupport;

    public override LocationScale? AsLocationScale => freedom.Node.IsConstant
        ? new LocationScale(location, scale, Mass: 1, StandardRule, StandardArguments: [0, 1, freedom]) { MomentLimit = freedom.Node.Value }
        : null;

    private NormalLaw? AsNormal => freedom.Node.Is(Infinity) ? new NormalLaw(location, scale) : null;

    public override Symbol Density(Symbol x)
    {
        if (AsNormal is { } normal)
        {
            return normal.Density(x);
        }

        // ln(Γ((ν + 1)/2) / (Γ(ν/2) √(ν/2))), by Stirling's formula, so that nothing large cancels.
        var remainders = StirlingRemainder((freedom + 1) / 2) - StirlingRemainder(freedom / 2);
        var logRatio = remainders + (freedom / 2 * Apply(Special.Log1p, 1 / freedom)) - 0.5;
        var peak = Exp(logRatio) / (Math.Sqrt(Math.Tau) * scale);
        var z = (x - location) / scale;
        return peak * Exp(-(freedom + 1) / 2 * Apply(Special.Log1p, Pow(z, 2) / freedom));
    }

    public override double Quantile(double probability, LawValues at)
    {
        double z = at[freedom] > NormalFrom
            ? MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability)
            : Math.Sign(probability - 0.5) * UpperQuantile(Math.Min(probability, 1 - probability), at[freedom]);
        return at[location] + (at[scale] * z);
    }

    /// <summary>
    /// The point beyond which a share of the standard law lies. The logarithm of the tail is concave in ln z, so Newton's
    /// method converges from any start. MathNet's own search fails in the tails.
    /// </summary>
    private static double UpperQuantile(double tail, double freedom)
    {
        double z = -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, tail);
        for (int step = 0; step < MostNewtonSteps && z > 0; step++)
        {
            double beyond = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (z * z))) / 2;
            double change = Math.Log(beyond / tail) * beyond / (z * StudentT.PDF(0, 1, freedom, z));
            if (!double.IsFinite(change) || Math.Abs(change) < QuantileTolerance)
            {
                break;
            }

            z *= Math.Exp(change);
        }

        return z;
    }

    private Gauss StandardRule(int count) => AsNormal is null ? Gauss.Student(count, freedom.Node.Value) : Gauss.Hermite(count);
}
