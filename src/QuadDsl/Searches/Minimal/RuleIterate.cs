using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>Nodes in the domain with positive weights, which may not be exact yet.</summary>
internal sealed record RuleIterate(Matrix Points, double[] Weights)
{
    public int Count => Weights.Length;

    public RuleIterate Without(params int[] nodes)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Except(nodes)];
        return new RuleIterate(Points.Pick(kept), Array.ConvertAll(kept, m => Weights[m]));
    }
}
