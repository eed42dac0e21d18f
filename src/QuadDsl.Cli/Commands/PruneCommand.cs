using System.CommandLine;
using System.Numerics;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl prune</c>: from files of points to a few of them with the same moments.</summary>
internal sealed class PruneCommand : ToolCommand
{
    /// <summary>The coordinates read at a time: few enough to stay in the processor's cache.</summary>
    private const int BlockNumbers = 1 << 15;

    private readonly DeclarationOptions declaration;
    private readonly Choice<bool> signed;
    private readonly NumberOption tolerance, totalRows;
    private readonly Option<string> shardOption;
    private readonly CommonOptions common;

    public PruneCommand(Terminal terminal)
        : base("prune", "Keep at most N of the points in some files, with new weights that give the same moments.", terminal)
    {
        declaration = new(this, takesPoints: true);
        signed = new(this, "--kind", "positive: positive weights; signed: any weights, in the files too.", [false, true], any => any ? "signed" : "positive");
        tolerance = SamplingOptions.ToleranceOption(this);
        shardOption = Shard.AddOption(this);
        totalRows = new(this, "--total-rows", "M", "The M of the default weight 1/M, where the files are only a part of the points.");
        common = new(this, RuleOutput.Formats);
    }

    public override IEnumerable<string> Examples =>
    [
        """quaddsl prune points.npy --basis "polynomials(10)" --out kept.csv""",
        """quaddsl prune survey.csv --columns x,y --weight area --basis "polynomials(4), ln(x^2 + y^2)" """.Trim(),
        """mpirun -n 8 quaddsl prune points.npy --basis "polynomials(10)" --shard auto --out "part-{shard}.csv" """.Trim(),
        """quaddsl prune part-*.csv --basis "polynomials(10)" --out merged.csv""",
    ];

    protected override void Run(ParseResult parsed)
    {
        var shard = Shard.Parse(parsed.GetValue(shardOption), Terminal);
        var output = new RuleOutput(common.Destination(parsed, Terminal, shard));
        var options = common.Engine(parsed, Terminal);
        options = options with { Tolerance = tolerance.Share(parsed) ?? options.Tolerance };
        var (isSigned, total, files) = (signed.Read(parsed), totalRows.Whole(parsed, 1), declaration.PointFiles(parsed));
        if (files is [])
        {
            throw new InvalidProblemException("Name a file of points, or - for standard input.");
        }

        // A class brings its own variables; with flags, the first file's columns are the variables.
        var request = declaration.ReadBesidePoints(parsed, Terminal);
        var space = request.IsFromFiles ? request.Compile().CreateWithoutData() : null;
        var variables = space?.Space.Declaration.Variables ?? [];
        using var reader = new PointReader(files, request.Table with { IsSigned = isSigned, Variables = variables, Mentioned = [.. request.Mentioned, .. variables] }, shard, Terminal);
        space ??= request.WithColumns(reader.Names).Compile().CreateWithoutData();

        QuadratureRule rule;
        using (var progress = new ProgressBar(Terminal, "Pruning"))
        {
            var pruner = Feed(reader, space, isSigned, options with { Progress = progress });
            rule = Finish(pruner, space, reader, total);
        }

        Terminal.Cancellation.ThrowIfCancellationRequested();
        reader.PrintNotes();
        output.Write(rule);
        string weights = reader.HasWeights ? "with weights" : $"each of weight 1/{total ?? reader.Rows}";
        Terminal.Note($"Read {rule.Evidence.Samples}{(shard.Count > 1 ? $" of {reader.Rows}" : "")} points in ({string.Join(", ", rule.Variables)}), {weights}.");
        Summary.Write(rule, rule.Evidence.Dimension, Terminal);
    }

    private static Pruner Feed(PointReader reader, ISpace space, bool isSigned, QuadratureOptions options)
    {
        var block = new PointBlock(reader.Dimension, Math.Max(64, BlockNumbers / reader.Dimension));
        reader.Read(block);
        bool complex = isSigned && (reader.IsComplex || space.Space.Declaration.Terms.Exists(term => term.IsComplex));
        var pruner = new Pruner(space, complex ? PruningKind.Complex : isSigned ? PruningKind.Signed : PruningKind.Positive, options);
        for (; block.Count > 0; reader.Read(block))
        {
            var points = block.Points.AsSpan(0, block.Count * reader.Dimension);
            if (!reader.IsComplex)
            {
                pruner.Add(points, block.Weights.AsSpan(0, reader.HasWeights ? block.Count : 0));
            }
            else
            {
                pruner.Add(points, complex
                    ? (ReadOnlySpan<Complex>)block.ComplexWeights.AsSpan(0, block.Count)
                    : throw new InvalidProblemException("Some of the files have complex weights. Name one of those first."));
            }
        }

        return pruner;
    }

    /// <summary>A shard may have no rows, and then gives a rule without nodes, which merges like any other.</summary>
    private static QuadratureRule Finish(Pruner pruner, ISpace space, PointReader reader, long? total) =>
        reader.Rows == 0 ? throw new InvalidProblemException("There are no rows of numbers to prune.")
        : total is not null && reader.HasWeights ? throw new InvalidProblemException("--total-rows is for files without weights, but these have them.")
        : total < reader.Rows ? throw new InvalidProblemException($"--total-rows is {total}, but the files have {reader.Rows}.")
        : pruner.Count > 0 ? pruner.Finish(1.0 / (total ?? reader.Rows)).Rule
        : new(space.Space.Declaration.Variables, [], [], null, new() { Route = RuleRoute.Pruning }, RuleSource.None);
}
