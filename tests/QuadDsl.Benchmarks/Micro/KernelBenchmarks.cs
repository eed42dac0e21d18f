using BenchmarkDotNet.Attributes;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Benchmarks;

/// <summary>The kernels on an N × 4 N ln N table of uniform values. Those that destroy their input include a copy of it.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private readonly Matrix values = new(0, 0), gram = new(0, 0), work = new(0, 0);
    private double[] target = [];

    [Params(10, 60, 300)]
    public int N { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        values.Reshape(N, (int)(4 * N * Math.Log(N)));
        for (int row = 0; row < N; row++)
        {
            Points.Uniform(values.Columns, seed: row).CopyTo(values.Row(row));
        }

        values.Row(0).Fill(1);
        target = [1, .. new double[N - 1]];
        GramMatrix();
    }

    [Benchmark]
    public void GramMatrix() => Gram.Compute(values, gram);

    [Benchmark]
    public bool CholeskyFactor()
    {
        work.CopyFrom(gram);
        return Cholesky.TryFactor(work);
    }

    [Benchmark]
    public void Triangularize() => new Triangularizer(N).Absorb(values);

    [Benchmark]
    public int PivotedFactor()
    {
        work.CopyFrom(gram);
        return PivotedLq.Factor(work, 0, 0).Rank;
    }

    [Benchmark]
    public int NonnegativeSolve() => NonnegativeSolver.Solve(values, target, default).Support.Length;

    [Benchmark]
    public int Prune() => Caratheodory.Positive(values, [.. Enumerable.Repeat(1.0, values.Columns)], default).Length;
}
