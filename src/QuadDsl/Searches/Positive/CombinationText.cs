using QuadDsl.Bases;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Searches;

/// <summary>Writes a combination of the declared rows as a formula, for a message.</summary>
internal static class CombinationText
{
    private const int MostTermsShown = 12;

    // A term below this share of the largest is rounding noise from the solve that gave the coefficients.
    private const double NegligibleTerm = 1e-9;

    // Beyond these sizes, monomials cancel so much that six digits of their coefficients say nothing.
    private const int HighestMonomialDegree = 6;
    private const int MostMonomials = 30;

    public static string Of(SpaceBasis basis, double[] coefficients)
    {
        double[] sizes = [.. coefficients.Select((coefficient, row) => Math.Abs(coefficient) * basis.Orthonormal.Lengths[row])];
        double noise = NegligibleTerm * sizes.Max();
        double[] clean = [.. coefficients.Select((coefficient, row) => sizes[row] > noise ? coefficient : 0)];

        List<(double Coefficient, string Function)> terms = [];
        foreach (var functions in basis.Declared.Functions.GroupBy(function => function.Term))
        {
            var term = basis.Declared.Terms[functions.Key];
            var first = functions.First();
            int count = functions.Count();
            if (term.IsComplex)
            {
                terms.AddRange(Summands(basis, term, $"re({term.Text})", first.Real, clean[first.Real..][..count]));
                terms.AddRange(Summands(basis, term, $"im({term.Text})", first.Imaginary, clean[first.Imaginary..][..count]));
            }
            else
            {
                terms.AddRange(Summands(basis, term, term.Text, first.Real, clean[first.Real..][..count]));
            }
        }

        terms.RemoveAll(term => term.Coefficient == 0);
        var shown = terms.Take(MostTermsShown)
            .Select(term => Text.Of(term.Coefficient) + (term.Function == "1" ? "" : "*" + term.Function));
        string rest = terms.Count > MostTermsShown ? $" + {terms.Count - MostTermsShown} more terms" : "";
        return string.Join(" + ", shown).Replace("+ -", "- ", StringComparison.Ordinal) + rest;
    }

    private static IEnumerable<(double, string)> Summands(SpaceBasis basis, Term term, string name, int firstRow, double[] coefficients)
    {
        var factor = basis.Specification.Rows[term.Row];
        if (term.Degree is null)
        {
            return [(coefficients[0], factor.Is(1) ? "1" : $"({name})")];
        }

        bool isSmallPolynomial = !term.IsComplex && factor.IsConstant
            && term.Degree <= HighestMonomialDegree && coefficients.Length <= MostMonomials;
        return isSmallPolynomial
            ? Monomials(basis, term, firstRow, coefficients)
            : coefficients.Select((coefficient, k) => (coefficient, $"(function {k + 1} of {name})"));
    }

    /// <summary>A combination of a term's polynomials in powers of the variables, by Taylor's formula.</summary>
    private static IEnumerable<(double, string)> Monomials(SpaceBasis basis, Term term, int firstRow, double[] coefficients)
    {
        int dimension = basis.Variables.Count;
        var rows = basis.TraceRows();
        var sum = coefficients.Select((coefficient, k) => coefficient * rows[firstRow + k].Symbol).Aggregate((a, b) => a + b).Node;
        var indices = MultiIndices.Of(term.Set, term.Degree!.Value, [.. Enumerable.Repeat(term.Degree.Value, dimension)]);
        for (int k = 0; k < indices.Length; k++)
        {
            int[] variables = [.. indices.Powers(k).SelectMany(index => Enumerable.Repeat(index.Variable, index.Power))];
            double factorial = indices.Powers(k).SelectMany(index => Enumerable.Range(1, index.Power))
                .Aggregate(1.0, (product, n) => product * n);
            double derivative = new Tape(Derivative.Of([sum], variables)).Values(new double[dimension])[0];
            yield return (derivative / factorial, indices.Monomial(k, basis.Variables));
        }
    }
}
