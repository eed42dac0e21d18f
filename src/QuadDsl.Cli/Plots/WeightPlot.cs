using QuadDsl.Measures;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>
/// A rule in one variable, as the paper draws it: the least-squares weights times their number M, the limit ω
/// that those tend to, and the pruned weights times their number.
/// </summary>
internal static class WeightPlot
{
    /// <summary>The points of the curve of ω: more than one for each pixel.</summary>
    private const int CurvePoints = 1500;

    /// <summary>The share of that curve that may leave the plot, as it must near a pole.</summary>
    private const double ShareOffPlot = 0.03;

    // The margins, as shares of what is shown. The upper one holds the legend.
    private const double SideMargin = 0.02;
    private const double LowerMargin = 0.04;
    private const double UpperMargin = 0.32;

    /// <summary>Without an analysis, as for a space outside L², there is no limit to draw.</summary>
    public static Picture Draw(string title, QuadratureRule rule, View view, ProblemAnalysis? analysis)
    {
        bool isPruned = rule.Evidence.Kind != RuleKind.Intermediate;
        var leastSquares = isPruned ? RuleBeforePruning(rule, analysis) : rule;
        var range = view.Range(0, RulePlot.Coordinates(leastSquares ?? rule, 0));
        double[] grid = Grid.Over(range, CurvePoints);
        double[] limit = analysis is null ? [] : Limit(analysis, view.Domain, grid);

        double[] heights = [0, .. ScaledWeights(rule), .. ScaledWeights(leastSquares ?? rule)];
        double limitHeight = limit.Any(value => value > 0) ? Grid.TypicalSize(limit, ShareOffPlot) : 0;
        double bottom = heights.Min();
        double top = Math.Max(heights.Max(), limitHeight);
        double span = top > bottom ? top - bottom : 1;

        var plot = Panel.Create(title, rule.Variables[0], rule.IsComplex ? "real part of scaled weight" : "scaled weight");
        if (leastSquares is not null)
        {
            AddLeastSquaresWeights(plot, leastSquares);
        }

        if (analysis is not null)
        {
            Panel.AddCurve(plot, grid, limit, "limit ω", PlotColors.Ink, span);
        }

        if (isPruned && rule.Count > 0)
        {
            Panel.AddDots(plot, RulePlot.Coordinates(rule, 0), ScaledWeights(rule), PlotColors.Red, size: 8, $"{rule.Count} w, pruned");
        }

        plot.Axes.SetLimits(
            left: range.Min - (SideMargin * range.Span),
            right: range.Max + (SideMargin * range.Span),
            bottom: bottom - (LowerMargin * span),
            top: top + (UpperMargin * span));
        return new Picture([plot], columns: 1, panelWidth: 560, panelHeight: 420);
    }

    private static double[] ScaledWeights(QuadratureRule rule) => [.. rule.Weights.Select(weight => weight * rule.Count)];

    /// <summary>The least-squares rule that a rule was pruned from, if the seed's first draw is that.</summary>
    private static QuadratureRule? RuleBeforePruning(QuadratureRule rule, ProblemAnalysis? analysis)
    {
        if (analysis is null || rule.Evidence.Route != RuleRoute.LeastSquares || rule.Evidence.Samples <= 0)
        {
            return null;
        }

        try
        {
            var firstDraw = analysis.Trial((int)rule.Evidence.Samples).Rule;
            bool hasEveryNode = !rule.Nodes.Except(firstDraw.Nodes).Any();
            return hasEveryNode ? firstDraw : null;
        }
        catch (NoRuleException)
        {
            return null;
        }
    }

    /// <summary>ω on a grid; NaN outside the domain. On a discrete domain, the curve goes on between the points.</summary>
    private static double[] Limit(ProblemAnalysis analysis, Domain domain, double[] grid)
    {
        var values = Grid.Analyse(analysis, Grid.ToPoints(grid));
        double[] limit = new double[grid.Length];
        for (int m = 0; m < grid.Length; m++)
        {
            bool isShown = domain.Factors[0].IsDiscrete || domain.Contains([grid[m]]);
            limit[m] = isShown ? values[m].ReferenceWeight.Real : double.NaN;
        }

        return limit;
    }

    private static void AddLeastSquaresWeights(Plot plot, QuadratureRule rule)
    {
        int stride = 1 + (rule.Count / RulePlot.MostDots);
        double[] Thinned(double[] values) => [.. values.Where((_, m) => m % stride == 0)];

        double[] x = Thinned(RulePlot.Coordinates(rule, 0));
        double[] y = Thinned(ScaledWeights(rule));
        Panel.AddDots(plot, x, y, PlotColors.Blue.WithAlpha(0.55), size: 4.5f, $"M w, least squares (M = {rule.Count})");
    }
}
