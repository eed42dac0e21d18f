using QuadDsl.Searches;

namespace QuadDsl.Benchmarks;

/// <summary>
/// A whole call of <see cref="Quadrature.Positive(ISpace, QuadratureOptions?)"/>, with its sampling and
/// verification, against the nonnegative solve alone in SciPy, on the table that the call draws.
/// </summary>
internal sealed class PositiveRuleComparison : IComparison
{
    private const int Seeds = 5;

    public string Name => "positive";

    public IEnumerable<Figure> Measure()
    {
        using var folder = new ScratchFolder();
        var space = new SingularHermite(60);
        double ours = 0;
        double peer = 0;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var options = new QuadratureOptions { Seed = seed, Threads = 1 };
            var request = new RuleRequest(space, options, RuleKind.Positive);
            var samples = request.Draws.Draw();
            var table = Candidates.Scale(samples.Points, samples.Values).Values;
            double[] entries = [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray())];
            string values = folder.Save("values.npy", entries, table.Columns);
            peer += Programs.Peer(1, "nnls", values, folder.Save("target.npy", request.Functional.Real, 1));
            ours += Timing.Median(() => Quadrature.Positive(space, options));
        }

        yield return Figure.Ratio(
            $"A positive rule for the paper's space at N = 60 after set-up, mean of {Seeds} seeds, against `nnls`",
            ours / Seeds,
            peer / Seeds,
            5);
    }
}
