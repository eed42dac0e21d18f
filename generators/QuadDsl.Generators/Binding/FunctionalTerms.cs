using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Binding;

/// <summary>Linear operations on the terms of a functional.</summary>
internal static class FunctionalTerms
{
    /// <summary>Adds up terms that differ only in their coefficients. Integrated apart, each might diverge.</summary>
    public static FunctionalTerm[] Merge(IEnumerable<FunctionalTerm> terms)
    {
        var merged = new List<FunctionalTerm>();
        foreach (var alike in terms.Where(term => !term.Coefficient.IsAbsent).GroupBy(AllButCoefficient))
        {
            Limits.CheckSize(merged.Count);
            merged.Add(alike.Aggregate(Add));
        }

        return [.. merged];
    }

    public static FunctionalTerm[] Scale(FunctionalTerm[] terms, Func<ComplexExpr, ComplexExpr> scale) =>
        Merge(terms.Select(term => term with { Coefficient = scale(term.Coefficient) }));

    /// <summary>The product rule: (g · Df)′ = g′ · Df + g · (Df)′. A term that is already a number drops out.</summary>
    public static FunctionalTerm[] Differentiate(FunctionalTerm[] terms, Expr position)
    {
        var derivatives = new List<FunctionalTerm>();
        foreach (var term in terms.Where(term => term.IsOpen))
        {
            derivatives.Add(term with { Coefficient = term.Coefficient.Map(Derivative.Partial(position).Of) });

            // In a fixed order, mixed derivatives that are equal are merged.
            var positions = term.Derivative.Append(position).OrderBy(each => each.Whole);
            derivatives.Add(term with { Derivative = [.. positions] });
        }

        return Merge(derivatives);
    }

    /// <summary>The sum of the terms over nested loops, listed from the outermost on.</summary>
    public static FunctionalTerm[] Sum(FunctionalTerm[] terms, Loop[] loops) =>
        Merge(terms.Select(term => Enumerable.Reverse(loops).Aggregate(term, SumOver)));

    /// <summary>A sum stays in the coefficient unless the derivative or the point changes with its index.</summary>
    private static FunctionalTerm SumOver(FunctionalTerm term, Loop loop)
    {
        bool changes = term.Derivative.Concat(term.Point ?? []).Any(part => part.Uses(loop.Index));
        return changes || term.Loops.Length > 0
            ? term with { Loops = [loop, .. term.Loops] }
            : term with { Coefficient = Fold.Sum(loop, term.Coefficient) };
    }

    private static (ValueList<Loop>, ValueList<Expr>, ValueList<Expr>, bool) AllButCoefficient(FunctionalTerm term) =>
        (new ValueList<Loop>(term.Loops), new ValueList<Expr>(term.Derivative), new ValueList<Expr>(term.Point ?? []), term.IsIntegral);

    private static FunctionalTerm Add(FunctionalTerm sum, FunctionalTerm term)
    {
        bool isCovered = sum.Text == term.Text || sum.Text.EndsWith("...", StringComparison.Ordinal);
        return sum with
        {
            Text = isCovered ? sum.Text : sum.Text + " + ...",
            Coefficient = sum.Coefficient + term.Coefficient,
        };
    }
}
