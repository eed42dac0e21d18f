using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that give a problem and a sampler to analyse.</summary>
internal sealed class AnalysisOptions
{
    private readonly DeclarationOptions declaration;
    private readonly Choice<Sampler> sampler;
    private readonly NumberOption theta;
    private readonly Option<string> density = new("--sampler-density")
    {
        Description = "A sampler of your own, in place of --sampler: any multiple of its density with respect to the measure.",
        HelpName = "TEXT",
    };

    public AnalysisOptions(Command command)
    {
        (declaration, sampler, theta) = (new(command), SamplingOptions.SamplerOption(command), SamplingOptions.ThetaOption(command));
        command.Add(density);
    }

    public AnalysisRequest Read(ParseResult parsed, Terminal terminal, QuadratureOptions options)
    {
        options = options with { Sampler = sampler.Read(parsed), Theta = theta.Share(parsed) ?? options.Theta };
        var request = declaration.Read(parsed, terminal);
        var space = request.Compile().Create();
        return parsed.GetValue(density) is { } text
            ? new(space, options, new(DensityOf(text, request, space, terminal)), text)
            : new(space, options, null, SamplingOptions.Word(options.Sampler));
    }

    /// <summary>Compiles the density as a declaration of its own, with the problem's variables, names and parameters.</summary>
    private ISpace DensityOf(string text, DeclarationRequest problem, ISpace space, Terminal terminal)
    {
        List<Flag> flags = problem.IsFromFiles
            ? [.. space.Space.Variables.Select(name => new Flag("Measure", density.Name, $"{name} ~ Lebesgue(0, 1)"))]
            : problem.Flags.FindAll(flag => flag.Attribute is "Measure" or "Let");
        var request = new DeclarationRequest([.. flags, new("Basis", density.Name, text)], [], null, problem.Table, terminal);
        var mentioned = request.Mentioned;
        foreach (var setting in problem.Settings.Where(setting => mentioned.Contains(setting.Name)))
        {
            request.Add(setting);
        }

        return request.Compile().Create();
    }
}

/// <summary>A problem with a sampler.</summary>
/// <param name="Space">The problem.</param>
/// <param name="Options">The engine's settings.</param>
/// <param name="Density">The user's own sampler, if there is one.</param>
/// <param name="Sampler">The sampler's name, or the text of its density.</param>
internal sealed record AnalysisRequest(ISpace Space, QuadratureOptions Options, SamplingDensity? Density, string Sampler)
{
    public ProblemAnalysis Analyse() => new(Space, Options, Density);
}
