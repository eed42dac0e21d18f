using QuadDsl.Sampling;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>The paper's weights on some samples: the functional applied to the weighted least-squares fit.</summary>
internal static class LeastSquaresWeights
{
    /// <summary>The weights, then their imaginary parts if they are complex; null if the Gramian is singular.</summary>
    /// <param name="request">The basis and the functional.</param>
    /// <param name="samples">The samples.</param>
    /// <param name="refinements">The steps that remove what the normal equations lose to rounding.</param>
    public static double[]? Of(RuleRequest request, Samples samples, int refinements) =>
        Solve(MomentEquations.Of(request.Basis, request.Functional, samples.Values), samples, refinements);

    /// <summary>Real weights, unless one is negative. They are not refined, as the pruned rule is corrected anyway.</summary>
    public static double[]? IfNonnegative(RuleRequest request, Samples samples)
    {
        // Fewer than N ln N samples all but never give positive weights.
        var moments = request.RealMoments();
        if (samples.Count < moments.Length * Math.Log(moments.Length))
        {
            return null;
        }

        var weights = Solve(new MomentEquations(samples.Values, moments, IsComplex: false), samples, refinements: 0);
        return weights is not null && Array.TrueForAll(weights, weight => weight >= 0) ? weights : null;
    }

    private static double[]? Solve(MomentEquations equations, Samples samples, int refinements)
    {
        var fit = new LeastSquaresFit();
        ReadOnlySpan<double> sampleWeights = equations.IsComplex ? [.. samples.Weights, .. samples.Weights] : samples.Weights;
        if (!fit.TryFactor(equations.Matrix, sampleWeights))
        {
            return null;
        }

        var weights = new double[equations.Matrix.Columns];
        fit.Solve(equations.Target, weights, refinements);
        return weights;
    }
}
