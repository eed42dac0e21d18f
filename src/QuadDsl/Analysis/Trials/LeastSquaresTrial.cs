using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Analysis;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Searches;

namespace QuadDsl;

/// <summary>One of the paper's least-squares rules, with how far it is from its limit, and the deterministic bounds on that.</summary>
public sealed class LeastSquaresTrial
{
    private readonly SpaceBasis basis;
    private readonly Samples samples;

    internal LeastSquaresTrial(
        SpaceBasis basis, int index, Trial trial, TrialOutcome outcome, QuadratureRule rule, PointEvaluator evaluator)
    {
        this.basis = basis;
        samples = trial.Samples;
        Index = index;
        Rule = rule;
        RelativeError = outcome.RelativeError;
        AbsoluteError = outcome.AbsoluteError;

        double[] eigenvalues = Eigenvalues(trial.Gramian);
        GramianDeviation = eigenvalues.Max(value => Math.Abs(value - 1));
        InverseGramianDeviation = eigenvalues.Max(value => Math.Abs((1 / value) - 1));

        var atNodes = evaluator.At(Tables.FromColumns(rule.Variables.Length, [.. rule.Nodes.Chunk(rule.Variables.Length)]));
        AbsoluteErrorBound = InverseGramianDeviation * atNodes.Max(node => node.Amplification);
        RelativeErrorBound = InverseGramianDeviation / atNodes.Min(node => node.Alignment);
        ReferenceRule = WithReferenceWeights(rule, atNodes);
    }

    /// <summary>The trial's number, from 0.</summary>
    public int Index { get; }

    /// <summary>The rule on all M samples, verified to be exact. Its evidence holds κ_W, with coincident nodes combined.</summary>
    public QuadratureRule Rule { get; }

    /// <summary>The same nodes with the limiting weights ω/M. It is unbiased, but not exact.</summary>
    public QuadratureRule ReferenceRule { get; }

    /// <summary>‖G − I‖₂.</summary>
    public double GramianDeviation { get; }

    /// <summary>‖G⁻¹ − I‖₂.</summary>
    public double InverseGramianDeviation { get; }

    /// <summary>max |M w − ω| / |ω|.</summary>
    public double RelativeError { get; }

    /// <summary>max ‖G⁻¹ − I‖ / cos γ, which bounds <see cref="RelativeError"/>.</summary>
    public double RelativeErrorBound { get; }

    /// <summary>max |M w − ω|.</summary>
    public double AbsoluteError { get; }

    /// <summary>max ‖G⁻¹ − I‖ A, which bounds <see cref="AbsoluteError"/>.</summary>
    public double AbsoluteErrorBound { get; }

    /// <summary>
    /// The weighted least-squares approximant of a function on these samples: the member of V whose functional the rule gives.
    /// </summary>
    public Func<ReadOnlySpan<double>, Complex> Approximate(Func<ReadOnlySpan<double>, Complex> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        double[] roots = Array.ConvertAll(samples.Weights.ToArray(), Math.Sqrt);
        var data = CreateVector.Dense(samples.Count, m => roots[m] * f(samples.Points.GetColumn(m)));
        var design = BasisAt(samples).MapIndexed((m, _, value) => roots[m] * value, Zeros.Include);
        var coefficients = design.QR().Solve(data);
        return point =>
        {
            Require.Point(point, Rule.Variables);
            var at = new Samples(basis) { Points = Tables.FromColumns(point.Length, [point.ToArray()]) }.Evaluate();
            return (BasisAt(at) * coefficients)[0];
        };
    }

    private static double[] Eigenvalues(Matrix symmetric)
    {
        var matrix = CreateMatrix.Dense(symmetric.Rows, symmetric.Rows, (i, j) => symmetric[i, j]);
        return [.. matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
    }

    private static QuadratureRule WithReferenceWeights(QuadratureRule rule, PointAnalysis[] atNodes)
    {
        var real = Array.ConvertAll(atNodes, node => node.ReferenceWeight.Real / rule.Count);
        var imaginary = rule.IsComplex ? Array.ConvertAll(atNodes, node => node.ReferenceWeight.Imaginary / rule.Count) : null;
        var evidence = rule.Evidence with
        {
            Route = RuleRoute.Unknown,
            Residual = double.NaN,
            ConditionNumber = atNodes.Average(node => node.ReferenceMagnitude),
            Warnings = ["The reference-weight rule is exact only on average."],
        };
        return new QuadratureRule(rule.Variables, [.. rule.Nodes], real, imaginary, evidence, rule.Source);
    }

    /// <summary>An orthonormal basis of V, with a row for each point.</summary>
    private Matrix<Complex> BasisAt(Samples at)
    {
        var (real, imaginary) = MomentEquations.Parts(basis, at.Values);
        return CreateMatrix.Dense(at.Count, real.Rows, (m, n) => new Complex(real[n, m], imaginary?[n, m] ?? 0));
    }
}
