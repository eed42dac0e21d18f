using QuadDsl.Analysis;
using QuadDsl.Kernels;
using QuadDsl.Spaces;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>Which part of a domain a plot shows.</summary>
internal static class View
{
    /// <summary>The range of a variable: to each end that is near, and otherwise as far as some given values or, without them, the induced law.</summary>
    public static CoordinateRange Of(Problem problem, int variable, double[]? values = null)
    {
        var (points, random) = (new Matrix(problem.Domain.Dimension, 4000), new RandomStream(0));
        problem.Laws.Induced.Draw(ref random, points, 0, points.Columns);
        double[] drawn = [.. points.Row(variable).ToArray().Order()];
        var box = new Region(problem).Box[variable];
        values = values is [_, ..] ? values : [drawn[20], drawn[^21]];
        double low = Math.Min(values.Min(), drawn[20]), high = Math.Max(values.Max(), drawn[^21]), length = high > low ? high - low : Math.Max(1, Math.Abs(low));
        return new(
            box.Low > low - (length / 2) && box.Low < high ? box.Low : low - (length / 12),
            box.High < high + (length / 2) && box.High > low ? box.High : high + (length / 12));
    }

    /// <summary>The middles of equal steps. An irrational shift keeps them off poles at round numbers.</summary>
    public static double[] Grid(CoordinateRange range, int count) => [.. Enumerable.Range(0, count).Select(k => range.Min + (range.Span * (k + 0.4987654) / count))];

    /// <summary>The size that all but a share of some values stay below.</summary>
    public static double Bulk(IEnumerable<double> values, double share)
    {
        double[] sizes = [.. values.Where(double.IsFinite).Select(Math.Abs).Order()];
        return sizes is [] || sizes[^1] == 0 ? 1 : sizes[(int)((1 - share) * (sizes.Length - 1))] is > 0 and var size ? size : sizes[^1];
    }
}
