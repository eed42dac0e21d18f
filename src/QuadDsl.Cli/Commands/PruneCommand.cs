using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl prune</c>: from files of points to a few of them with the same moments.</summary>
internal sealed class PruneCommand : ToolCommand
{
    /// <summary>The coordinates read at a time: few enough to stay in the processor's cache.</summary>
    private const int BlockCoordinates = 1 << 15;

    /// <summary>With very many variables, a block still has enough points to be worth a call to the pruner.</summary>
    private const int LeastBlockPoints = 64;

    private readonly DeclarationOptions declaration;
    private readonly Choice<bool> signed;
    private readonly NumberOption tolerance;
    private readonly ShardOption shardOption;
    private readonly NumberOption totalRowsOption;
    private readonly CommonOptions common;

    public PruneCommand(Terminal terminal)
        : base("prune", "Keep at most N of the points in some files, with new weights that give the same moments.", terminal)
    {
        declaration = new DeclarationOptions(this, takesPoints: true);
        signed = new Choice<bool>(
            this,
            "--kind",
            "positive: positive weights; signed: any weights, in the files too.",
            [false, true],
            isSigned => isSigned ? "signed" : "positive");
        tolerance = SamplingOptions.AddTolerance(this);
        shardOption = new ShardOption(this);
        totalRowsOption = new NumberOption(
            this, "--total-rows", "M", "The M of the default weight 1/M, where the files are only a part of the points.");
        common = new CommonOptions(this, RuleOutput.Formats);
    }

    public override string Examples => """
        quaddsl prune points.npy --basis "polynomials(10)" --out kept.csv
        quaddsl prune survey.csv --columns x,y --weight area --basis "polynomials(4), ln(x^2 + y^2)"
        mpirun -n 8 quaddsl prune points.npy --basis "polynomials(10)" --shard auto --out "part-{shard}.csv"
        quaddsl prune part-*.csv --basis "polynomials(10)" --out merged.csv
        """;

    protected override void Run(ParseResult parsed)
    {
        var shard = shardOption.Read(parsed, Terminal);
        var output = new RuleOutput(common.ReadDestination(parsed, Terminal, shard));
        var options = common.ReadEngineOptions(parsed, Terminal);
        options = options with { Tolerance = tolerance.ReadShare(parsed) ?? options.Tolerance };
        bool isSigned = signed.Read(parsed);
        long? totalRows = totalRowsOption.ReadLong(parsed, least: 1);
        string[] files = declaration.ReadPointFiles(parsed);
        if (files.Length == 0)
        {
            throw new InvalidProblemException("Name a file of points, or - for standard input.");
        }

        // A class brings its own variables; with flags, the first file's columns are the variables.
        var request = declaration.ReadBesidePoints(parsed, Terminal);
        var space = request.IsFromFiles ? request.Compile().CreateWithoutData().Space : null;
        using var reader = new PointReader(files, TableSettingsFor(request, space, isSigned), shard, Terminal);
        if (space is null)
        {
            request.DeclareColumns(reader.Names);
            space = request.Compile().CreateWithoutData().Space;
        }

        if (space.Declaration.IsNormalised && (shard.Count > 1 || totalRows is not null))
        {
            throw new InvalidProblemException(
                "With --shard or --total-rows the points are a part of a larger set, and parts that are each normalised do not merge. "
                + "Normalise only when you prune their union.");
        }

        QuadratureRule rule;
        using (var progress = new ProgressBar(Terminal, "Pruning"))
        {
            var pruner = Feed(reader, space, isSigned, options with { Progress = progress });
            double defaultWeight = DefaultWeight(reader, totalRows);
            rule = pruner.Count > 0 ? pruner.Finish(defaultWeight).Rule : EmptyRule(space);
        }

        Terminal.Cancellation.ThrowIfCancellationRequested();
        reader.PrintNotes();
        output.Write(rule);
        NoteWhatWasRead(rule, reader, shard, totalRows);
        Summary.Write(rule, rule.Evidence.Dimension, isSumTheMass: MassText.HasConstant(space), Terminal);
    }

    private static TableSettings TableSettingsFor(DeclarationRequest request, Space? declared, bool isSigned)
    {
        string[] variables = declared is null ? [] : [.. declared.Variables];
        return request.Table with
        {
            IsSigned = isSigned,
            Variables = variables,
            Mentioned = [.. request.MentionedNames(), .. variables],
        };
    }

    /// <summary>Gives a new pruner every point.</summary>
    private static Pruner Feed(PointReader reader, Space space, bool isSigned, QuadratureOptions options)
    {
        var block = new PointBlock(reader.Dimension, Math.Max(LeastBlockPoints, BlockCoordinates / reader.Dimension));

        // The first block may span several files, and any of them may have complex weights.
        reader.Read(block);
        var kind = KindOf(isSigned, reader, space);
        var pruner = new Pruner(space, kind, options);
        while (block.Count > 0)
        {
            var points = block.Points.AsSpan(0, block.Count * reader.Dimension);
            if (!reader.HasWeights)
            {
                pruner.Add(points);
            }
            else if (!reader.IsComplex)
            {
                pruner.Add(points, block.Weights.AsSpan(0, block.Count));
            }
            else if (kind == PruningKind.Complex)
            {
                pruner.Add(points, block.ComplexWeights.AsSpan(0, block.Count));
            }
            else
            {
                throw new InvalidProblemException("Some of the files have complex weights. Name one of those first.");
            }

            reader.Read(block);
        }

        return pruner;
    }

    private static PruningKind KindOf(bool isSigned, PointReader reader, Space space)
    {
        if (!isSigned)
        {
            return PruningKind.Positive;
        }

        bool isComplex = reader.IsComplex || space.Declaration.Terms.Exists(term => term.IsComplex);
        return isComplex ? PruningKind.Complex : PruningKind.Signed;
    }

    /// <summary>1/M, for files without weights. M is known only once they have been read.</summary>
    private static double DefaultWeight(PointReader reader, long? totalRows)
    {
        if (reader.Rows == 0)
        {
            throw new InvalidProblemException("There are no rows of numbers to prune.");
        }

        if (totalRows is not null && reader.HasWeights)
        {
            throw new InvalidProblemException("--total-rows is for files without weights, but these have them.");
        }

        if (totalRows < reader.Rows)
        {
            throw new InvalidProblemException($"--total-rows is {totalRows}, but the files have {reader.Rows}.");
        }

        return 1.0 / (totalRows ?? reader.Rows);
    }

    /// <summary>A shard may have no rows, and then gives a rule without nodes, which merges like any other.</summary>
    private static QuadratureRule EmptyRule(Space space)
    {
        var evidence = new RuleEvidence { Route = RuleRoute.Pruning };
        return new QuadratureRule(space.Variables, nodes: [], weights: [], imaginaryWeights: null, evidence, RuleSource.None);
    }

    private void NoteWhatWasRead(QuadratureRule rule, PointReader reader, Shard shard, long? totalRows)
    {
        string count = shard.Count > 1 ? $"{rule.Evidence.Samples} of {reader.Rows}" : $"{rule.Evidence.Samples}";
        string weights = reader.HasWeights ? "with weights" : $"each of weight 1/{totalRows ?? reader.Rows}";
        Terminal.Note($"Read {count} points in ({string.Join(", ", rule.Variables)}), {weights}.");
    }
}
