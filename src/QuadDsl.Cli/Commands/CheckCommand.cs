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
    private readonly AnalysisOptions problem;
    private readonly NumberOption sigma, xi, order, trials, samples, seed;
    private readonly Choice<string> format;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public CheckCommand(Terminal terminal)
        : base("check", "Say whether randomized least squares is well posed for a declaration, and how many samples it needs.", terminal)
    {
        problem = new(this);
        sigma = new(this, "--sigma", "S", "The tolerance of the sample sizes. Default: 0.5.");
        xi = new(this, "--xi", "P", "The probability of failure that they allow. Default: 0.1.");
        order = new(this, "--order", "R", "The r of C_r, above 2. Default: 4, or less if C_r would be infinite.");
        trials = new(this, "--trials", "COUNT", "The trials at each M, to find one that suffices; 0 for none. Default: 50.");
        samples = new(this, "--samples", "M", "Also describe one least-squares rule on so many samples.");
        seed = SamplingOptions.SeedOption(this);
        format = new(this, "--format", "The form of the report: text or json.", ["text", "json"], word => word);
        common = new(this);
        plot = new(this, "the basis, the representer and the sampling densities");
    }

    public override IEnumerable<string> Examples =>
    [
        """quaddsl check --measure "x ~ Uniform(0, 1)" --basis "polynomials(4), x^-0.2" --sampler mixture""",
        """quaddsl check Spaces.cs --set N=10 --samples 500 --format json""",
        """quaddsl check --measure "x ~ Uniform(-1, 1)" --basis "polynomials(9)" --sampler-density "1/sqrt(1 - x^2)" """.Trim(),
    ];

    protected override void Run(ParseResult parsed)
    {
        var (destination, picture, isJson) = (common.Destination(parsed, Terminal), plot.Read(parsed, Terminal), format.Read(parsed) == "json");
        var settings = new CheckSettings(
            sigma.Between(parsed, 0) ?? 0.5,
            xi.Between(parsed, 0, 1) ?? 0.1,
            order.Between(parsed, 2),
            (int)(trials.Whole(parsed, 0, ProblemAnalysis.MostTrials) ?? 50),
            (int?)samples.Whole(parsed, 1, Limits.Samples));
        var options = common.Engine(parsed, Terminal);
        var request = problem.Read(parsed, Terminal, options with { Seed = seed.Whole(parsed) ?? options.Seed });
        if (picture is not null && request.Space.Space.Variables.Length > 2)
        {
            throw new InvalidProblemException("--plot can draw the functions of one or two variables only.");
        }

        Report report;
        using (var progress = new ProgressBar(Terminal, "Checking"))
        {
            report = new CheckReport(request with { Options = request.Options with { Progress = progress } }, settings).Build();
        }

        if (isJson)
        {
            destination.Write(report.WriteJson);
        }
        else
        {
            destination.WriteText(report.WriteText);
        }

        foreach (string warning in request.Space.Space.Prepare(Terminal.Cancellation).Basis.IsSquareIntegrable ? request.Analyse().Warnings : [])
        {
            Terminal.Warn(warning);
        }

        if (picture is not null)
        {
            ProblemPlot.Save(picture, request);
        }
    }
}
