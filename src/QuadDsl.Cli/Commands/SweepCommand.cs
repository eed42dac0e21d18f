using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Plots;
using QuadDsl.Cli.Sweeps;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl sweep</c>: statistics of least-squares rules over a grid of spaces, sample counts and samplers.</summary>
internal sealed class SweepCommand : ToolCommand
{
    private const string DefaultAlphas = "2.5,5.5,10";
    private const int DefaultTrials = 1000;

    private readonly DeclarationOptions declaration;
    private readonly Option<string[]> over;
    private readonly Option<string> alpha;
    private readonly Choice<Sampler> sampler;
    private readonly NumberOption theta;
    private readonly NumberOption seed;
    private readonly NumberOption trials;
    private readonly Option<bool> resume;
    private readonly ShardOption shardOption;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run many least-squares trials over a grid of sizes and samplers, and tabulate how they fare.", terminal)
    {
        declaration = new DeclarationOptions(this);
        over = this.AddRepeatableFlag("--over", "NAME=LIST", "A parameter and its values, such as N=4,8 or N=4..60:2. May be repeated.");
        alpha = this.AddFlag("--alpha", "LIST", $"The values of α in M = ⌈α N ln N⌉. Default: {DefaultAlphas}.");
        sampler = SamplingOptions.AddSampler(this, "A list of induced, standard and mixture.");
        theta = SamplingOptions.AddTheta(this);
        seed = SamplingOptions.AddSeed(this);
        trials = new NumberOption(this, "--trials", "COUNT", "The trials in each cell. Default: 1000.");
        resume = new Option<bool>("--resume") { Description = "Keep the cells that an earlier run with this --out finished." };
        Add(resume);
        shardOption = new ShardOption(this);
        common = new CommonOptions(this);
        plot = new PlotOption(this, "heat maps");
    }

    public override string Examples => """
        quaddsl sweep --measure "x ~ Normal(0, 1)" --basis "polynomials(N - 1)" --over N=4,8 --alpha 2.5,10 --sampler standard,induced
        quaddsl sweep Spaces.cs --over N=4..60:2 --alpha 1..10:0.375 --out sweep.csv --resume --plot sweep.png
        """;

    protected override void Run(ParseResult parsed)
    {
        var shard = shardOption.Read(parsed, Terminal);
        var destination = common.ReadDestination(parsed, Terminal, shard);
        var picture = plot.Read(parsed, Terminal, shard);
        var axes = Array.ConvertAll(parsed.GetValue(over) ?? [], ParseAxis);
        double[] alphas = ReadAlphas(parsed);
        var options = common.ReadEngineOptions(parsed, Terminal);
        options = options with { Theta = theta.ReadShare(parsed) ?? options.Theta, Seed = seed.ReadLong(parsed) ?? options.Seed };
        int trialCount = trials.ReadInt(parsed, 1, ProblemAnalysis.MostTrials) ?? DefaultTrials;
        Sampler[] samplers = [.. sampler.ReadList(parsed).Distinct()];
        var request = declaration.Read(parsed, Terminal);
        foreach (var axis in axes)
        {
            request.AddVarying(axis.Name, axis.Values);
        }

        var sweep = new Sweep(request.Compile(), axes, options, trialCount);
        var ownCells = sweep.Cells(samplers, alphas).Where((_, index) => shard.Owns(index)).ToList();
        var results = new SweepRunner(sweep, ownCells, Terminal).Run(destination, parsed.GetValue(resume));
        if (picture is not null && results.Length > 0)
        {
            SweepPlot.Save(picture, sweep, results);
        }
    }

    private SweepAxis ParseAxis(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var list] || !Names.IsIdentifier(name))
        {
            throw new InvalidProblemException($"--over takes NAME=LIST, such as N=4,8, but was given '{text}'.");
        }

        return new SweepAxis(name, NumberList.Parse(over.Name, list));
    }

    private double[] ReadAlphas(ParseResult parsed)
    {
        double[] alphas = NumberList.Parse(alpha.Name, parsed.GetValue(alpha) ?? DefaultAlphas);
        double least = alphas.Min();
        if (least <= 0)
        {
            throw new InvalidProblemException($"--alpha must be positive, but has {Text.Of(least)}.");
        }

        return alphas;
    }
}
