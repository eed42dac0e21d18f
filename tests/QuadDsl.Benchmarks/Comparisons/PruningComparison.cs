namespace QuadDsl.Benchmarks;

/// <summary>Pruning of equally weighted points in a square, against the peer's tree recombination.</summary>
internal sealed class PruningComparison : IComparison
{
    public string Name => "prune";

    public IEnumerable<Figure> Measure()
    {
        using var folder = new ScratchFolder();
        double[] points = Points.Uniform(20_000_000);
        double[] few = points[..200_000];
        string file = folder.Save("points.npy", points, 2);
        double peer = Programs.Peer(1, "prune", file, 10);
        var (one, two) = Timing.Medians(Prune(points, 10, threads: 1), Prune(points, 10, threads: 2));
        yield return Figure.Ratio("Pruning 10⁷ points at degree 10, one thread, against NumPy", one, peer, 20);
        yield return Figure.Ratio("The same on two threads, against one", two, one, 1.7);
        var onOneThread = Prune(points, 10, threads: 1);
        var (alone, pair) = Timing.Medians(onOneThread, () => Parallel.Invoke(onOneThread, onOneThread));
        yield return new Figure(
            "The machine's limit for that: two unrelated one-thread runs at once, per run",
            Timing.Text(pair / 2),
            Timing.Text(alone),
            $"{2 * alone / pair:0.0#}×");
        double peerOnFew = Programs.Peer(1, "prune", folder.Save("few.npy", few, 2), 20);
        double onFew = Timing.Median(Prune(few, 20, threads: 1));
        yield return Figure.Ratio("Pruning 10⁵ points at degree 20, one thread, against NumPy", onFew, peerOnFew, 10);

        double command = Timing.Median(() => Programs.Tool(folder, "prune", file, "--basis", "polynomials(10)", "--threads", 1));
        yield return Figure.Ratio(
            "`quaddsl prune` on 10⁷ points from `.npy`, start to end, one thread, against NumPy's pruning alone", command, peer, 10);
    }

    private static Action Prune(double[] points, int degree, int threads) =>
        () => Quadrature.Prune(new Cube(2, degree), new PointSet(2, points), options: new() { Threads = threads });
}
