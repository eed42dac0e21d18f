using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>The nodes of a rule in its first two variables, as discs whose area shows the weight.</summary>
internal sealed class NodePlot
{
    // The layout. It is fixed, so that the size of the area inside the axes is known.
    private const int DataWidth = 580;
    private const int LeftPadding = 80;
    private const int RightPadding = 20;
    private const int BottomPadding = 55;
    private const int TopPadding = 45;

    // Variables of like scale are drawn to one scale, so that a circle is round. These are ratios of height to width.
    private const double FlattestTrueAspect = 0.2;
    private const double TallestTrueAspect = 2.5;
    private const double DefaultAspect = 0.75;

    // The margins around the view, as shares of it. The outline is traced well past what is shown, so its cut ends stay hidden.
    private const double ShownMargin = 0.05;
    private const double TracedMargin = 0.3;

    // The diameters of discs: that of all the weight together at most, and the bounds for any one node.
    private const double TotalDiameter = 125;
    private const double LargestDiameter = 30;
    private const double SmallestDiameter = 3.5;

    /// <summary>A white disc that is so much wider parts each node from those under it.</summary>
    private const float HaloWidth = 1.6f;

    /// <summary>Its multiples are spread evenly modulo 1, so they thin the atoms of a grid without leaving stripes.</summary>
    private const double GoldenRatioFraction = 0.6180339887498949;

    private readonly QuadratureRule rule;
    private readonly Plot plot;
    private readonly CoordinateRange across;
    private readonly CoordinateRange up;

    public NodePlot(string title, QuadratureRule rule, View view)
    {
        this.rule = rule;
        plot = Panel.Create(title, rule.Variables[0], rule.Variables[1]);
        across = view.Range(0, RulePlot.Coordinates(rule, 0));
        up = view.Range(1, RulePlot.Coordinates(rule, 1));
    }

    /// <summary>Draws a domain that has no area, by points of it.</summary>
    public void AddAtoms(Matrix atoms)
    {
        double shareShown = (double)RulePlot.MostDots / atoms.Columns;
        int[] shown = [.. Enumerable.Range(0, atoms.Columns).Where(m => m * GoldenRatioFraction % 1 < shareShown)];
        double[] x = Array.ConvertAll(shown, m => atoms[0, m]);
        double[] y = Array.ConvertAll(shown, m => atoms[1, m]);
        Panel.AddDots(plot, x, y, PlotColors.Ink.WithAlpha(0.25), size: 3);
    }

    public void AddOutline(Domain domain, IReadOnlyList<Factor> declared) =>
        plot.Add.Plottable(Outline.Of(domain, declared, Window(TracedMargin)));

    /// <summary>Draws the nodes over what has been added.</summary>
    public Picture Finish()
    {
        AddDiscs();
        plot.HideGrid();
        plot.Axes.SetLimits(new AxisLimits(Window(ShownMargin)));
        plot.Layout.Fixed(new PixelPadding(LeftPadding, RightPadding, BottomPadding, TopPadding));

        double trueAspect = up.Span / across.Span;
        double aspect = trueAspect is > FlattestTrueAspect and < TallestTrueAspect ? trueAspect : DefaultAspect;
        int height = TopPadding + (int)(DataWidth * aspect) + BottomPadding;
        return new Picture([plot], columns: 1, panelWidth: LeftPadding + DataWidth + RightPadding, panelHeight: height);
    }

    private CoordinateRect Window(double margin) => new(
        left: across.Min - (margin * across.Span),
        right: across.Max + (margin * across.Span),
        bottom: up.Min - (margin * up.Span),
        top: up.Max + (margin * up.Span));

    private double Magnitude(int node) =>
        rule.IsComplex ? double.Hypot(rule.Weights[node], rule.ImaginaryWeights[node]) : Math.Abs(rule.Weights[node]);

    private void AddDiscs()
    {
        // Large discs go first, so that none hides a small one.
        int[] largestFirst = [.. Enumerable.Range(0, rule.Count).OrderByDescending(Magnitude).Take(RulePlot.MostDots)];
        if (largestFirst.Length == 0)
        {
            return;
        }

        double total = largestFirst.Sum(Magnitude);
        double RelativeDiameter(int node) => Math.Sqrt(Magnitude(node) / total);

        double scale = Math.Min(TotalDiameter, LargestDiameter / RelativeDiameter(largestFirst[0]));
        foreach (int node in largestFirst)
        {
            var point = rule.Node(node);
            float diameter = (float)Math.Max(SmallestDiameter, scale * RelativeDiameter(node));
            bool isNegative = !rule.IsComplex && rule.Weights[node] < 0;
            plot.Add.Marker(point[0], point[1], MarkerShape.FilledCircle, diameter + HaloWidth, Colors.White);
            plot.Add.Marker(point[0], point[1], MarkerShape.FilledCircle, diameter, isNegative ? PlotColors.Red : PlotColors.Blue);
        }
    }
}
