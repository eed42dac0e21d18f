using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Plots;
using QuadDsl.Cli.Sweeps;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl sweep</c>: statistics of least-squares rules over a grid of spaces, sample counts and samplers.</summary>
internal sealed class SweepCommand : ToolCommand
{
    private readonly DeclarationOptions declaration;
    private readonly Option<string[]> over = new("--over") { Description = "A parameter and its values, such as N=4,8 or N=4..60:2. May be repeated.", HelpName = "NAME=LIST" };
    private readonly Option<string> alpha = new("--alpha") { Description = "The values of α in M = ⌈α N ln N⌉. Default: 2.5,5.5,10.", HelpName = "LIST" };
    private readonly Option<bool> resume = new("--resume") { Description = "Keep the cells that an earlier run with this --out finished." };
    private readonly Choice<Sampler> sampler;
    private readonly NumberOption theta, trials, seed;
    private readonly Option<string> shardOption;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run many least-squares trials over a grid of sizes and samplers, and tabulate how they fare.", terminal)
    {
        declaration = new(this);
        Add(over);
        Add(alpha);
        sampler = new(this, "--sampler", "A list of induced, standard and mixture.", [Sampler.Induced, Sampler.Standard, Sampler.Mixture], SamplingOptions.Word);
        (theta, seed) = (SamplingOptions.ThetaOption(this), SamplingOptions.SeedOption(this));
        trials = new(this, "--trials", "COUNT", "The trials in each cell. Default: 1000.");
        Add(resume);
        shardOption = Shard.AddOption(this);
        common = new(this);
        plot = new(this, "heat maps");
    }

    public override IEnumerable<string> Examples =>
    [
        """quaddsl sweep --measure "x ~ Normal(0, 1)" --basis "polynomials(N - 1)" --over N=4,8 --alpha 2.5,10 --sampler standard,induced""",
        """quaddsl sweep Spaces.cs --over N=4..60:2 --alpha 1..10:0.375 --out sweep.csv --resume --plot sweep.png""",
    ];

    protected override void Run(ParseResult parsed)
    {
        var shard = Shard.Parse(parsed.GetValue(shardOption), Terminal);
        var (destination, picture) = (common.Destination(parsed, Terminal, shard), plot.Read(parsed, Terminal, shard));
        var (sweep, all) = Plan(parsed);
        var cells = all.Where((_, index) => shard.Owns(index)).ToList();
        using var journal = new Journal(destination, sweep.Header, Terminal);
        var rows = parsed.GetValue(resume) ? Finished(sweep, cells, journal) : new string?[cells.Count];
        int done = rows.Count(row => row is not null), kept = done;
        try
        {
            using var progress = new ProgressBar(Terminal, "Sweeping");
            for (int i = 0; i < cells.Count; i++)
            {
                progress.Report(new("Sweeping", done, cells.Count));
                if (rows[i] is null)
                {
                    // A sweep that fails at its first cell leaves no file behind.
                    string row = sweep.Run(cells[i]);
                    if (done++ == kept)
                    {
                        journal.Start(rows.OfType<string>());
                    }

                    journal.Add(rows[i] = row);
                }
            }
        }
        catch when (done > 0 && File.Exists(journal.Path))
        {
            Terminal.Note($"{done} finished cells are in {journal.Path}. Add --resume to go on from them.");
            throw;
        }

        journal.Finish(rows!);
        Terminal.Note($"{cells.Count} cells{(kept > 0 ? $", of which {kept} were kept from an earlier run" : "")}.");
        if (Array.FindIndex(sweep.Axes, axis => axis.Name == "N") is >= 0 and var n && cells.Find(cell => sweep.Dimension(cell) != cell.Parameters[n]) is { } odd)
        {
            Terminal.Warn($"The column N is the dimension of the space, which is {sweep.Dimension(odd)} where the parameter N is {Text.Of(odd.Parameters[n])}.");
        }

        if (picture is not null && cells.Count > 0)
        {
            SweepPlot.Save(picture, sweep, [.. cells.Zip(rows, (cell, row) => (cell, row!))]);
        }
    }

    /// <summary>
    /// The rows of an earlier run. A row depends on nothing but its cell and the settings, so running the
    /// first of each sampler again shows whether the declaration, seed, θ and trials are the same.
    /// </summary>
    private static string?[] Finished(Sweep sweep, List<SweepCell> cells, Journal journal)
    {
        var earlier = journal.Read().GroupBy(Sweep.KeyOf).ToDictionary(group => group.Key, group => new Queue<string>(group));
        string?[] rows = [.. cells.Select(cell => earlier.Count > 0 && earlier.TryGetValue(sweep.KeyOf(cell), out var queue) && queue.TryDequeue(out string? row) ? row : null)];
        var found = cells.Zip(rows).Where(pair => pair.Second is not null).ToList();
        return (earlier.Count > 0 && found is []) || found.DistinctBy(pair => pair.First.Sampler).Any(pair => sweep.Run(pair.First) != pair.Second)
            ? throw new InvalidProblemException("--resume: the finished cells come from another declaration, seed, θ or number of trials. Leave --resume out to start afresh.")
            : rows;
    }

    private (Sweep Sweep, List<SweepCell> Cells) Plan(ParseResult parsed)
    {
        var axes = Array.ConvertAll(parsed.GetValue(over) ?? [], text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var list] && Names.IsIdentifier(name)
            ? new SweepAxis(name, NumberList.Parse(over.Name, list))
            : throw new InvalidProblemException($"--over takes NAME=LIST, such as N=4,8, but was given '{text}'."));
        double[] alphas = NumberList.Parse(alpha.Name, parsed.GetValue(alpha) ?? "2.5,5.5,10");
        if (alphas.Min() <= 0)
        {
            throw new InvalidProblemException($"--alpha must be positive, but has {Text.Of(alphas.Min())}.");
        }

        var options = common.Engine(parsed, Terminal);
        options = options with { Theta = theta.Share(parsed) ?? options.Theta, Seed = seed.Whole(parsed) ?? options.Seed };
        int count = (int)(trials.Whole(parsed, 1, ProblemAnalysis.MostTrials) ?? 1000);
        Sampler[] samplers = [.. sampler.ReadList(parsed).Distinct()];
        var request = declaration.Read(parsed, Terminal);
        Array.ForEach(axes, axis => request.Vary(axis.Name, axis.Values));
        var sweep = new Sweep(request.Compile(), axes, options, count);
        return (sweep, sweep.Cells(samplers, alphas));
    }
}
