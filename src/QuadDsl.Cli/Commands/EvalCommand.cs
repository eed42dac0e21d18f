using System.CommandLine;
using System.Numerics;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Reports;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl eval</c>: the paper's functions at a point.</summary>
internal sealed class EvalCommand : ToolCommand
{
    private readonly AnalysisOptions problem;
    private readonly Option<string> at = new("--at") { Description = "The point: a number for each variable, with commas between.", HelpName = "X[,Y...]", Required = true };
    private readonly CommonOptions common;

    public EvalCommand(Terminal terminal)
        : base("eval", "Evaluate the Christoffel function, the representer and the reference weight at a point.", terminal)
    {
        problem = new(this);
        Add(at);
        common = new(this);
    }

    public override IEnumerable<string> Examples =>
    [
        """quaddsl eval --measure "x ~ Normal(0, 1)" --basis "polynomials(9)" --at 0.3""",
        """quaddsl eval --measure "(x, y) ~ Simplex()" --basis "polynomials(4)" --at 0.3,0.4 --sampler mixture""",
    ];

    protected override void Run(ParseResult parsed)
    {
        var destination = common.Destination(parsed, Terminal);
        string text = parsed.GetRequiredValue(at);
        double[] point = Array.ConvertAll(text.Split(','), NumberOption.Parse);
        var request = problem.Read(parsed, Terminal, common.Engine(parsed, Terminal));
        var names = request.Space.Space.Variables;
        if (point.Length != names.Length || !Array.TrueForAll(point, double.IsFinite))
        {
            throw new InvalidProblemException($"--at needs one finite number for each variable ({string.Join(", ", names)}), but was given '{text}'.");
        }

        var analysis = request.Analyse();
        var values = analysis.At(point);
        if (!double.IsFinite(values.Christoffel))
        {
            throw new InvalidProblemException($"The basis is undefined or not finite at {Text.Point(names, point)}.");
        }

        object Number(Complex value) => analysis.Functional.IsRealPreserving ? (object)value.Real : value;
        string[] warnings = [.. analysis.Warnings, .. analysis.Problem.Domain.Contains(point, closed: true) ? [] : (string[])["The point lies outside the domain."]];
        destination.Write(new Report()
            .Add("christoffel", values.Christoffel).Add("representer", Number(values.Representer)).Add("inducedDensity", values.InducedDensity)
            .Add("samplingDensity", values.SamplingDensity).Add("approximationWeight", values.ApproximationWeight).Add("referenceWeight", Number(values.ReferenceWeight))
            .Add("alignment", values.Alignment).Add("amplification", values.Amplification).Add("referenceMagnitude", values.ReferenceMagnitude)
            .Add("warnings", warnings).WriteJson);
        Array.ForEach(warnings, Terminal.Warn);
    }
}
