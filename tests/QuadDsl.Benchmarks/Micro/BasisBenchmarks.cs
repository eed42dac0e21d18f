using BenchmarkDotNet.Attributes;

namespace QuadDsl.Benchmarks;

/// <summary>The paper's basis at N = 60, per point.</summary>
[MemoryDiagnoser]
public class BasisBenchmarks
{
    private const int Size = 60, Count = 1000;

    private readonly SingularHermite space = new(Size);
    private readonly double[] points = [.. Points.Uniform(Count).Select(x => 6 * x)], values = new double[Size * Count];

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void ScalarLoop() => PlainHermite.Basis(points, values);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Generated() => space.Basis(points, values);

    [Benchmark(OperationsPerInvoke = Count)]
    public void GeneratedChristoffel() => space.Christoffel(points, values.AsSpan(0, Count));
}
