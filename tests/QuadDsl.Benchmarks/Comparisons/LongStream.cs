using System.Diagnostics;
using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Benchmarks;

/// <summary>Time, peak memory and accuracy of pruning as the stream grows, each size in a process of its own.</summary>
internal sealed class LongStream : IComparison
{
    private const int Degree = 10, Chunk = 4000;

    public string Name => "stream";

    /// <summary>Prints the figures for one size. The time includes making the points, but not the check.</summary>
    public static void RunHere(long count)
    {
        var pruner = new Pruner(new Cube(2, Degree));
        QuadratureRule rule = null!;
        double seconds = Timing.Once(() =>
        {
            ForEachChunk(count, points => pruner.Add(points));
            rule = pruner.Finish().Rule;
        });
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.Write($"{Timing.Text(seconds)}, {peak / 1e6:F0} MB at peak, {rule.Count} nodes, moment error {Error(rule, count):0.0e+0}");
    }

    public IEnumerable<Figure> Measure() => Enumerable.Range(7, 3).Select(power => new Figure(
        $"Pruning 10{"⁷⁸⁹"[power - 7]} generated points at degree 10, all threads", Programs.Self("stream", $"1e{power}")));

    private static void ForEachChunk(long count, Action<ReadOnlySpan<double>> use)
    {
        double[] buffer = new double[2 * Chunk];
        for (long done = 0; done < count; done += Chunk)
        {
            var points = buffer.AsSpan(0, 2 * (int)Math.Min(Chunk, count - done));
            Points.Fill(points, 2 * done);
            use(points);
        }
    }

    /// <summary>The largest error in a monomial moment, relative to its Σ |w f|, by a second pass in compensated sums.</summary>
    private static double Error(QuadratureRule rule, long count)
    {
        var exponents = (
            from i in Enumerable.Range(0, Degree + 1)
            from j in Enumerable.Range(0, Degree + 1 - i)
            select (X: i, Y: j)).ToArray();
        var totals = new (CompensatedSum Sum, double Size)[exponents.Length];
        Matrix[] powers = [new(Degree + 1, Chunk), new(Degree + 1, Chunk)];
        ForEachChunk(count, points =>
        {
            foreach (var (variable, table) in powers.Index())
            {
                table.Reshape(Degree + 1, points.Length / 2);
                table.Row(0).Fill(1);
                for (int m = 0; m < table.Columns; m++)
                {
                    table[1, m] = points[(2 * m) + variable];
                }

                for (int k = 2; k <= Degree; k++)
                {
                    TensorPrimitives.Multiply(table.Row(k - 1), table.Row(1), table.Row(k));
                }
            }

            for (int n = 0; n < exponents.Length; n++)
            {
                totals[n].Sum.Add(-Vectors.Residual(0, powers[0].Row(exponents[n].X), powers[1].Row(exponents[n].Y), out double size));
                totals[n].Size += size;
            }
        });
        double Moment((int X, int Y) k) => count * rule.Integrate((x, y) => Math.Pow(x, k.X) * Math.Pow(y, k.Y));
        return exponents.Zip(totals, (k, total) => Math.Abs(Moment(k) - total.Sum.Value) / total.Size).Max();
    }
}
