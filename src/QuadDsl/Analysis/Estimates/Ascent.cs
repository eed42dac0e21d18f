using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// Estimates a supremum: from the best nodes and vertices, by a direct search. Nodes of a rule avoid
/// the boundary, where polynomials are largest, so the best node alone would fall well short.
/// </summary>
internal sealed class Ascent(Expressions expressions, Cloud cloud, List<CloudNode> nodes)
{
    private const int Starts = 4, MostSteps = 400;

    private readonly Domain domain = expressions.Problem.Domain;
    private readonly Interval[] box = expressions.Region.Box;
    private readonly Tape? declared = expressions.Representer.IsDeclared ? new(expressions.Representer.Parts) : null;

    public (double Value, double[] Point) Maximise(Func<PointAnalysis, double> function)
    {
        var starts = nodes.Select(node => (Value: function(node.Values), node.Point)).Where(entry => !double.IsNaN(entry.Value))
            .OrderByDescending(entry => entry.Value).Take(Starts).ToList();
        if (starts is [] || Array.TrueForAll(domain.Factors, factor => factor.IsDiscrete))
        {
            return starts is [] ? (double.NaN, nodes[0].Point) : starts[0];
        }

        double[] best = starts[0].Point;
        var corners = expressions.Region.Vertices.ConvertAll(vertex => (double[])[.. best[..vertex.First], .. vertex.Point, .. best[(vertex.First + vertex.Point.Length)..]]);
        starts.Add(Best(function, corners, starts[0]));
        return starts.Select(start => Climb(function, start)).MaxBy(end => end.Value);
    }

    private (double Value, double[] Point) Climb(Func<PointAnalysis, double> function, (double Value, double[] Point) best)
    {
        var random = new RandomStream(0);
        double[] scales = [.. box.Select((range, i) => Array.FindLast(domain.Factors, factor => factor.First <= i)!.IsDiscrete ? 0
            : double.IsFinite(range.High - range.Low) ? range.High - range.Low : 1 + Math.Abs(best.Point[i]))];
        double step = 0.05;
        for (int round = 0; round < Math.Min(MostSteps, 20_000 / box.Length) && step > 1e-13; round++)
        {
            double[] Moved(Func<int, double> direction)
            {
                double[] point = [.. best.Point.Select((x, i) => Math.Clamp(x + (step * scales[i] * direction(i)), box[i].Low, box[i].High))];
                domain.Project(point);
                return point;
            }

            // Random directions find the way along a slanted or curved boundary.
            var next = Best(
                function,
                [
                    .. Enumerable.Range(0, 2 * box.Length).Select(k => Moved(i => i == k / 2 ? (2 * (k % 2)) - 1 : 0)),
                    .. Enumerable.Range(0, box.Length > 1 ? 24 : 0).Select(_ => Moved(_ => (2 * random.NextUniform()) - 1)),
                ],
                best);
            (step, best) = (next.Value > best.Value ? Math.Min(1, 1.5 * step) : step / 2, next);
        }

        return best;
    }

    private (double Value, double[] Point) Best(Func<PointAnalysis, double> function, List<double[]> points, (double Value, double[] Point) best)
    {
        points.RemoveAll(point => !domain.Contains(point));
        foreach (var (values, point) in points is [] ? [] : cloud.At(Tables.FromColumns(box.Length, points), declared).Zip(points))
        {
            best = function(values) is var value && value > best.Value && double.IsFinite(value) ? (value, point) : best;
        }

        return best;
    }
}
