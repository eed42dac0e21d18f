using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using static System.FormattableString;

namespace QuadDsl.Searches;

/// <summary>Turns the points that a pruning kept into a rule with its evidence.</summary>
internal static class PrunedRuleBuilder
{
    /// <summary>Makes the rule.</summary>
    /// <param name="setup">The functions and the kind of weights.</param>
    /// <param name="kept">The nodes.</param>
    /// <param name="scale">The factor for their weights.</param>
    /// <param name="samples">The number of points in the input.</param>
    /// <param name="residual">The largest relative error in a moment.</param>
    /// <param name="logMass">The logarithm of the sum that the input's weights are divided by; NaN if they are not.</param>
    public static PrunedRule Build(PruningSetup setup, Block kept, double scale, long samples, double residual, double logMass)
    {
        double[] weights = [.. kept.Weights];
        double[] imaginary = [.. kept.ImaginaryWeights];
        Vectors.Scale(weights, scale);
        Vectors.Scale(imaginary, scale);
        double[] magnitudes = [.. weights.Select((weight, i) => double.Hypot(weight, imaginary.Length > 0 ? imaginary[i] : 0))];
        if (scale != 1 && !setup.IsNormalised && !Array.TrueForAll(magnitudes, double.IsNormal))
        {
            throw new InvalidProblemException(
                Invariant($"With the default weight {scale}, a pruned weight is out of the range of doubles."));
        }

        var evidence = new RuleEvidence
        {
            Kind = setup.Kind == PruningKind.Positive ? RuleKind.Positive : RuleKind.Signed,
            Route = RuleRoute.Pruning,
            Dimension = setup.Nodes,
            Residual = residual,
            MomentError = CompensatedMoments.ErrorBound(setup.Degree),
            MomentErrorKind = MomentErrorKind.Bound,
            LogMass = logMass,
            ConditionNumber = magnitudes.Select((magnitude, i) => magnitude / ApproximationWeight(setup, kept.Point(i))).Sum(),
            Samples = samples,
            Warnings = kept.Count > 0 ? [] : ["Every moment is zero, so the rule has no nodes."],
        };
        var rule = new QuadratureRule(setup.Variables, [.. kept.Points], weights, imaginary, evidence, Source(setup));
        return new PrunedRule([.. Enumerable.Range(0, kept.Count).Select(kept.Index)], rule);
    }

    private static RuleSource Source(PruningSetup setup) => setup.Declaration is { } declaration
        ? new RuleSource([.. declaration.Sources], [.. declaration.Parameters])
        : RuleSource.None;

    /// <summary>W at a point.</summary>
    private static double ApproximationWeight(PruningSetup setup, ReadOnlySpan<double> point)
    {
        if (setup.Declaration is null || setup.Evaluator is null)
        {
            return 1;
        }

        // The induced weight depends on the declared measure, which plays no part in a pruning.
        if (setup.Declaration.HasInducedWeight)
        {
            return double.NaN;
        }

        Scalar[] coordinates = Array.ConvertAll(point.ToArray(), x => new Scalar(x));
        return setup.Evaluator.Formula.ApproximationWeight(new Column<Scalar>(coordinates)).Value;
    }
}
