using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Benchmarks;

/// <summary>The Gram kernel against OpenBLAS <c>dsyrk</c> and the processor's peak, on one thread.</summary>
internal sealed class GramComparison : IComparison
{
    public string Name => "gram";

    public IEnumerable<Figure> Measure()
    {
        double peak = Peak.Steps * 24.0 * Lanes.Width / Timing.Median(() => Kernel.Run(new Peak(1e-9)));
        foreach (var (size, count, target) in new[] { (64, 2456, 1.2), (256, 14196, 0.9) })
        {
            var values = new Matrix(size, count);
            var gram = new Matrix(size, size);
            for (int row = 0; row < size; row++)
            {
                Points.Uniform(count, seed: row).CopyTo(values.Row(row));
            }

            double seconds = Timing.Median(() => Gram.Compute(values, gram));
            double rate = size * (size + 1.0) * count / seconds;
            double peer = Programs.Peer(1, "gram", size, count);
            yield return Figure.Ratio($"Gram matrix, N = {size}, M = {count}, against `dsyrk`", seconds, peer, target);
            yield return new Figure(
                "The same, against the FMA peak", $"{rate / 1e9:F0} Gflop/s", $"{peak / 1e9:F0} Gflop/s", $"{rate / peak:P0}");
        }
    }

    /// <summary>Twelve independent chains of fused multiply-adds, enough to fill the pipelines.</summary>
    private readonly ref struct Peak(double seed) : IKernel
    {
        public const int Steps = 1_000_000;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            T x = seed, a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = 10, k = 11, l = 12;
            for (int step = 0; step < Steps; step++)
            {
                (a, b, c, d) = (T.MultiplyAdd(a, x, x), T.MultiplyAdd(b, x, x), T.MultiplyAdd(c, x, x), T.MultiplyAdd(d, x, x));
                (e, f, g, h) = (T.MultiplyAdd(e, x, x), T.MultiplyAdd(f, x, x), T.MultiplyAdd(g, x, x), T.MultiplyAdd(h, x, x));
                (i, j, k, l) = (T.MultiplyAdd(i, x, x), T.MultiplyAdd(j, x, x), T.MultiplyAdd(k, x, x), T.MultiplyAdd(l, x, x));
            }

            return T.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
        }
    }
}
