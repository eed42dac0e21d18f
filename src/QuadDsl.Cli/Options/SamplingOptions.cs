using System.CommandLine;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that say how a rule is searched for. Other commands add some of them singly.</summary>
internal sealed class SamplingOptions
{
    /// <summary>Far more searches than anybody waits for, so a larger count is a typing mistake.</summary>
    private const int MostEffort = 1_000_000;

    private readonly Choice<Sampler> sampler;
    private readonly NumberOption theta;
    private readonly NumberOption samples;
    private readonly NumberOption seed;
    private readonly NumberOption tolerance;
    private readonly NumberOption effort;

    public SamplingOptions(Command command)
    {
        sampler = AddSampler(command);
        theta = AddTheta(command);
        samples = new NumberOption(command, "--samples", "M", "The number of samples to start from. Default: grows as N ln N.");
        seed = AddSeed(command);
        tolerance = AddTolerance(command);
        int defaultEffort = new QuadratureOptions().Effort;
        effort = new NumberOption(
            command, "--effort", "COUNT", $"The seeded searches that a minimal rule is the best of. Default: {defaultEffort}.");
    }

    public static Choice<Sampler> AddSampler(
        Command command, string description = "The law of the samples: induced, standard or mixture.") =>
        new(command, "--sampler", description, [Sampler.Induced, Sampler.Standard, Sampler.Mixture], Wording.SamplerName);

    public static NumberOption AddTheta(Command command) =>
        new(command, "--theta", "T", "The share of the induced law in the mixture. Default: 0.5.");

    public static NumberOption AddSeed(Command command) => new(command, "--seed", "S", "The seed of the samples. Default: 1.");

    public static NumberOption AddTolerance(Command command) =>
        new(command, "--tolerance", "E", "The largest relative residual to accept. Default: 1e-12.");

    public QuadratureOptions Apply(ParseResult parsed, QuadratureOptions options) => options with
    {
        Sampler = sampler.Read(parsed),
        Theta = theta.ReadShare(parsed) ?? options.Theta,
        Samples = samples.ReadInt(parsed, 1, Limits.Samples),
        Seed = seed.ReadLong(parsed) ?? options.Seed,
        Tolerance = tolerance.ReadShare(parsed) ?? options.Tolerance,
        Effort = effort.ReadInt(parsed, 1, MostEffort) ?? options.Effort,
    };
}
