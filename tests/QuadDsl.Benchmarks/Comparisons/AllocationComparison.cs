using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Benchmarks;

/// <summary>
/// The loops that must allocate nothing once their buffers have grown. These are not tests, because the runtime's count
/// is exact only in a quiet process: a background collection, which any other thread may start, discards the unused rest
/// of this thread's 8 KB allocation buffer and counts it as allocated.
/// </summary>
internal sealed class AllocationComparison : IComparison
{
    public string Name => "allocation";

    public IEnumerable<Figure> Measure()
    {
        yield return Row("A batch of a complex basis with every kind of item", BasisBatch());
        yield return Row("A Gram matrix, its Cholesky factor and a solve", GramAndCholesky());
        yield return Row("1000 trials of the paper's experiment, N = 60, induced sampling", Trials(Sampler.Induced));
        yield return Row("The same with mixture sampling", Trials(Sampler.Mixture));
        yield return Row("Pruning a further 10⁷ points at degree 10", Pruning());
    }

    /// <summary>The bytes that a job allocates when it is run for the second time.</summary>
    private static Figure Row(string name, Action job)
    {
        job();

        // A blocking collection waits for one in the background, and only an allocation could start another.
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        job();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return new Figure(name, $"{bytes} bytes", Target: "none", Holds: bytes == 0);
    }

    private static Action BasisBatch()
    {
        const int Count = 100;
        var space = new Medley(2, 3);
        double[] points = Points.Uniform(3 * Count);
        var values = new Complex[Count * space.FunctionCount];
        return () => space.Basis(points, values);
    }

    private static Action GramAndCholesky()
    {
        var values = new Matrix(30, 100);
        for (int row = 0; row < values.Rows; row++)
        {
            Points.Uniform(values.Columns, seed: row).CopyTo(values.Row(row));
        }

        var gram = new Matrix(0, 0);
        double[] rightSide = Points.Uniform(values.Rows);
        return () =>
        {
            Gram.Compute(values, gram);
            Cholesky.TryFactor(gram);
            Cholesky.Solve(gram, rightSide);
        };
    }

    private static Action Trials(Sampler sampler)
    {
        const int Size = 60;
        int samples = (int)Math.Ceiling(10 * Size * Math.Log(Size));
        var analysis = new ProblemAnalysis(new SingularHermite(Size), new QuadratureOptions { Sampler = sampler, Threads = 1 });
        var trial = new Analysis.Trial(analysis.Basis, analysis.Functional, analysis.Source);
        int stream = 0;
        return () =>
        {
            for (int i = 0; i < 1000; i++)
            {
                trial.Run(samples, new RandomStream(1, stream++), deviation: 0.5);
            }
        };
    }

    /// <summary>The first pass fills the buffers and starts the second level of merges.</summary>
    private static Action Pruning()
    {
        double[] points = Points.Uniform(20_000_000);
        var pruner = new Pruner(new Cube(2, 10), options: new QuadratureOptions { Threads = 1 });
        return () => pruner.Add(points);
    }
}
