using QuadDsl.CodeModel;
using QuadDsl.Declarations;

namespace QuadDsl.Searches;

/// <summary>
/// The products ∏ pᵥ,αᵥ(xᵥ) of an index set, in an order in which each is an earlier one, its parent,
/// times one factor. Factor 0 is the constant, and factor 1 + v · Degree + (k − 1) is pᵥ,ₖ.
/// </summary>
internal sealed class ProductPlan
{
    private readonly List<Parent> parents = [];
    private readonly List<int> factors = [0];

    public ProductPlan(int variables, int degree, IndexSet set)
    {
        (Variables, Degree) = (variables, degree);
        Visit(set, depth: 0, factor: 0, firstVariable: 0, room: degree);
        (Parents, Factors, Depth) = ([.. parents], [.. factors], parents.Max(parent => parent.Depth));
    }

    public int Variables { get; }

    public int Degree { get; }

    /// <summary>The products that have children, depth first.</summary>
    public Parent[] Parents { get; }

    /// <summary>The last factor of each product.</summary>
    public int[] Factors { get; }

    public int Count => Factors.Length;

    public int Depth { get; }

    /// <summary>Lists the children of a product, in which a further variable may have a degree up to <paramref name="room"/>.</summary>
    private void Visit(IndexSet set, int depth, int factor, int firstVariable, int room)
    {
        if (factors.Count + ((long)(Variables - firstVariable) * room) > Limits.Functions)
        {
            throw PruningErrors.TooManyFunctions();
        }

        var children = (from variable in Enumerable.Range(firstVariable, Variables - firstVariable)
                        from k in Enumerable.Range(1, room)
                        select (Variable: variable, Degree: k, Factor: (variable * Degree) + k)).ToList();
        factors.AddRange(children.Select(child => child.Factor));
        parents.Add(new(depth, factor, factors.Count));
        foreach (var child in children)
        {
            int left = set switch
            {
                IndexSet.Total => room - child.Degree,
                IndexSet.Tensor => room,
                _ => ((room + 1) / (child.Degree + 1)) - 1,
            };
            if (left > 0 && child.Variable + 1 < Variables)
            {
                Visit(set, depth + 1, child.Factor, child.Variable + 1, left);
            }
        }
    }

    /// <summary>The latest parent of one less <paramref name="Depth"/>, times a factor. Its children end before product <paramref name="End"/>.</summary>
    public readonly record struct Parent(int Depth, int Factor, int End);
}
