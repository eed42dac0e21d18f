using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;
using QuadDsl.Spaces;

namespace QuadDsl.Searches;

/// <summary>Explains why there is no positive rule.</summary>
internal static class Witness
{
    private const string Advice = "A signed rule exists: use --kind signed, or Quadrature.Signed.";
    private const int MostTerms = 12;

    public static NoRuleException NotReal(RuleRequest request) =>
        new($"There is no positive rule for {Subject(request)}: it has a complex value on a real function in the space, and real weights cannot give that. {Advice}");

    /// <summary>From the residual r of a nonnegative solve that no point of the domain can improve.</summary>
    public static NoRuleException Of(RuleRequest request, double[] residual)
    {
        var (problem, moments) = (request.Problem, request.Functional.Rows);
        double length = Vectors.Norm(residual);
        var coefficients = problem.Basis.ToDeclared(Array.ConvertAll(residual, entry => -entry / length));

        // −r·φ touches zero. Spending half of the deficit on a constant lifts it clear.
        var constant = Array.FindIndex(problem.Declared.Functions, f => f is { Polynomial: 0, Imaginary: < 0 } && problem.Specification.Rows[problem.Declared.Terms[f.Term].Row] is { IsConstant: true, Value: > 0 });
        if (constant >= 0 && problem.Declared.Functions[constant].Real is var row)
        {
            double most = 1 / problem.Basis.Lengths[row];
            coefficients = moments[row] * most < -1e-9 * request.Functional.Norm ? new double[coefficients.Length] : coefficients;
            coefficients[row] += Math.Min(most, moments[row] > 0 ? length / (2 * moments[row]) : most);
        }

        double value = Vectors.Dot(coefficients, moments);
        coefficients = problem == request.LiteralProblem ? coefficients : Translate(problem, request.LiteralProblem, coefficients);
        return new(
            $"There is no positive rule for {Subject(request)}. Witness: v = {Describe(request.LiteralProblem, coefficients)} was nonnegative wherever it was tested in the domain, "
            + $"yet the functional gives it the value {Text.Of(value, 4)}. {Advice}",
            coefficients);
    }

    /// <summary>The same function on another problem's declared rows, by a least-squares fit that is exact.</summary>
    private static double[] Translate(Problem from, Problem to, double[] coefficients)
    {
        var (samples, random, fit) = (new Samples(to), new RandomStream(0), new LeastSquaresFit());
        new SampleSource(to, to.Laws, to.Functional, Sampler.Induced, 1).Draw(30 * to.Basis.Count, ref random, samples);
        double[] values = new double[samples.Count], orthonormal = new double[to.Basis.Count];
        Products.ApplyTransposed(from.DeclaredValues(samples.Points), coefficients, values);
        TensorPrimitives.Multiply(values, samples.Weights, values);
        Products.Apply(samples.Values, values, orthonormal);
        if (fit.TryFactor(samples.Values, samples.Weights) && Cholesky.TryFactor(fit.Gramian))
        {
            Cholesky.Solve(fit.Gramian, orthonormal);
        }

        return to.Basis.ToDeclared(orthonormal);
    }

    private static string Subject(RuleRequest request) => request.Functional.IsGiven
        ? "these moments"
        : request.Problem.Declaration.Sources.Find(source => source.Key == "Functional").Value ?? "integral(f)";

    private static string Describe(Problem problem, double[] coefficients)
    {
        List<(double Coefficient, string Function)> terms = [];
        double largest = coefficients.Select((c, row) => Math.Abs(c) * problem.Basis.Lengths[row]).Max();
        double Clean(int row) => Math.Abs(coefficients[row]) * problem.Basis.Lengths[row] > 1e-9 * largest ? coefficients[row] : 0;
        foreach (var group in problem.Declared.Functions.GroupBy(function => function.Term))
        {
            var (term, first) = (problem.Declared.Terms[group.Key], group.First());
            foreach (int start in term.IsComplex ? new[] { first.Real, first.Imaginary } : [first.Real])
            {
                string name = !term.IsComplex ? term.Text : $"{(start == first.Real ? "re" : "im")}({term.Text})";
                double[] own = [.. Enumerable.Range(start, group.Count()).Select(Clean)];
                var factor = problem.Specification.Rows[term.Row];
                terms.AddRange(term.Degree is null ? [(own[0], factor.Is(1) ? "1" : $"({name})")]
                    : !term.IsComplex && factor.IsConstant && term.Degree <= 6 && own.Length <= 30 ? Monomials(problem, term, start, own)
                    : own.Select((c, k) => (c, $"(function {k + 1} of {name})")));
            }
        }

        terms.RemoveAll(term => term.Coefficient == 0);
        var shown = terms.Take(MostTerms).Select(term => Text.Of(term.Coefficient) + (term.Function == "1" ? "" : "*" + term.Function));
        return string.Join(" + ", shown).Replace("+ -", "- ", StringComparison.Ordinal) + (terms.Count > MostTerms ? $" + {terms.Count - MostTerms} more terms" : "");
    }

    /// <summary>A combination of a term's polynomials in powers of the variables, by Taylor's formula.</summary>
    private static IEnumerable<(double, string)> Monomials(Problem problem, Term term, int firstRow, double[] coefficients)
    {
        int dimension = problem.Domain.Dimension;
        var rows = problem.Declared.Trace(problem.Specification.Rows, dimension);
        var sum = coefficients.Select((c, k) => c * rows[firstRow + k].Symbol).Aggregate((a, b) => a + b).Node;
        var indices = MultiIndices.Of(term.Set, term.Degree!.Value, [.. Enumerable.Repeat(term.Degree.Value, dimension)]);
        double[] taylor = [.. indices.Select((_, k) =>
        {
            int[] variables = [.. indices.Powers(k).SelectMany(index => Enumerable.Repeat(index.Variable, index.Power))];
            double factorial = indices.Powers(k).SelectMany(index => Enumerable.Range(1, index.Power)).Aggregate(1.0, (product, n) => product * n);
            return new Tape(Derivative.Of([sum], variables)).Values(new double[dimension])[0] / factorial;
        })];
        return taylor.Select((c, k) => (c, indices.Monomial(k, problem.Domain.Names)));
    }
}
