using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>Least-squares weights of any sign, real or complex, pruned algebraically to at most N nodes.</summary>
internal static class SignedSearch
{
    // A draw fails only by a singular Gramian, and each retry takes this many more samples for each function.
    private const int MostAttempts = 6;
    private const int ExtraSamplesPerFunction = 4;

    // The pruned rule is corrected afterwards, so two steps are enough.
    private const int Refinements = 2;

    public static QuadratureRule Run(RuleRequest request)
    {
        var rule = request.Verifier.RuleForZero();
        for (int attempt = 0; attempt < MostAttempts && rule is null; attempt++)
        {
            var samples = attempt == 0 ? request.Draws.First() : Redraw(request, attempt);
            if (LeastSquaresWeights.Of(request, samples, Refinements) is { } fitted)
            {
                var (points, weights) = Prune(request, samples, fitted);
                rule = request.Verifier.Correct(points, weights, RuleRoute.LeastSquares);
            }
        }

        return rule ?? throw request.Verifier.NotFound(
            "signed rule", "The moments may need more digits than doubles hold. Try a larger tolerance.");
    }

    private static Samples Redraw(RuleRequest request, int attempt) =>
        request.Draws.Draw(Sampler.Induced, Math.Max(request.Draws.Count, ExtraSamplesPerFunction * attempt * request.Basis.Dimension));

    /// <summary>The kept nodes and their weights, with the imaginary parts after the real ones.</summary>
    private static (Matrix Points, double[] Weights) Prune(RuleRequest request, Samples samples, double[] weights)
    {
        // The table is not scaled: what the pivots keep small is then Σ|w| itself.
        if (weights.Length == samples.Count)
        {
            var keptReal = Caratheodory.Signed(samples.Values, weights, request.Cancellation);
            return (samples.Points.Pick(keptReal), Array.ConvertAll(keptReal, m => weights[m]));
        }

        Complex[] complex = [.. Enumerable.Range(0, samples.Count).Select(m => new Complex(weights[m], weights[samples.Count + m]))];
        var (real, imaginary) = MomentEquations.Parts(request.Basis, samples.Values);
        var kept = Caratheodory.Complex(real, imaginary, complex, request.Cancellation);
        return (samples.Points.Pick(kept), [.. kept.Select(m => complex[m].Real), .. kept.Select(m => complex[m].Imaginary)]);
    }
}
