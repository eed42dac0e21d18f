using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// The only way from nodes and weights to a rule: they are measured afresh against every declared function.
/// Complex weights come as their real parts followed by their imaginary parts.
/// </summary>
internal sealed class Verifier(
    Domain domain, SpaceBasis basis, Functional functional, RuleKind kind, double tolerance, EvidenceRecorder recorder)
{
    // A residual of some fifty roundings is not worth a second correcting solve.
    private const double SettledResidual = 1e-14;

    /// <summary>The least residual of any rule that was refused.</summary>
    private double bestResidual = double.PositiveInfinity;

    private bool MustBePositive => kind is RuleKind.Positive or RuleKind.Minimal;

    /// <summary>The rule after a correcting solve, which changes the weights in place; null if it does not pass.</summary>
    public QuadratureRule? Correct(Matrix points, double[] weights, RuleRoute route)
    {
        var values = basis.Values(points);
        var equations = MustBePositive
            ? new MomentEquations(values, functional.Real!, IsComplex: false)
            : MomentEquations.Of(basis, functional, values);
        var declared = basis.DeclaredValues(points);
        double residual = Improve(equations.Matrix, equations.Target, declared, weights);

        // A declared function that is small where the weight lies can be exact on φ's scale but not on its own.
        if (!equations.IsComplex && !basis.Orthonormal.IsIdentity && residual > SettledResidual)
        {
            Improve(declared, functional.Rows, declared, weights);
        }

        return Verify(points, weights, route);
    }

    /// <summary>The rule as it stands; null if it does not pass.</summary>
    public QuadratureRule? Verify(Matrix points, double[] weights, RuleRoute route)
    {
        double residual = Residual(basis.DeclaredValues(points), weights);
        if (!(residual <= tolerance))
        {
            bestResidual = double.MinNumber(bestResidual, residual);
            return null;
        }

        if (MustBePositive && !Array.TrueForAll(weights, weight => weight > 0))
        {
            return null;
        }

        bool isInside = Enumerable.Range(0, points.Columns).All(m => domain.Contains(points.GetColumn(m), closed: true));
        return isInside ? recorder.Rule(points, weights, route, residual, functional.Error) : null;
    }

    /// <summary>The rule with no nodes; null unless the functional is zero.</summary>
    public QuadratureRule? RuleForZero() => functional.IsZero ? Verify(new Matrix(domain.Dimension, 0), [], RuleRoute.Pruning) : null;

    /// <summary>The error for a search that ends with no rule.</summary>
    public NoRuleException NotFound(string rule, string advice)
    {
        string best = double.IsFinite(bestResidual) ? $"; the best had {Text.Of(bestResidual, 2)}" : "";
        return new NoRuleException($"No {rule} was found with a residual below {Text.Of(tolerance)}{best}. {advice}");
    }

    /// <summary>Corrects the weights towards some equations, and returns the residual that they then have.</summary>
    private double Improve(Matrix table, double[] target, Matrix declared, double[] weights)
    {
        double before = Residual(declared, weights);
        double[] corrected = [.. weights];
        Correction.Refine(table, target, corrected, MustBePositive);

        // The solve weighs each row by its own size. That misleads it where the nodes are a function's zeros, so it must show a gain.
        double after = Residual(declared, corrected);
        if (!(after < before))
        {
            return before;
        }

        corrected.CopyTo(weights, 0);
        return after;
    }

    /// <summary>The worst |Σ w f − 𝓛(f)| / max(Σ |w f|, the moment's magnitude); NaN if anything is not finite.</summary>
    private double Residual(Matrix declared, double[] weights)
    {
        double worst = 0;
        foreach (var (n, function) in basis.Declared.Functions.Index())
        {
            var (sum, size) = Sum(function, declared, weights);
            double error = (sum - functional.Declared[n]).Magnitude;
            worst = Math.Max(worst, error == 0 ? 0 : error / Math.Max(size, functional.Magnitudes[n]));
        }

        return worst;
    }

    /// <summary>Σ w f and Σ |w f|.</summary>
    private static (Complex Sum, double Size) Sum(DeclaredFunction function, Matrix declared, double[] weights)
    {
        int count = declared.Columns;
        bool isReal = function.Imaginary < 0 && weights.Length == count;
        CompensatedSum real = default;
        CompensatedSum imaginary = default;
        double size = 0;
        for (int m = 0; m < count; m++)
        {
            if (isReal)
            {
                double product = weights[m] * declared[function.Real, m];
                real.Add(product);
                size += Math.Abs(product);
                continue;
            }

            var value = new Complex(declared[function.Real, m], function.Imaginary < 0 ? 0 : declared[function.Imaginary, m]);
            var term = EvidenceRecorder.Weight(weights, count, m) * value;
            real.Add(term.Real);
            imaginary.Add(term.Imaginary);
            size += term.Magnitude;
        }

        return (new Complex(real.Value, imaginary.Value), size);
    }
}
