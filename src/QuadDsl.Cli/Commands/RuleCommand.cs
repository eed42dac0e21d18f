using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Plots;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl rule</c>: from a declaration to nodes and weights.</summary>
internal sealed class RuleCommand : ToolCommand
{
    private static readonly Kind Positive = new("positive", "positive weights on at most N nodes", Quadrature.Positive);

    private static readonly Kind[] Kinds =
    [
        Positive,
        new("intermediate", "the least-squares rule on all M samples", Quadrature.Intermediate),
        new("signed", "any weights on at most N nodes", Quadrature.Signed),
        new("minimal", "positive weights on as few nodes as can be found", Quadrature.Minimal),
    ];

    private readonly DeclarationOptions declaration;
    private readonly Choice<Kind> kindOption;
    private readonly Option<string> keep;
    private readonly SamplingOptions sampling;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public RuleCommand(Terminal terminal)
        : base("rule", "Find a quadrature rule that is exact on a declared space.", terminal)
    {
        declaration = new DeclarationOptions(this);
        string meanings = string.Join("; ", Array.ConvertAll(Kinds, kind => $"{kind.Name}: {kind.Meaning}"));
        kindOption = new Choice<Kind>(this, "--kind", meanings + ".", Kinds, kind => kind.Name);
        keep = this.AddFlag("--keep", "FILE", "A rule, or a file of points, whose nodes must all be among the new rule's.");
        sampling = new SamplingOptions(this);
        common = new CommonOptions(this, RuleOutput.Formats);
        plot = new PlotOption(this, "the weights against their limit, or the nodes on the domain");
    }

    public override string Examples => """
        quaddsl rule --measure "x ~ Normal(0, 1)" --basis "polynomials(9)"
        quaddsl rule --measure "(x, y) ~ Simplex()" --basis "polynomials(p)" --set p=10 --out triangle.h
        quaddsl rule --measure "(x, y) ~ Polygon('lake.geojson')" --basis "polynomials(6)" --out lake.json
        quaddsl rule --measure "x ~ Uniform(-1, 1)" --basis "polynomials(4)" --functional "diff(f, x)(0)" --kind signed
        quaddsl rule --measure "x ~ Normal(0, 1)" --basis "polynomials(15)" --keep degree9.csv
        quaddsl rule Spaces.cs --class SingularHermite --set N=60
        """;

    protected override void Run(ParseResult parsed)
    {
        var output = new RuleOutput(common.ReadDestination(parsed, Terminal));
        var options = sampling.Apply(parsed, common.ReadEngineOptions(parsed, Terminal));
        var picture = plot.Read(parsed, Terminal);
        var kind = kindOption.Read(parsed);
        var space = declaration.Read(parsed, Terminal).Compile().Create().Space;
        var kept = ReadKeptRule(parsed, kind, space);

        var rule = Find(space, kind, kept, options);

        // Only a minimal rule is worth having from an interrupted run.
        if (rule.Evidence.Kind != RuleKind.Minimal)
        {
            Terminal.Cancellation.ThrowIfCancellationRequested();
        }

        output.Write(rule);
        bool isSumTheMass = MassText.IsPlainIntegral(space) && MassText.HasConstant(space);
        Summary.Write(rule, space.FunctionCount, isSumTheMass, Terminal);
        if (picture is not null)
        {
            RulePlot.Save(picture, space, rule, options);
        }
    }

    private QuadratureRule? ReadKeptRule(ParseResult parsed, Kind kind, Space space)
    {
        if (parsed.GetValue(keep) is not { } file)
        {
            return null;
        }

        if (kind != Positive)
        {
            throw new InvalidProblemException("--keep gives a positive rule, and cannot be used with another --kind.");
        }

        return KeptRule.Read(file, space.Variables, Terminal);
    }

    private QuadratureRule Find(Space space, Kind kind, QuadratureRule? kept, QuadratureOptions options)
    {
        using var progress = new ProgressBar(Terminal, "Finding a rule");
        options = options with { Progress = progress };
        return kept is null ? kind.Find(space, options) : Quadrature.Nested(space, kept, options);
    }

    /// <summary>A value of <c>--kind</c>, its words in the help, and the engine's method for it.</summary>
    private sealed record Kind(string Name, string Meaning, Func<ISpace, QuadratureOptions, QuadratureRule> Find);
}
