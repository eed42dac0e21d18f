using QuadDsl.Declarations;

namespace QuadDsl.Cli.Output;

/// <summary>What a summary says of the mass. A rule's weights sum to it only if the rule integrates a constant exactly.</summary>
internal static class MassText
{
    /// <summary>The digits that the default tolerance vouches for.</summary>
    private const int Digits = 12;

    /// <summary>The digits of a double. A logarithm spends some of them on the exponent of its number.</summary>
    private const int DigitsOfLogarithm = 14;

    /// <summary>Whether the functional is <c>integral(f)</c>.</summary>
    public static bool IsPlainIntegral(Space space) =>
        space.Declaration is { PointValues: [], Integrals: [{ Derivative: [] } only] } && only.Real.Is(1) && only.Imaginary.Is(0);

    /// <summary>Whether a declared function, or the factor of some polynomials, is a constant other than 0.</summary>
    public static bool HasConstant(Space space)
    {
        var rows = space.Evaluator.TraceBasis(space.Declaration);
        return space.Declaration.Terms.Exists(term => IsConstant(term) && !IsZero(term));

        bool IsConstant(Term term) => rows.Skip(term.Row).Take(term.Parts).All(row => row.IsConstant);

        bool IsZero(Term term) => rows.Skip(term.Row).Take(term.Parts).All(row => row.Is(0));
    }

    /// <summary>The sum of the weights under its true name; empty if it overflows.</summary>
    public static string OfWeights(QuadratureRule rule, bool isMass)
    {
        var sum = rule.IntegrateComplex(_ => 1);
        if (!double.IsFinite(sum.Magnitude))
        {
            return "";
        }

        string imaginary = sum.Imaginary == 0 ? "" : $" {(sum.Imaginary < 0 ? '-' : '+')} {Text.Of(Math.Abs(sum.Imaginary), Digits)}i";
        return $"{(isMass ? "mass" : "sum of weights")} {Text.Of(sum.Real, Digits)}{imaginary}";
    }

    /// <summary>The number that has this natural logarithm, such as 3.2e-4217, with the digits that the logarithm holds.</summary>
    public static string FromLogarithm(double logarithm)
    {
        double plain = Math.Exp(logarithm);
        if (double.IsNormal(plain))
        {
            return Text.Of(plain, Digits);
        }

        double decades = logarithm / Math.Log(10);
        double digits = DigitsOfLogarithm - Math.Ceiling(Math.Log10(Math.Abs(decades)));
        if (!(digits >= 1))
        {
            return $"exp({Text.Of(logarithm, DigitsOfLogarithm)})";
        }

        long exponent = (long)Math.Floor(decades);
        double mantissa = Math.Round(Math.Pow(10, decades - exponent), (int)digits - 1);
        if (mantissa >= 10)
        {
            mantissa = 1;
            exponent++;
        }

        return FormattableString.Invariant($"{Text.Of(mantissa, (int)digits)}e{exponent:+0;-0}");
    }
}
