using System.CommandLine;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that say how a rule is searched for.</summary>
internal sealed class SamplingOptions(Command command)
{
    private readonly Choice<Sampler> sampler = SamplerOption(command);
    private readonly NumberOption theta = ThetaOption(command);
    private readonly NumberOption samples = new(command, "--samples", "M", "The number of samples to start from. Default: grows as N ln N.");
    private readonly NumberOption seed = SeedOption(command);
    private readonly NumberOption tolerance = ToleranceOption(command);
    private readonly NumberOption effort = new(command, "--effort", "COUNT", $"The seeded searches that a minimal rule is the best of. Default: {new QuadratureOptions().Effort}.");

    public static Choice<Sampler> SamplerOption(Command command) => new(
        command, "--sampler", "The law of the samples: induced, standard or mixture.", [Sampler.Induced, Sampler.Standard, Sampler.Mixture], Word);

    public static NumberOption ThetaOption(Command command) => new(command, "--theta", "T", "The share of the induced law in the mixture. Default: 0.5.");

    public static NumberOption SeedOption(Command command) => new(command, "--seed", "S", "The seed of the samples. Default: 1.");

    public static NumberOption ToleranceOption(Command command) => new(command, "--tolerance", "E", "The largest relative residual to accept. Default: 1e-12.");

    /// <summary>A sampler's name on the command line and in tables.</summary>
    public static string Word(Sampler sampler) => sampler.ToString().ToLowerInvariant();

    public QuadratureOptions Apply(ParseResult parsed, QuadratureOptions options) => options with
    {
        Sampler = sampler.Read(parsed),
        Theta = theta.Share(parsed) ?? options.Theta,
        Samples = (int?)samples.Whole(parsed, 1, Limits.Samples),
        Seed = seed.Whole(parsed) ?? options.Seed,
        Tolerance = tolerance.Share(parsed) ?? options.Tolerance,
        Effort = (int)(effort.Whole(parsed, 1, 1_000_000) ?? options.Effort),
    };
}
