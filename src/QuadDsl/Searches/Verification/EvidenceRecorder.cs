using System.Collections.Immutable;
using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Searches;

/// <summary>Turns verified nodes and weights into an immutable rule, with its nodes sorted and its evidence.</summary>
/// <param name="kind">What the rule promises.</param>
/// <param name="seed">The seed of its samples.</param>
/// <param name="paperBasis">The basis with the inner product of μ, which gives the dimension and W that the user sees.</param>
/// <param name="source">The declaration.</param>
/// <param name="warnings">What holds for every rule of this request.</param>
/// <param name="draws">The samples that the nodes were chosen from.</param>
internal sealed class EvidenceRecorder(
    RuleKind kind, long seed, SpaceBasis paperBasis, RuleSource source, ImmutableArray<string> warnings, SampleDraws draws)
{
    public required MomentErrorKind MomentErrorKind { get; init; }

    /// <summary>The logarithm of the mass that the measure was divided by; NaN if it was not.</summary>
    public required double LogMass { get; init; }

    /// <summary>The weight of one of so many nodes, from real parts that may be followed by imaginary parts.</summary>
    public static Complex Weight(double[] weights, int count, int node) =>
        new(weights[node], weights.Length > count ? weights[count + node] : 0);

    public QuadratureRule Rule(Matrix points, double[] weights, RuleRoute route, double residual, double momentError)
    {
        int count = points.Columns;
        double[][] nodes = [.. Enumerable.Range(0, count).Select(m => points.GetColumn(m))];
        int[] order = [.. Enumerable.Range(0, count).OrderBy(m => nodes[m], Comparer<double[]>.Create(Lexicographic))];
        var evidence = new RuleEvidence
        {
            Kind = kind,
            Route = route,
            Dimension = paperBasis.Dimension,
            Residual = residual,
            MomentError = momentError,
            MomentErrorKind = MomentErrorKind,
            LogMass = LogMass,
            ConditionNumber = ConditionNumber(points, weights, order, nodes),
            Seed = seed,
            Samples = draws.Offered,
            Warnings = count > 0 ? warnings : warnings.Add("The functional is zero on this space, so the rule has no nodes."),
        };
        double[] coordinates = [.. order.SelectMany(m => nodes[m])];
        var real = Array.ConvertAll(order, m => weights[m]);
        var imaginary = weights.Length > count ? Array.ConvertAll(order, m => weights[count + m]) : null;
        return new QuadratureRule(paperBasis.Variables, coordinates, real, imaginary, evidence, source);
    }

    private static int Lexicographic(double[] a, double[] b) => a.AsSpan().SequenceCompareTo(b);

    /// <summary>Σ |w| / W, where the weights of coincident nodes, which the order puts side by side, are added first.</summary>
    private double ConditionNumber(Matrix points, double[] weights, int[] order, double[][] nodes)
    {
        var approximation = new Samples(paperBasis) { Points = points }.Evaluate().EvaluateApproximationWeight().ApproximationWeight;
        double sum = 0;
        Complex combined = 0;
        for (int k = 0; k < order.Length; k++)
        {
            combined += Weight(weights, order.Length, order[k]);
            bool isLastCopy = k + 1 == order.Length || !nodes[order[k]].AsSpan().SequenceEqual(nodes[order[k + 1]]);
            if (isLastCopy)
            {
                sum += combined.Magnitude / approximation[order[k]];
                combined = 0;
            }
        }

        return sum;
    }
}
