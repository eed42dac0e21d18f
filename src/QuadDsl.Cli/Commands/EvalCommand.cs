using System.CommandLine;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Reports;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl eval</c>: the paper's functions at a point.</summary>
internal sealed class EvalCommand : ToolCommand
{
    private readonly AnalysisOptions problem;
    private readonly Option<string> at;
    private readonly CommonOptions common;

    public EvalCommand(Terminal terminal)
        : base("eval", "Evaluate the Christoffel function, the representer and the reference weight at a point.", terminal)
    {
        problem = new AnalysisOptions(this);
        at = this.AddFlag("--at", "X[,Y...]", "The point: a number for each variable, with commas between.");
        at.Required = true;
        common = new CommonOptions(this);
    }

    public override string Examples => """
        quaddsl eval --measure "x ~ Normal(0, 1)" --basis "polynomials(9)" --at 0.3
        quaddsl eval --measure "(x, y) ~ Simplex()" --basis "polynomials(4)" --at 0.3,0.4 --sampler mixture
        """;

    protected override void Run(ParseResult parsed)
    {
        var destination = common.ReadDestination(parsed, Terminal);
        var options = common.ReadEngineOptions(parsed, Terminal);
        var request = problem.Read(parsed, Terminal, options);
        double[] point = ReadPoint(parsed, request.Space.Variables);

        var report = new PointReport(request, point);
        destination.Write(report.WriteJson);
        report.Warnings.ForEach(Terminal.Warn);
    }

    private double[] ReadPoint(ParseResult parsed, IReadOnlyList<string> variables)
    {
        string text = parsed.GetRequiredValue(at);
        double[] point = Array.ConvertAll(text.Split(','), NumberText.Parse);
        if (point.Length != variables.Count || !Array.TrueForAll(point, double.IsFinite))
        {
            throw new InvalidProblemException(
                $"--at needs one finite number for each variable ({string.Join(", ", variables)}), but was given '{text}'.");
        }

        return point;
    }
}
