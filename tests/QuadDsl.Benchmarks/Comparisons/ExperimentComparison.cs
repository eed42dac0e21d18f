namespace QuadDsl.Benchmarks;

/// <summary>
/// Cells of the paper's experiment, with induced sampling, α = 10 and all statistics, against NumPy. Set-up is left out on
/// both sides.
/// </summary>
internal sealed class ExperimentComparison : IComparison
{
    private const int Trials = 1000;

    public string Name => "experiment";

    public IEnumerable<Figure> Measure()
    {
        foreach (int size in (int[])[10, 30, 60])
        {
            var space = new SingularHermite(size);
            int samples = (int)Math.Ceiling(10 * size * Math.Log(size));
            var one = new ProblemAnalysis(space, new() { Threads = 1 });
            var two = new ProblemAnalysis(space, new() { Threads = 2 });
            var (alone, paired) = Timing.Medians(() => one.RunTrials(samples, Trials), () => two.RunTrials(samples, Trials));
            double peer = Programs.Peer(1, "sweep", size, 10, Trials);
            yield return Figure.Ratio($"{Trials} trials of the paper's experiment, N = {size}, against NumPy", alone, peer, 5);
            yield return Figure.Ratio("The same, two threads against one", paired, alone, 1.7);
        }
    }
}
