using QuadDsl.CodeModel;

namespace QuadDsl.Language;

/// <summary>How each law is written in a declaration: by the name of its member of <see cref="Law"/>, with these parameters.</summary>
internal static class LawSignatures
{
    // The switch has no default, so that a law without parameters does not compile. Only unnamed values are excused.
#pragma warning disable CS8524
    /// <summary>What a message calls the arguments, in their order.</summary>
    public static string[] Parameters(Law law) => law switch
    {
        Law.Lebesgue => ["a", "b"],
        Law.Normal => ["mean", "sd"],
        Law.Uniform => ["a", "b"],
        Law.Beta => ["a", "b"],
        Law.Gamma => ["shape", "rate"],
        Law.Exponential => ["rate"],
        Law.LogNormal => ["mu", "sigma"],
        Law.Weibull => ["shape", "scale"],
        Law.StudentT => ["location", "scale", "freedom"],
        Law.Triangular => ["lower", "upper", "mode"],
        Law.Poisson => ["mean"],
        Law.Binomial => ["p", "n"],
        Law.DiscreteUniform => ["lower", "upper"],
    };
#pragma warning restore CS8524
}
