using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>Algebraic pruning of real or complex weights to at most N nodes.</summary>
internal static class SignedPruning
{
    /// <summary>The kept nodes and their weights, with the imaginary parts after the real ones.</summary>
    public static (Matrix Points, double[] Weights) Prune(RuleRequest request, Samples samples, double[] weights)
    {
        // The table is not scaled: what the pivots keep small is then Σ|w| itself.
        if (weights.Length == samples.Count)
        {
            var real = Caratheodory.Signed(samples.Values, weights, request.Cancellation);
            return (samples.Points.Pick(real), Array.ConvertAll(real, m => weights[m]));
        }

        Complex[] complex = [.. Enumerable.Range(0, samples.Count).Select(m => new Complex(weights[m], weights[samples.Count + m]))];
        var parts = MomentEquations.Parts(request.Problem, samples.Values);
        var kept = Caratheodory.Complex(parts.Real, parts.Imaginary, complex, request.Cancellation);
        return (samples.Points.Pick(kept), [.. kept.Select(m => complex[m].Real), .. kept.Select(m => complex[m].Imaginary)]);
    }
}
