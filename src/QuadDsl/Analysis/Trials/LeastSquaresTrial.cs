using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Analysis;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Searches;
using QuadDsl.Spaces;

namespace QuadDsl;

/// <summary>One of the paper's least-squares rules, with how far it is from its limit, and the deterministic bounds on that.</summary>
public sealed class LeastSquaresTrial
{
    private readonly Problem problem;
    private readonly Samples samples;

    internal LeastSquaresTrial(Problem problem, int index, Trial trial, TrialOutcome outcome, QuadratureRule rule, Cloud cloud)
    {
        (this.problem, samples, Index, Rule) = (problem, trial.Samples, index, rule);
        (RelativeError, AbsoluteError) = (outcome.RelativeError, outcome.AbsoluteError);
        var gramian = trial.Gramian;
        double[] eigenvalues = [.. CreateMatrix.Dense(gramian.Rows, gramian.Rows, (i, j) => gramian[i, j]).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        GramianDeviation = eigenvalues.Max(value => Math.Abs(value - 1));
        InverseGramianDeviation = eigenvalues.Max(value => Math.Abs((1 / value) - 1));

        var nodes = cloud.At(Tables.FromColumns(rule.Variables.Length, [.. rule.Nodes.Chunk(rule.Variables.Length)]));
        AbsoluteErrorBound = InverseGramianDeviation * nodes.Max(node => node.Amplification);
        RelativeErrorBound = InverseGramianDeviation / nodes.Min(node => node.Alignment);
        ReferenceRule = new(
            rule.Variables,
            [.. rule.Nodes],
            Array.ConvertAll(nodes, node => node.ReferenceWeight.Real / rule.Count),
            rule.IsComplex ? Array.ConvertAll(nodes, node => node.ReferenceWeight.Imaginary / rule.Count) : null,
            rule.Evidence with
            {
                Route = RuleRoute.Unknown,
                Residual = double.NaN,
                ConditionNumber = nodes.Average(node => node.ReferenceMagnitude),
                Warnings = ["The reference-weight rule is exact only on average."],
            },
            rule.Source);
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

    /// <summary>The weighted least-squares approximant of a function on these samples: the member of V whose functional the rule gives.</summary>
    public Func<ReadOnlySpan<double>, Complex> Approximate(Func<ReadOnlySpan<double>, Complex> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        double[] roots = Array.ConvertAll(samples.Weights.ToArray(), Math.Sqrt);
        var data = CreateVector.Dense(samples.Count, m => roots[m] * f(samples.Points.GetColumn(m)));
        var coefficients = Basis(samples).MapIndexed((m, _, value) => roots[m] * value, Zeros.Include).QR().Solve(data);
        return point => point.Length == samples.Points.Rows
            ? (Basis(new Samples(problem.Basis) { Points = Tables.FromColumns(point.Length, [point.ToArray()]) }.Evaluate()) * coefficients)[0]
            : throw new ArgumentException($"The point has {point.Length} coordinates, but the variables are {string.Join(", ", Rule.Variables)}.", nameof(point));
    }

    /// <summary>An orthonormal basis of V, with a row for each point.</summary>
    private Matrix<Complex> Basis(Samples at)
    {
        var (real, imaginary) = MomentEquations.Parts(problem.Basis, at.Values);
        return CreateMatrix.Dense(at.Count, real.Rows, (m, n) => new Complex(real[n, m], imaginary?[n, m] ?? 0));
    }
}
