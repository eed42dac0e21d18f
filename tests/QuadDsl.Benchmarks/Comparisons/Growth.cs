using System.Diagnostics;

namespace QuadDsl.Benchmarks;

/// <summary>How time and peak memory grow at ten times M, N and d. Each job runs in a process of its own, on one thread.</summary>
internal sealed class Growth : IComparison
{
    private static readonly QuadratureOptions OneThread = new() { Threads = 1 };

    private static readonly (string Job, Func<Func<QuadratureRule>> Prepare)[] Jobs =
    [
        ("Positive rule, d = 2, N = 105, M = 2,000", () => Positive(2, 13, 2000)),
        ("Ten times M: 20,000", () => Positive(2, 13, 20_000)),
        ("Ten times N: 1,035, with M = 20,000", () => Positive(2, 44, 20_000)),
        ("Positive rule, d = 10, degree 1 (N = 11)", () => Positive(10, 1, null)),
        ("Ten times d: 100 (N = 101)", () => Positive(100, 1, null)),
        ("Positive rule, d = 98, degree 2 (N = 4,950)", () => Positive(98, 2, null)),
        ("Pruning, d = 2, N = 66, M = 10⁵", () => Prune(2, 10, 100_000)),
        ("Ten times M: 10⁶", () => Prune(2, 10, 1_000_000)),
        ("Ten times N: 666, with M = 10⁵", () => Prune(2, 35, 100_000)),
        ("Ten times d: 20, at degree 2 (N = 231), with M = 10⁵", () => Prune(20, 2, 100_000)),
    ];

    public string Name => "growth";

    /// <summary>Prints the peak memory of a first run, and the time of a later one unless the first took long.</summary>
    public static void RunHere(int job)
    {
        var run = Jobs[job].Prepare();
        double seconds = Timing.Once(() => run());
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.Write($"{Timing.Text(seconds > 10 ? seconds : Timing.Median(() => run(), leastCalls: 1))}, {peak / 1e6:F0} MB at peak");
    }

    public IEnumerable<Figure> Measure() => Jobs.Select((job, index) => new Figure(job.Job, Programs.Self("job", index)));

    private static Func<QuadratureRule> Positive(int variables, int degree, int? samples) =>
        () => Quadrature.Positive(new Cube(variables, degree), OneThread with { Samples = samples });

    private static Func<QuadratureRule> Prune(int variables, int degree, int count)
    {
        var points = new PointSet(variables, Points.Uniform(variables * count));
        return () => Quadrature.Prune(new Cube(variables, degree), points, options: OneThread).Rule;
    }
}
