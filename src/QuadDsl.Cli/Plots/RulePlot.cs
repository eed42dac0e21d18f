using QuadDsl.Cli.Notation;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Plots;

/// <summary>A picture of a rule: its weights against their limit in one variable, and its nodes on the domain in more.</summary>
internal static class RulePlot
{
    /// <summary>More dots of one kind would hide each other, and make an SVG file huge.</summary>
    public const int MostDots = 20_000;

    public static void Save(Destination destination, Space space, QuadratureRule rule, QuadratureOptions options)
    {
        var problem = space.Prepare(options.Cancellation);
        string title = $"{Wording.Counted(rule.Count, "node")}, exact on {Wording.Counted(rule.Evidence.Dimension, "function")}";
        if (rule.Variables.Length == 1)
        {
            var analysis = problem.Basis.IsSquareIntegrable ? new ProblemAnalysis(space, options) : null;
            string sampling = $"{Wording.SamplerName(options.Sampler)} sampling";
            WeightPlot.Draw($"{title}; {sampling}", rule, new View(problem.Domain, problem.Laws), analysis).Save(destination);
            return;
        }

        var view = new View(problem.Domain, problem.Laws);
        bool isPlanar = rule.Variables.Length == 2;
        var plot = new NodePlot(isPlanar ? $"{title}; area shows weight" : $"{title}; seen in two variables", rule, view);
        if (isPlanar && view.IsThin)
        {
            plot.AddAtoms(problem.Laws.Fine.Atoms.Points);
        }
        else if (isPlanar)
        {
            plot.AddOutline(problem.Domain, problem.Declaration.Factors);
        }

        plot.Finish().Save(destination);
    }

    /// <summary>One coordinate of each node.</summary>
    public static double[] Coordinates(QuadratureRule rule, int variable) =>
        [.. Enumerable.Range(0, rule.Count).Select(m => rule.Node(m)[variable])];
}
