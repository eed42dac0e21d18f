using QuadDsl.CodeModel;

namespace QuadDsl.Declarations;

/// <summary>An exponent α, as an earlier exponent times a power of one more variable.</summary>
/// <param name="Parent">The place of α without its last variable; −1 for α = 0.</param>
/// <param name="Variable">The last variable that α uses.</param>
/// <param name="Power">That variable's power.</param>
internal readonly record struct MultiIndex(int Parent, int Variable, int Power)
{
    public static MultiIndex Zero => new(Parent: -1, Variable: 0, Power: 0);

    public bool IsZero => Parent < 0;
}

/// <summary>The exponents of <c>polynomials(p)</c>.</summary>
internal static class MultiIndices
{
    /// <summary>
    /// The exponents by ascending total degree, with earlier variables first: 1, x, y, x², xy, y².
    /// The walk stops just past the limit on functions, however large the set is.
    /// </summary>
    /// <param name="set">The shape of the set.</param>
    /// <param name="degree">Its degree.</param>
    /// <param name="highest">The highest power that each variable may take.</param>
    public static MultiIndex[] Of(IndexSet set, int degree, IReadOnlyList<int> highest)
    {
        List<MultiIndex> indices = [MultiIndex.Zero];
        List<int> totalDegrees = [0];
        Extend(parent: 0, firstVariable: 0, budget: degree);
        return SortByDegree(indices, totalDegrees);

        // Adds every exponent that continues the parent in later variables. The budget is the highest power left to any one of them.
        void Extend(int parent, int firstVariable, int budget)
        {
            if (budget <= 0)
            {
                return;
            }

            for (int variable = firstVariable; variable < highest.Count; variable++)
            {
                for (int power = Math.Min(budget, highest[variable]); power > 0; power--)
                {
                    if (indices.Count > Limits.Functions)
                    {
                        return;
                    }

                    indices.Add(new MultiIndex(parent, variable, power));
                    totalDegrees.Add(totalDegrees[parent] + power);
                    Extend(indices.Count - 1, variable + 1, BudgetAfter(set, budget, power));
                }
            }
        }
    }

    /// <summary>The variables and powers of one exponent, last variable first.</summary>
    public static IEnumerable<MultiIndex> Powers(this MultiIndex[] indices, int place)
    {
        for (var index = indices[place]; !index.IsZero; index = indices[index.Parent])
        {
            yield return index;
        }
    }

    /// <summary>The text of one exponent's monomial, as in "x^2*y".</summary>
    public static string Monomial(this MultiIndex[] indices, int place, IReadOnlyList<string> names)
    {
        string Factor(MultiIndex index) => index.Power == 1 ? names[index.Variable] : $"{names[index.Variable]}^{index.Power}";

        return indices[place].IsZero ? "1" : string.Join("*", indices.Powers(place).Reverse().Select(Factor));
    }

    /// <summary>Refuses a basis with too many functions, before anything is allocated for it. Returns their number.</summary>
    public static int Count(IEnumerable<Term> terms, int dimension)
    {
        int count = 0;
        foreach (var term in terms)
        {
            count += term.Degree is { } degree ? Of(term.Set, degree, [.. Enumerable.Repeat(degree, dimension)]).Length : 1;
            if (count > Limits.Functions)
            {
                throw new InvalidProblemException(
                    $"{term.Text} takes the basis past the limit of {Limits.Functions} functions. "
                    + "Lower the degree, or use polynomials(p, hyperbolic).");
            }
        }

        return count;
    }

    /// <summary>The degree of the set that is left to the later variables, once one variable has taken a power.</summary>
    private static int BudgetAfter(IndexSet set, int budget, int power) => set switch
    {
        IndexSet.Total => budget - power,
        IndexSet.Tensor => budget,
        IndexSet.Hyperbolic => ((budget + 1) / (power + 1)) - 1,
        _ => throw new ArgumentOutOfRangeException(nameof(set)),
    };

    /// <summary>A stable sort, after which each exponent points to its parent's new place.</summary>
    private static MultiIndex[] SortByDegree(List<MultiIndex> indices, List<int> totalDegrees)
    {
        int[] order = [.. Enumerable.Range(0, indices.Count).OrderBy(k => totalDegrees[k])];
        var newPlaces = new int[order.Length];
        var sorted = new MultiIndex[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            // A parent has a lower degree, so it is in place already.
            var index = indices[order[place]];
            sorted[place] = index.IsZero ? index : index with { Parent = newPlaces[index.Parent] };
            newPlaces[order[place]] = place;
        }

        return sorted;
    }
}
