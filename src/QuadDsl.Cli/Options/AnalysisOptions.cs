using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Reports;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that give a problem and a sampler to analyse.</summary>
internal sealed class AnalysisOptions
{
    private readonly DeclarationOptions declaration;
    private readonly Choice<Sampler> sampler;
    private readonly NumberOption theta;
    private readonly Option<string> density;

    public AnalysisOptions(Command command)
    {
        declaration = new DeclarationOptions(command);
        sampler = SamplingOptions.AddSampler(command);
        theta = SamplingOptions.AddTheta(command);
        density = command.AddFlag(
            "--sampler-density",
            "TEXT",
            "A sampler of your own, in place of --sampler: any multiple of its density with respect to the measure.");
    }

    public AnalysisRequest Read(ParseResult parsed, Terminal terminal, QuadratureOptions options)
    {
        options = options with { Sampler = sampler.Read(parsed), Theta = theta.ReadShare(parsed) ?? options.Theta };
        var problem = declaration.Read(parsed, terminal);
        var space = problem.Compile().Create().Space;
        string? densityText = parsed.GetValue(density);
        if (densityText is null)
        {
            return new AnalysisRequest(space, options, Density: null, Wording.SamplerName(options.Sampler));
        }

        var ownSampler = new SamplingDensity(CompileDensity(densityText, problem, space, terminal));
        return new AnalysisRequest(space, options, ownSampler, densityText);
    }

    /// <summary>Compiles the density as a declaration of its own, with the problem's variables, names and parameters.</summary>
    private ISpace CompileDensity(string text, DeclarationRequest problem, Space space, Terminal terminal)
    {
        // The density's measure only declares its variables, so where there are no flags to copy, any will do.
        List<Flag> flags = problem.IsFromFiles
            ? [.. space.Variables.Select(name => new Flag(Flag.Measure, density.Name, $"{name} ~ Lebesgue(0, 1)"))]
            : [.. problem.Flags.Where(flag => flag.Attribute is Flag.Measure or Flag.Let)];
        flags.Add(new Flag(Flag.Basis, density.Name, text));

        var request = new DeclarationRequest(flags, files: [], className: null, problem.Table, terminal);
        var mentioned = request.MentionedNames();
        foreach (var setting in problem.Settings.Where(setting => mentioned.Contains(setting.Name)))
        {
            request.Add(setting);
        }

        return request.Compile().Create();
    }
}
