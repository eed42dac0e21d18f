namespace QuadDsl.Benchmarks;

/// <summary>All 2,175,000 rules of the paper's experiment, as one command with its compiling and set-up.</summary>
internal sealed class WholeExperiment : IComparison
{
    public string Name => "paper";

    public IEnumerable<Figure> Measure()
    {
        using var folder = new ScratchFolder();
        double seconds = Timing.Once(() => Programs.Tool(
            folder,
            "sweep",
            "--measure", "x ~ Normal(0, 1)",
            "--let", "psi = |x + 1/2|^0.49 * |x - 1/2|^0.49",
            "--basis", "1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24",
            "--basis", "hermite(n, x) for n in 1..N-3",
            "--functional", "integral(psi * f)",
            "--approximation-weight", "induced",
            "--over", "N=4..60:2", "--alpha", "1..10:0.375", "--sampler", "standard,induced,mixture", "--threads", 2));
        yield return new Figure(
            "The whole experiment, 2,175,000 rules, on two threads", Timing.Text(seconds), Target: "< 180 s", Holds: seconds < 180);
    }
}
