using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Integration;

/// <summary>Gaussian elimination on expressions. Bisection is slow to part lines that are nearly parallel, or the same.</summary>
internal static class LinearSystems
{
    // A coefficient that elimination has reduced to this share of its terms is zero but for the user's rounded constants.
    private const double Cancelled = 1e-14;

    /// <summary>
    /// An equivalent triangular system, or the same one if it is not linear. Null if its solutions do not fix the first unknown.
    /// </summary>
    /// <param name="equations">The expressions that must all vanish.</param>
    /// <param name="first">The first unknown. All later variables are unknowns too.</param>
    public static Node[]? Reduced(Node[] equations, int first)
    {
        List<LinearForm> open = [.. equations.Select(LinearForm.Of)];
        if (!open.SelectMany(form => form.Terms).All(term => term.Part.Operation == Operation.Variable))
        {
            return equations;
        }

        List<Node> reduced = [];
        foreach (int unknown in Graph.Variables(equations).Where(index => index >= first).Reverse())
        {
            var pivot = open.MaxBy(form => Math.Abs(Coefficient(form, unknown).Value));
            if (pivot is null || Coefficient(pivot, unknown).Is(0))
            {
                if (unknown == first)
                {
                    return null;
                }

                continue;
            }

            reduced.Add(LinearForm.Sum(pivot.Constant, pivot.Terms));
            open = [.. open.Where(form => form != pivot).Select(form => Without(form, pivot, unknown))];
        }

        return [.. reduced];
    }

    private static Node Coefficient(LinearForm form, int variable) =>
        form.Terms.Where(term => term.Part.Index == variable).Select(term => term.Coefficient).FirstOrDefault(Node.Zero);

    private static LinearForm Without(LinearForm form, LinearForm pivot, int unknown)
    {
        var ratio = Coefficient(form, unknown).Symbol / Coefficient(pivot, unknown).Symbol;
        var difference = LinearForm.Of(LinearForm.Sum(form.Constant, form.Terms));
        difference.Add((-ratio).Node, LinearForm.Sum(pivot.Constant, pivot.Terms));
        var left = difference.Terms.Where(term => term.Part.Index != unknown
            && Math.Abs(term.Coefficient.Value) > Cancelled * Math.Abs(Coefficient(form, term.Part.Index).Value));
        return LinearForm.Of(LinearForm.Sum(difference.Constant, left));
    }
}
