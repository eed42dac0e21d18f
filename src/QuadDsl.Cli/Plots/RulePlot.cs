using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Spaces;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>A picture of a rule: its weights against their limit in one variable, and its nodes on the domain in more.</summary>
internal static class RulePlot
{
    private const int MostDots = 20_000;

    public static void Save(Destination destination, ISpace space, QuadratureRule rule, QuadratureOptions options)
    {
        var problem = space.Space.Prepare(options.Cancellation);
        string title = $"{rule.Count} node{(rule.Count == 1 ? "" : "s")}, exact on {rule.Evidence.Dimension} function{(rule.Evidence.Dimension == 1 ? "" : "s")}";
        if (rule.Variables.Length == 1)
        {
            string vertical = rule.IsComplex ? "real part of scaled weight" : "scaled weight";
            var plot = Picture.Panel($"{title}; {SamplingOptions.Word(options.Sampler)} sampling", rule.Variables[0], vertical);
            Weights(plot, problem, rule, problem.Integration.IsSquareIntegrable ? new(space, options) : null);
            Picture.Save(destination, [plot], 1, 560, 420);
        }
        else
        {
            var plot = Picture.Panel(title + (rule.Variables.Length > 2 ? "; seen in two variables" : "; area shows weight"), rule.Variables[0], rule.Variables[1]);
            Picture.Save(destination, [plot], 1, 680, Nodes(plot, problem, rule));
        }
    }

    private static double[] Coordinate(QuadratureRule rule, int variable) => [.. Enumerable.Range(0, rule.Count).Select(m => rule.Node(m)[variable])];

    private static void Dots(Plot plot, IEnumerable<double> x, IEnumerable<double> y, Color color, float size, string name = "")
    {
        var dots = plot.Add.ScatterPoints(x.ToArray(), y.ToArray(), color);
        (dots.MarkerSize, dots.LegendText) = (size, name);
    }

    private static void Weights(Plot plot, Problem problem, QuadratureRule rule, ProblemAnalysis? analysis)
    {
        bool isPruned = rule.Evidence.Kind != RuleKind.Intermediate;
        var sampled = !isPruned ? rule : analysis is not null && rule.Evidence.Route == RuleRoute.LeastSquares ? Parent(analysis, rule) : null;
        var range = View.Of(problem, 0, Coordinate(sampled ?? rule, 0));
        double[] Scaled(QuadratureRule of) => [.. of.Weights.Select(weight => weight * of.Count)];
        double[] grid = View.Grid(range, 1500), all = [0, .. Scaled(rule), .. Scaled(sampled ?? rule)];
        double[] limit = analysis is null ? [] : Array.ConvertAll(
            [.. analysis.Cloud.At(Tables.FromColumns(1, [.. grid.Select(x => new[] { x })])).Zip(grid)],
            pair => problem.Domain.Factors[0].IsDiscrete || problem.Domain.Contains([pair.Second]) ? pair.First.ReferenceWeight.Real : double.NaN);
        double top = Math.Max(all.Max(), limit.Any(value => value > 0) ? View.Bulk(limit, 0.03) : 0), span = top > all.Min() ? top - all.Min() : 1;
        if (sampled is not null)
        {
            IEnumerable<double> Some(double[] values) => values.Where((_, m) => m % (1 + (values.Length / MostDots)) == 0);
            Dots(plot, Some(Coordinate(sampled, 0)), Some(Scaled(sampled)), Picture.Blue.WithAlpha(0.55), 4.5f, $"M w, least squares (M = {sampled.Count})");
        }

        if (analysis is not null)
        {
            Picture.Curve(plot, grid, limit, "limit ω", Picture.Ink, span);
        }

        if (isPruned && rule.Count > 0)
        {
            Dots(plot, Coordinate(rule, 0), Scaled(rule), Picture.Red, 8, $"{rule.Count} w, pruned");
        }

        plot.Axes.SetLimits(range.Min - (0.02 * range.Span), range.Max + (0.02 * range.Span), all.Min() - (0.04 * span), top + (0.32 * span));
    }

    /// <summary>The least-squares rule that a rule was pruned from, if the seed's first draw is that.</summary>
    private static QuadratureRule? Parent(ProblemAnalysis analysis, QuadratureRule rule)
    {
        try
        {
            return rule.Evidence.Samples > 0 && analysis.Trial((int)rule.Evidence.Samples).Rule is var parent && !rule.Nodes.Except(parent.Nodes).Any() ? parent : null;
        }
        catch (NoRuleException)
        {
            return null;
        }
    }

    /// <summary>Draws the domain and the nodes, and returns the height that suits them.</summary>
    private static int Nodes(Plot plot, Problem problem, QuadratureRule rule)
    {
        double[] x = Coordinate(rule, 0), y = Coordinate(rule, 1);
        CoordinateRange across = View.Of(problem, 0, x), up = View.Of(problem, 1, y);
        CoordinateRect Window(double margin) =>
            new(across.Min - (margin * across.Span), across.Max + (margin * across.Span), up.Min - (margin * up.Span), up.Max + (margin * up.Span));
        if (rule.Variables.Length == 2 && Array.Exists(problem.Domain.Factors, factor => factor.IsDiscrete || factor is SphereMeasure))
        {
            var atoms = problem.Laws.Fine.Atoms.Points;
            int[] some = [.. Enumerable.Range(0, atoms.Columns).Where(m => m * 0.6180339887498949 % 1 < (double)MostDots / atoms.Columns)];
            Dots(plot, some.Select(m => atoms[0, m]), some.Select(m => atoms[1, m]), Picture.Ink.WithAlpha(0.25), 3);
        }
        else if (rule.Variables.Length == 2)
        {
            plot.Add.Plottable(Outline.Of(problem, Window(0.3)));
        }

        // Large discs go first, so that none hides a small one.
        double Size(int m) => rule.IsComplex ? double.Hypot(rule.Weights[m], rule.ImaginaryWeights[m]) : Math.Abs(rule.Weights[m]);
        int[] order = [.. Enumerable.Range(0, rule.Count).OrderByDescending(Size).Take(MostDots)];
        double total = order.Sum(Size), scale = Math.Min(125, order is [var largest, ..] ? 30 / Math.Sqrt(Size(largest) / total) : 0);
        foreach (int m in order)
        {
            float size = (float)Math.Max(3.5, scale * Math.Sqrt(Size(m) / total));
            plot.Add.Marker(x[m], y[m], MarkerShape.FilledCircle, size + 1.6f, Colors.White);
            plot.Add.Marker(x[m], y[m], MarkerShape.FilledCircle, size, rule.Weights[m] < 0 && !rule.IsComplex ? Picture.Red : Picture.Blue);
        }

        plot.HideGrid();
        plot.Axes.SetLimits(new AxisLimits(Window(0.05)));
        plot.Layout.Fixed(new PixelPadding(80, 20, 55, 45));

        // Variables of like scale are drawn to one scale, so that a circle is round.
        return 100 + (int)(580 * (up.Span / across.Span is > 0.2 and < 2.5 and var ratio ? ratio : 0.75));
    }
}
