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
    private static readonly Kind[] Kinds =
    [
        new("positive", "positive weights on at most N nodes", Quadrature.Positive),
        new("intermediate", "the least-squares rule on all M samples", Quadrature.Intermediate),
        new("signed", "any weights on at most N nodes", Quadrature.Signed),
        new("minimal", "positive weights on as few nodes as can be found", Quadrature.Minimal),
    ];

    private readonly DeclarationOptions declaration;
    private readonly Choice<Kind> kind;
    private readonly Option<string> keep = new("--keep") { Description = "A rule, or a file of points, whose nodes must all be among the new rule's.", HelpName = "FILE" };
    private readonly SamplingOptions sampling;
    private readonly CommonOptions common;
    private readonly PlotOption plot;

    public RuleCommand(Terminal terminal)
        : base("rule", "Find a quadrature rule that is exact on a declared space.", terminal)
    {
        declaration = new(this);
        kind = new(this, "--kind", string.Join("; ", Array.ConvertAll(Kinds, each => $"{each.Name}: {each.Meaning}")) + ".", Kinds, each => each.Name);
        Add(keep);
        sampling = new(this);
        common = new(this, RuleOutput.Formats);
        plot = new(this, "the weights against their limit, or the nodes on the domain");
    }

    public override IEnumerable<string> Examples =>
    [
        """quaddsl rule --measure "x ~ Normal(0, 1)" --basis "polynomials(9)" """.Trim(),
        """quaddsl rule --measure "(x, y) ~ Simplex()" --basis "polynomials(p)" --set p=10 --out triangle.h""",
        """quaddsl rule --measure "(x, y) ~ Polygon('lake.geojson')" --basis "polynomials(6)" --out lake.json""",
        """quaddsl rule --measure "x ~ Uniform(-1, 1)" --basis "polynomials(4)" --functional "diff(f, x)(0)" --kind signed""",
        """quaddsl rule --measure "x ~ Normal(0, 1)" --basis "polynomials(15)" --keep degree9.csv""",
        """quaddsl rule Spaces.cs --class SingularHermite --set N=60""",
    ];

    protected override void Run(ParseResult parsed)
    {
        var output = new RuleOutput(common.Destination(parsed, Terminal));
        var options = sampling.Apply(parsed, common.Engine(parsed, Terminal));
        var picture = plot.Read(parsed, Terminal);
        var find = kind.Read(parsed).Find;
        var space = declaration.Compile(parsed, Terminal).Create();
        var kept = parsed.GetValue(keep) is not { } file ? null
            : find == Kinds[0].Find ? KeptRule.Read(file, space.Space.Declaration.Variables, Terminal)
            : throw new InvalidProblemException("--keep gives a positive rule, and cannot be used with another --kind.");
        find = kept is null ? find : (larger, settings) => Quadrature.Nested(larger, kept, settings);

        QuadratureRule rule;
        using (var progress = new ProgressBar(Terminal, "Finding a rule"))
        {
            rule = find(space, options with { Progress = progress });
        }

        // Only a minimal rule is worth having from an interrupted run.
        if (rule.Evidence.Kind != RuleKind.Minimal)
        {
            Terminal.Cancellation.ThrowIfCancellationRequested();
        }

        output.Write(rule);
        Summary.Write(rule, space.Space.FunctionCount, Terminal);
        if (picture is not null)
        {
            RulePlot.Save(picture, space, rule, options);
        }
    }

    private sealed record Kind(string Name, string Meaning, Func<ISpace, QuadratureOptions, QuadratureRule> Find);
}
