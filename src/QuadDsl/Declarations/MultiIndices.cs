using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Declarations;

/// <summary>An exponent α, as an earlier exponent times a power of one more variable.</summary>
/// <param name="Parent">The place of α without its last variable; −1 for α = 0.</param>
/// <param name="Variable">The last variable that α uses.</param>
/// <param name="Power">That variable's power.</param>
internal readonly record struct MultiIndex(int Parent, int Variable, int Power);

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
        List<(MultiIndex Index, int Total)> found = [(new(-1, 0, 0), 0)];
        Extend(0, 0, degree);
        int[] order = [.. Enumerable.Range(0, found.Count).OrderBy(k => found[k].Total)], place = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
        {
            place[order[k]] = k;
        }

        return Array.ConvertAll(order, k => k == 0 ? found[0].Index : found[k].Index with { Parent = place[found[k].Index.Parent] });

        void Extend(int parent, int firstVariable, int budget)
        {
            for (int variable = firstVariable; variable < highest.Count && budget > 0; variable++)
            {
                for (int power = Math.Min(budget, highest[variable]); power > 0 && found.Count <= Limits.Functions; power--)
                {
                    found.Add((new(parent, variable, power), found[parent].Total + power));
                    Extend(found.Count - 1, variable + 1, set == IndexSet.Total ? budget - power : set == IndexSet.Tensor ? budget : ((budget + 1) / (power + 1)) - 1);
                }
            }
        }
    }

    /// <summary>The variables and powers of one exponent, last variable first.</summary>
    public static IEnumerable<MultiIndex> Powers(this MultiIndex[] indices, int place)
    {
        for (; place > 0; place = indices[place].Parent)
        {
            yield return indices[place];
        }
    }

    public static string Monomial(this MultiIndex[] indices, int place, IReadOnlyList<string> names) => place == 0
        ? "1"
        : string.Join("*", indices.Powers(place).Reverse().Select(index => index.Power == 1 ? names[index.Variable] : $"{names[index.Variable]}^{index.Power}"));

    /// <summary>Refuses a basis with too many functions, before anything is allocated for it. Returns their number.</summary>
    public static int Count(IEnumerable<Term> terms, int dimension)
    {
        int count = 0;
        foreach (var term in terms)
        {
            count += term.Degree is { } degree ? Of(term.Set, degree, [.. Enumerable.Repeat(degree, dimension)]).Length : 1;
            if (count > Limits.Functions)
            {
                throw new InvalidProblemException($"{term.Text} takes the basis past the limit of {Limits.Functions} functions. Lower the degree, or use polynomials(p, hyperbolic).");
            }
        }

        return count;
    }
}
