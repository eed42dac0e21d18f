using static System.Math;

namespace QuadDsl.Campaign;

/// <summary>
/// A nonnegative function with one feature, such as a peak, a kink or a jump, and several spellings. It is a profile of
/// z = rate · (u − centre), where u is one variable or a combination of two.
/// </summary>
internal sealed class RandomTerm
{
    /// <summary>The greatest rate in one to five variables.</summary>
    private static readonly double[] Steepest = [1000, 30, 4, 4, 4];

    private static readonly Profile[] Profiles =
    [
        new(z => Exp(-z * z), "exp(-Z^2)", "exp(-(RATE^2 * U^2 - 2 * RATE^2 * CENTRE * U + RATE^2 * CENTRE^2))", "1/exp(Z * Z)"),
        new(z => Exp(z - (z * z)), "exp(Z - Z^2)", "exp(Z) * exp(-Z^2)", "exp(1/4 - (Z - 1/2)^2)"),
        new(z => 1 / (1 + Exp(-z)), "1/(1 + exp(-Z))", "exp(Z)/(1 + exp(Z))", "(1 + tanh(Z/2))/2"),
        new(z => Pow(Cosh(z), -2), "sech(Z)^2", "1 - tanh(Z)^2", "4 * exp(2 * Z)/(1 + exp(2 * Z))^2"),
        new(z => 1 / (1 + (z * z)), "1/(1 + Z^2)", "1 - Z^2/(1 + Z^2)", "cos(atan(Z))^2"),
        new(z => Exp(-Abs(z)), "exp(-|Z|)", "exp(-max(Z, -Z))", "if(Z < 0, exp(Z), exp(-Z))", "exp(-sqrt(Z^2))"),
        new(z => Clamp(z, 0, 1), "min(max(Z, 0), 1)", "(|Z| - |Z - 1| + 1)/2", "if(Z < 0, 0, if(Z < 1, Z, 1))"),
        new(z => z > 0 ? 1 : 0, "(Z > 0)", "if(U <= CENTRE, 0, 1)", "(1 + sign(Z))/2"),
        new(z => Sqrt(Abs(z)) / (1 + (z * z)), "sqrt(|Z|)/(1 + Z^2)", "(Z^2)^(1/4)/(1 + Z^2)", "sqrt(|Z|/(1 + Z^2)^2)"),
        new(z => Pow(Abs(z), -0.25), "|Z|^-0.25", "1/sqrt(sqrt(|Z|))", "exp(-ln(Z^2)/8)"),
        new(z => Pow(Cos(3 * z), 2) * Exp(-z * z), "cos(3 * Z)^2 * exp(-Z^2)", "(1 + cos(6 * Z))/(2 * exp(Z^2))"),
    ];

    private readonly Profile profile;
    private readonly int otherSpelling;
    private readonly int variable;
    private readonly int partner;
    private readonly Parameter? slope;
    private readonly Parameter rate;
    private readonly Parameter centre;

    public RandomTerm(Draw draw, int dimension)
    {
        profile = draw.OneOf(Profiles);
        otherSpelling = draw.Whole(1, profile.Spellings.Length - 1);
        variable = draw.Whole(0, dimension - 1);
        partner = (variable + 1) % dimension;
        slope = dimension > 1 && draw.Chance(dimension == 2 ? 0.4 : 0.1) ? draw.Offset(0.25, 1) : null;
        rate = draw.Dyadic(draw.Magnitude(1, Steepest[dimension - 1]));

        // An odd multiple of 1/4096 is never the end of a law, where rounding could move a singular point in or out.
        centre = draw.Named(((2 * draw.Whole(0, 2047)) + 1) / 4096.0);
    }

    public double At(double[] u) => profile.Value(rate * (u[variable] + ((slope?.Value ?? 0) * u[partner]) - centre));

    /// <param name="u">The text of each standard variable.</param>
    /// <param name="isRespelled">Whether to use another spelling than the first.</param>
    public string Text(string[] u, bool isRespelled)
    {
        string text = profile.Spellings[isRespelled ? otherSpelling : 0]
            .Replace("Z", "(RATE * (U - CENTRE))", StringComparison.Ordinal)
            .Replace("RATE", rate.Name, StringComparison.Ordinal)
            .Replace("CENTRE", centre.Name, StringComparison.Ordinal)
            .Replace("U", slope is null ? u[variable] : $"({u[variable]} + {slope} * {u[partner]})", StringComparison.Ordinal);
        return $"({text})";
    }

    private sealed record Profile(Func<double, double> Value, params string[] Spellings);
}
