using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;
using QuadDsl.Spaces;

namespace QuadDsl.Searches;

/// <summary>The only way from nodes and weights to a rule: they are corrected, then measured afresh against every declared function.</summary>
internal static class Verification
{
    /// <summary>The rule after a correcting solve; null if it does not pass.</summary>
    /// <param name="request">What was asked for.</param>
    /// <param name="points">The nodes.</param>
    /// <param name="weights">Their weights, then the imaginary parts if there are any. They are corrected in place.</param>
    /// <param name="route">How they were found.</param>
    public static QuadratureRule? Correct(this RuleRequest request, Matrix points, double[] weights, RuleRoute route)
    {
        var (problem, functional) = (request.Problem, request.Functional);
        bool positive = request.Kind is RuleKind.Positive or RuleKind.Minimal;
        var values = new Matrix(0, 0);
        problem.Evaluate(points, values);
        var equations = positive ? new(values, functional.Real!, false) : MomentEquations.Of(problem, functional, values);
        var declared = problem.DeclaredValues(points);
        double residual = Residual(problem, functional, declared, weights);

        // The solve weighs each row by its own size. That misleads it where the nodes are a function's zeros, so it must show a gain.
        void Try(Matrix table, double[] target)
        {
            double[] corrected = [.. weights];
            Correction.Refine(table, target, corrected, positive);
            if (Residual(problem, functional, declared, corrected) is var better && better < residual)
            {
                corrected.CopyTo(weights, 0);
                residual = better;
            }
        }

        Try(equations.Matrix, equations.Target);

        // A declared function that is small where the weight lies can be exact on φ's scale but not on its own.
        if (!equations.IsComplex && !problem.Basis.IsIdentity && residual > 1e-14)
        {
            Try(declared, functional.Rows);
        }

        return request.Verify(points, weights, route);
    }

    /// <summary>The rule as it stands; null if it does not pass.</summary>
    public static QuadratureRule? Verify(this RuleRequest request, Matrix points, double[] weights, RuleRoute route)
    {
        var (problem, count) = (request.Problem, points.Columns);
        double residual = Residual(problem, request.Functional, problem.DeclaredValues(points), weights);
        double[][] nodes = [.. Enumerable.Range(0, count).Select(m => points.GetColumn(m))];
        if (!(residual <= request.Options.Tolerance))
        {
            request.BestResidual = double.MinNumber(request.BestResidual, residual);
            return null;
        }

        if ((request.Kind is RuleKind.Positive or RuleKind.Minimal && !Array.TrueForAll(weights, weight => weight > 0))
            || !Array.TrueForAll(nodes, node => problem.Domain.Contains(node, closed: true)))
        {
            return null;
        }

        int[] order = [.. Enumerable.Range(0, count)];
        Array.Sort(order, (a, b) => nodes[a].AsSpan().SequenceCompareTo(nodes[b]) is not 0 and var sign ? sign : a - b);
        var evidence = new RuleEvidence
        {
            Kind = request.Kind,
            Route = route,
            Dimension = request.PublicProblem.Dimension,
            Residual = residual,
            MomentError = request.Functional.Error,
            ConditionNumber = ConditionNumber(request, points, weights, order, nodes),
            Seed = request.Options.Seed,
            Samples = request.Offered,
            Warnings = [.. Warnings(request, count)],
        };
        return new(
            problem.Domain.Names,
            [.. order.SelectMany(m => nodes[m])],
            Array.ConvertAll(order, m => weights[m]),
            weights.Length > count ? Array.ConvertAll(order, m => weights[count + m]) : null,
            evidence,
            new([.. problem.Declaration.Sources], [.. problem.Declaration.Parameters]));
    }

    /// <summary>The rule with no nodes, for a functional that is zero.</summary>
    public static QuadratureRule? Empty(this RuleRequest request) => request.IsZero ? request.Verify(new(request.Problem.Domain.Dimension, 0), [], RuleRoute.Pruning) : null;

    public static NoRuleException NotFound(this RuleRequest request, string rule, string advice) => new(
        $"No {rule} was found with a residual below {Text.Of(request.Options.Tolerance)}"
        + (double.IsFinite(request.BestResidual) ? $"; the best had {Text.Of(request.BestResidual, 2)}. " : ". ") + advice);

    private static Complex Weight(double[] weights, int count, int m) => new(weights[m], weights.Length > count ? weights[count + m] : 0);

    /// <summary>The worst |Σ w f − 𝓛(f)| / max(Σ |w f|, the moment's magnitude); NaN if anything is not finite.</summary>
    private static double Residual(Problem problem, Functional functional, Matrix declared, double[] weights)
    {
        double worst = 0;
        int count = declared.Columns;
        foreach (var (n, function) in problem.Declared.Functions.Index())
        {
            CompensatedSum real = default, imaginary = default;
            double size = 0;
            bool isReal = function.Imaginary < 0 && weights.Length == count;
            for (int m = 0; m < count; m++)
            {
                var term = isReal ? weights[m] * declared[function.Real, m]
                    : Weight(weights, count, m) * new Complex(declared[function.Real, m], function.Imaginary < 0 ? 0 : declared[function.Imaginary, m]);
                real.Add(term.Real);
                imaginary.Add(term.Imaginary);
                size += isReal ? Math.Abs(term.Real) : term.Magnitude;
            }

            double error = (new Complex(real.Value, imaginary.Value) - functional.Declared[n]).Magnitude;
            worst = Math.Max(worst, error == 0 ? 0 : error / Math.Max(size, functional.Magnitudes[n]));
        }

        return worst;
    }

    private static double ConditionNumber(RuleRequest request, Matrix points, double[] weights, int[] order, double[][] nodes)
    {
        var approximation = new Samples(request.PublicProblem) { Points = points }.Evaluate().EvaluateRepresenter(request.PublicProblem.Functional).ApproximationWeight;
        double sum = 0;
        Complex combined = 0;
        for (int k = 0; k < order.Length; k++)
        {
            combined += Weight(weights, order.Length, order[k]);
            if (k + 1 == order.Length || !nodes[order[k]].AsSpan().SequenceEqual(nodes[order[k + 1]]))
            {
                (sum, combined) = (sum + (combined.Magnitude / approximation[order[k]]), 0);
            }
        }

        return sum;
    }

    private static IEnumerable<string> Warnings(RuleRequest request, int count)
    {
        var (problem, error) = (request.Problem, request.Functional.Error);
        if (problem.HasQuasiRandomMoments && !request.Functional.IsGiven)
        {
            yield return $"The moments come from quasi-Monte Carlo integration in {problem.Domain.Dimension} variables: the rule is exact only to their estimated relative error, {Text.Of(error, 2)}.";
        }
        else if (error > 10 * Math.Max(request.Options.Tolerance, 1e-12))
        {
            yield return $"The rule is exact only to the estimated relative error of its moments, {Text.Of(error, 2)}.";
        }

        if (problem.Basis.Condition > 1e8)
        {
            yield return "The declared functions are nearly dependent. The rule is exact on each, but loses digits on a combination in which they cancel; "
                + "polynomials(p) is a well-conditioned way to declare polynomials.";
        }

        if (problem.IsUnbalanced || (!request.Functional.IsGiven && problem == request.PublicProblem && problem.IsConcentrated))
        {
            yield return "The rule is exact on the orthonormal polynomials, but may lose digits on the highest powers, which are far larger where the functional has little weight.";
        }

        if (count == 0)
        {
            yield return "The functional is zero on this space, so the rule has no nodes.";
        }
    }
}
