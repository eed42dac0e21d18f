using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Plots;
using QuadDsl.Cli.Reports;
using QuadDsl.Integration;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl check</c>: whether a problem is well posed for a sampler, and how many samples it needs.</summary>
internal sealed class CheckCommand : ToolCommand
{
    private const double DefaultSigma = 0.5;
    private const double DefaultXi = 0.1;
    private const int DefaultTrials = 50;

    private readonly AnalysisOptions problem;
    private readonly NumberOption sigma;
    private readonly NumberOption xi;
    private readonly NumberOption order;
    private readonly NumberOption trials;
    private readonly NumberOption samples;
    private readonly NumberOption seed;
    private readonly Choice<string> format;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public CheckCommand(Terminal terminal)
        : base("check", "Say whether randomized least squares is well posed for a declaration, and how many samples it needs.", terminal)
    {
        problem = new AnalysisOptions(this);
        sigma = new NumberOption(this, "--sigma", "S", "The tolerance of the sample sizes. Default: 0.5.");
        xi = new NumberOption(this, "--xi", "P", "The probability of failure that they allow. Default: 0.1.");
        order = new NumberOption(this, "--order", "R", "The r of C_r, above 2. Default: 4, or less if C_r would be infinite.");
        trials = new NumberOption(this, "--trials", "COUNT", "The trials at each M, to find one that suffices; 0 for none. Default: 50.");
        samples = new NumberOption(this, "--samples", "M", "Also describe one least-squares rule on so many samples.");
        seed = SamplingOptions.AddSeed(this);
        format = new Choice<string>(this, "--format", "The form of the report: text or json.", ["text", "json"], word => word);
        common = new CommonOptions(this);
        plot = new PlotOption(this, "the basis, the representer and the sampling densities");
    }

    public override string Examples => """
        quaddsl check --measure "x ~ Uniform(0, 1)" --basis "polynomials(4), x^-0.2" --sampler mixture
        quaddsl check Spaces.cs --set N=10 --samples 500 --format json
        quaddsl check --measure "x ~ Uniform(-1, 1)" --basis "polynomials(9)" --sampler-density "1/sqrt(1 - x^2)"
        """;

    protected override void Run(ParseResult parsed)
    {
        var destination = common.ReadDestination(parsed, Terminal);
        var picture = plot.Read(parsed, Terminal);
        bool isJson = format.Read(parsed) == "json";
        var settings = ReadSettings(parsed);
        var options = common.ReadEngineOptions(parsed, Terminal);
        options = options with { Seed = seed.ReadLong(parsed) ?? options.Seed };
        var request = problem.Read(parsed, Terminal, options);
        if (picture is not null && request.Space.Variables.Length > 2)
        {
            throw new InvalidProblemException("--plot can draw the functions of one or two variables only.");
        }

        var report = Check(request, settings);
        if (isJson)
        {
            destination.Write(report.WriteJson);
        }
        else
        {
            destination.WriteText(report.WriteText);
        }

        foreach (string warning in report.Warnings)
        {
            Terminal.Warn(warning);
        }

        if (picture is not null)
        {
            string? ownSampler = request.Density is null ? null : request.SamplerName;
            ProblemPlot.Save(picture, request.Analyse(), request.Options.Theta, ownSampler);
        }
    }

    private CheckSettings ReadSettings(ParseResult parsed) => new(
        Sigma: sigma.ReadBetween(parsed, low: 0) ?? DefaultSigma,
        Xi: xi.ReadBetween(parsed, low: 0, high: 1) ?? DefaultXi,
        Order: order.ReadBetween(parsed, low: 2),
        Trials: trials.ReadInt(parsed, 0, ProblemAnalysis.MostTrials) ?? DefaultTrials,
        Samples: samples.ReadInt(parsed, 1, Limits.Samples));

    private CheckReport Check(AnalysisRequest request, CheckSettings settings)
    {
        using var progress = new ProgressBar(Terminal, "Checking");
        var options = request.Options with { Progress = progress };
        return new CheckReport(request with { Options = options }, settings);
    }
}
