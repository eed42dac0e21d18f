using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>A node of a <see cref="FineRule"/>.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Mass">Its weight under μ.</param>
/// <param name="Values">The paper's functions there.</param>
internal sealed record FineNode(double[] Point, double Mass, PointAnalysis Values)
{
    /// <summary>Its weight under ρ.</summary>
    public double Probability => Mass * Values.SamplingDensity;
}

/// <summary>A fine rule for μ with the paper's functions at its nodes, from which suprema, tails and norms are estimated.</summary>
internal static class FineRule
{
    /// <summary>On a line, the nodes of a mesh that is graded towards the singular points.</summary>
    public static List<FineNode> OnMesh(IEnumerable<MeshNodes> mesh, PointEvaluator evaluator, CancellationToken cancellation)
    {
        List<FineNode> nodes = [];
        foreach (var block in mesh)
        {
            cancellation.ThrowIfCancellationRequested();
            nodes.AddRange(UsableNodes(block.Points, block.Masses, evaluator.At(block)));
        }

        return nodes;
    }

    /// <summary>Elsewhere, the atoms that samples are drawn from.</summary>
    public static List<FineNode> OnAtoms(Atoms atoms, PointEvaluator evaluator, Tape? declaredRepresenter, CancellationToken cancellation)
    {
        List<FineNode> nodes = [];
        foreach (int[] columns in Enumerable.Range(0, atoms.Count).Chunk(IntegrationAdapter.BlockSize))
        {
            cancellation.ThrowIfCancellationRequested();
            var points = atoms.Points.Pick(columns);
            var masses = Array.ConvertAll(columns, m => atoms.Weights[m]);
            nodes.AddRange(UsableNodes(points, masses, evaluator.At(points, declaredRepresenter)));
        }

        return nodes;
    }

    private static IEnumerable<FineNode> UsableNodes(Matrix points, double[] masses, PointAnalysis[] values) => masses
        .Select((mass, m) => new FineNode(points.GetColumn(m), mass, values[m]))
        .Where(node => node.Mass > 0 && double.IsFinite(node.Values.Christoffel + node.Probability));
}
