using QuadDsl.Kernels;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>The points at which a plot evaluates functions, and the size of their values.</summary>
internal static class Grid
{
    /// <summary>Where in its step a point lies. Being a little off the middle keeps it off poles at round numbers.</summary>
    private const double PlaceInStep = 0.4987654;

    /// <summary>One point in each of some equal steps.</summary>
    public static double[] Over(CoordinateRange range, int count) =>
        [.. Enumerable.Range(0, count).Select(k => range.Min + (range.Span * (k + PlaceInStep) / count))];

    /// <summary>The points of a grid in one variable, as the engine takes them.</summary>
    public static Matrix ToPoints(double[] grid) => Tables.FromColumns(1, Array.ConvertAll(grid, x => new[] { x }));

    /// <summary>The paper's functions at each point.</summary>
    public static PointAnalysis[] Analyse(ProblemAnalysis analysis, Matrix points) => analysis.Evaluator.At(points);

    /// <summary>
    /// The size that all but a share of some values stay below, so that a pole does not set a plot's scale. It is never 0.
    /// </summary>
    public static double TypicalSize(IEnumerable<double> values, double shareAbove)
    {
        double[] sizes = [.. values.Where(double.IsFinite).Select(Math.Abs).Order()];
        if (sizes.Length == 0 || sizes[^1] == 0)
        {
            return 1;
        }

        double quantile = sizes[(int)((1 - shareAbove) * (sizes.Length - 1))];
        return quantile > 0 ? quantile : sizes[^1];
    }
}
